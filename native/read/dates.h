// Dates and lengths of time as files spell them.
#pragma once

#include "core/civil.h"
#include "core/dtype.h"
#include "read/numbers.h"
#include "simd/sixteen.h"

namespace ndfold::read {

inline constexpr Index kSecond = 1000000000;
inline constexpr Index kDay = kSecondsPerDay * kSecond;
inline constexpr Index kNotATime = kLowest<Index>;

// A number of nanoseconds, or of months.
struct Unit {
  Index length = 1;
  bool isCalendar = false;
};

// What a date such as 3/1/2024 says of the order of day and month.
enum class Order : std::uint8_t { kNothing, kEither, kOnlyThis };

struct Moment {
  Index seconds = 0;
  Index nanoseconds = 0;
  Index precision = kDay;  // The length of its last field in nanoseconds, or kMonthly.
  Order order = Order::kNothing;
  bool hasZone = false;
  bool mayBeRange = false;  // As 08:00-10:00 may.

  static constexpr Index kMonthly = Index{1} << 52;

  // Rounds down. kNotATime if it does not fit.
  [[nodiscard]] NDFOLD_INLINE Index ticksOf(Unit unit) const {
    // A constant divisor makes it a multiplication.
    if (unit.length == kSecond) return seconds;
    if (unit.length == kDay) return floorDiv(seconds, kSecondsPerDay);
    if (unit.length == 1000000) return scaled(1000, nanoseconds / 1000000);
    if (unit.length == 1000) return scaled(1000000, nanoseconds / 1000);
    if (unit.length > kSecond) return floorDiv(seconds, unit.length / kSecond);
    if (!unit.isCalendar) return scaled(kSecond, nanoseconds);
    const CivilDate date = dateOf(floorDiv(seconds, kSecondsPerDay));
    return floorDiv(12 * (date.year - 1970) + date.month - 1, unit.length);
  }

 private:
  [[nodiscard]] NDFOLD_INLINE Index scaled(Index perSecond, Index rest) const {
    const Wide ticks = Wide{seconds} * perSecond + rest;
    return ticks == static_cast<Index>(ticks) ? static_cast<Index>(ticks) : kNotATime;
  }
};

// Each of these takes a new Moment, and says whether it has filled it.

// The whole text is one date, with perhaps a time of day and a zone. For a column that is declared to have
// dates, a year alone and 20240301 are dates too.
bool readMoment(std::string_view text, bool dayFirst, bool isDeclared, Moment& moment);

// By a format in strftime's codes, or `excel`, or `epoch[s]` and the like.
bool readMomentAs(std::string_view text, std::string_view format, Moment& moment);

inline bool isCountFormat(std::string_view format) {
  return format == "excel" || format.starts_with("epoch[");
}

inline Index nanosecondsOfCount(std::string_view format) {
  return format == "epoch[s]" ? kSecond : format == "epoch[ms]" ? 1000000 : format == "epoch[us]" ? 1000 : 1;
}

NDFOLD_INLINE bool readUnixTime(Index count, Index nanosecondsEach, Moment& moment) {
  // A constant divisor makes it a multiplication.
  const auto split = [&](Index perSecond) {
    moment.seconds = floorDiv(count, perSecond);
    moment.nanoseconds = (count % perSecond + (count % perSecond < 0 ? perSecond : 0)) * nanosecondsEach;
  };
  if (nanosecondsEach == kSecond) split(1);
  else if (nanosecondsEach == 1000000) split(1000);
  else if (nanosecondsEach == 1000) split(1000000);
  else split(kSecond);
  moment.hasZone = true;
  return moment.seconds >> 58 == moment.seconds >> 63;
}

// Excel counts a 29 February 1900, which never was. Its times of day are good to a millisecond.
NDFOLD_INLINE bool readSerial(double serial, Moment& moment) {
  if (!(serial >= 0 && serial < 2958466) || (serial >= 60 && serial < 61)) return false;
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is not negative, and far below 2^52
  const auto milliseconds = static_cast<std::uint64_t>(static_cast<Index>(serial * 86400000 + 0.5));
  moment.seconds = static_cast<Index>(milliseconds / 1000) +
                   (daysOf({1899, 12, 30}) + (serial < 60 ? 1 : 0)) * kSecondsPerDay;
  moment.nanoseconds = static_cast<Index>(milliseconds % 1000) * 1000000;
  return true;
}

// For a year of up to four digits. False if there is no such day.
NDFOLD_INLINE bool findDays(std::uint32_t year, std::uint32_t month, std::uint32_t day, Index& days) {
  static constexpr std::uint8_t kLengths[] = {0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  static constexpr std::uint16_t kSinceMarch[] = {0, 306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275};
  if (month - 1 > 11 || (day - 1 >= kLengths[month] && (day == 0 || day > daysInMonth(year, month))))
    return false;
  // A whole cycle more keeps it unsigned.
  const std::uint32_t years = year + 400 - ((month - 3) >> 31);
  days = Index{1461 * years / 4 - years / 100 + years / 400 + kSinceMarch[month] + day} - 1 - kDaysToEpoch -
         kDaysIn400Years;
  return true;
}

// A count of ticks, one with a unit such as 15m, or a clock's 1:30:00. kNotATime if it is none, or does not
// fit.
Index readDuration(std::string_view text, Unit unit);

// What follows the seconds of a time in ISO's form: perhaps a fraction, and then perhaps Z or an offset.
NDFOLD_INLINE bool readIsoEnd(const char* at, const char* end, Moment& moment) {
  if (at < end && *at == '.') {
    static constexpr std::uint32_t kScales[] = {0,     100000000, 10000000, 1000000, 100000,
                                                10000, 1000,      100,      10,      1};
    const auto digits =
        lesser<Index>(end - at - 1, __builtin_ctz(~sixteen::bitsOf(sixteen::load(at + 1) - '0' < 10)));
    if (digits == 0 || digits > 9) return false;
    at += 1 + digits;
    moment.nanoseconds =
        sixteen::valueOf((sixteen::load(at - 16) - '0') & ~sixteen::first(16 - digits)) * kScales[digits];
    moment.precision = digits <= 3 ? 1000000 : digits <= 6 ? 1000 : 1;
  }
  moment.hasZone = at < end;
  if (end - at != 6) return at == end || (at + 1 == end && *at == 'Z');
  const Index minutes = 60 * (10 * (at[1] - '0') + (at[2] - '0')) + 10 * (at[4] - '0') + (at[5] - '0');
  moment.seconds += *at == '-' ? 60 * minutes : -60 * minutes;
  return (*at == '-' || *at == '+') && isDigit(at[1]) && isDigit(at[2]) && at[3] == ':' && isDigit(at[4]) &&
         at[4] < '6' && isDigit(at[5]) && minutes <= 12 * Index{60};
}

// NOLINTBEGIN(bugprone-suspicious-stringview-data-usage): the texts are padded

// Each byte less what ISO's form has in its place, and a bit for each that is too much.
NDFOLD_INLINE sixteen::Words isoDigitsOf(std::string_view text, unsigned& wrong) {
  constexpr sixteen::Bytes kHighest{9, 9, 9, 9, 0, 1, 9, 0, 3, 9, 255, 2, 9, 0, 5, 9};
  const sixteen::Bytes digits = sixteen::load(text.data()) ^ sixteen::load("0000-00-00T00:00");
  wrong = sixteen::bitsOf(digits > kHighest);
  return bitCast<sixteen::Words>(digits);
}

// Whether a text starts as 2024-03-01 does.
NDFOLD_INLINE bool readIsoDay(std::string_view text, Index& days) {
  unsigned wrong = 0;
  const sixteen::Words words = isoDigitsOf(text, wrong);
  const std::uint64_t early = 10 * words[0] + (words[0] >> 8);
  const auto month = static_cast<std::uint32_t>(early >> 40 & 0xFF);
  const auto year = static_cast<std::uint32_t>(100 * (early & 0xFF) + (early >> 16 & 0xFF));
  const auto day = static_cast<std::uint32_t>(10 * (words[1] & 0xFF) + (words[1] >> 8 & 0xFF));
  return (wrong & 0x3FF) == 0 && findDays(year, month, day, days);
}

// The usual forms from 2024-03-01 to 2024-03-01T14:05:09.250+01:00, with no branch on any digit. It looks up
// to 36 bytes past the text's start.
NDFOLD_INLINE bool readIso(std::string_view text, Moment& moment) {
  if (!readIsoDay(text, moment.seconds)) return false;
  moment.seconds *= kSecondsPerDay;
  if (text.size() == 10) return true;
  const char* at = text.data();
  unsigned wrong = 0;
  const sixteen::Words words = isoDigitsOf(text, wrong);
  const std::uint64_t late = 10 * (words[1] >> 24) + (words[1] >> 32);
  const auto hour = static_cast<Index>(late & 0xFF);
  if (wrong != 0 || hour > 23 || (at[10] != 'T' && at[10] != ' ')) return false;
  moment.seconds += 3600 * hour + 60 * static_cast<Index>(late >> 24 & 0xFF);
  moment.precision = 60 * kSecond;
  if (text.size() < 19) return text.size() == 16;
  const auto tens = static_cast<unsigned char>(at[17] - '0');
  moment.seconds += 10 * Index{tens} + (at[18] - '0');
  moment.precision = kSecond;
  return at[16] == ':' && tens < 6 && isDigit(at[18]) && readIsoEnd(at + 19, at + text.size(), moment);
}

// NOLINTEND(bugprone-suspicious-stringview-data-usage)

}  // namespace ndfold::read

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

// Empty unless the whole text is one date, with perhaps a time of day and a zone. For a column that is
// declared to have dates, a year alone and 20240301 are dates too.
std::optional<Moment> readMoment(std::string_view text, bool dayFirst, bool isDeclared);

// By a format in strftime's codes, or `excel`, or `epoch[s]` and the like.
std::optional<Moment> readMomentAs(std::string_view text, std::string_view format);

// A count of ticks, one with a unit such as 15m, or a clock's 1:30:00. kNotATime if it is none, or does not
// fit.
Index readDuration(std::string_view text, Unit unit);

// 2024-03-01 and 2024-03-01T14:05:09, which start most dates, with no branch on any digit. Gives how many
// bytes it has read: 0, 10 or 19. It looks at 24.
NDFOLD_INLINE Index readIsoStart(const char* at, Index size, Index& seconds) {
  using namespace sixteen;  // NOLINT(google-build-using-namespace)
  constexpr Bytes kHighest{9, 9, 9, 9, 0, 1, 9, 0, 3, 9, 255, 2, 9, 0, 5, 9};
  const Bytes digits = load(at) ^ load("0000-00-00T00:00");
  const unsigned wrong = bitsOf(digits > kHighest);
  const auto words = bitCast<Words>(digits);
  const std::uint64_t early = 10 * words[0] + (words[0] >> 8);
  const auto month = static_cast<std::uint32_t>(early >> 40 & 0xFF);
  const auto year = static_cast<std::uint32_t>(100 * (early & 0xFF) + (early >> 16 & 0xFF));
  const auto day = static_cast<std::uint32_t>(10 * (words[1] & 0xFF) + (words[1] >> 8 & 0xFF));
  if (size < 10 || (wrong & 0x3FF) != 0 || month - 1 > 11) return 0;
  static constexpr std::uint8_t kLengths[] = {0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
  static constexpr std::uint16_t kSinceMarch[] = {0, 306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275};
  if (day - 1 >= kLengths[month] && (day == 0 || day > daysInMonth(year, month))) return 0;
  // A whole cycle more keeps it unsigned.
  const std::uint32_t years = year + 400 - (month <= 2 ? 1 : 0);
  const Index days = 365 * years + years / 4 - years / 100 + years / 400 + kSinceMarch[month] + day;
  seconds = (days - 1 - kDaysToEpoch - kDaysIn400Years) * kSecondsPerDay;
  if (size < 19) return 10;
  const std::uint64_t late = 10 * (words[1] >> 24) + (words[1] >> 32);
  const auto hour = static_cast<Index>(late & 0xFF);
  const auto tens = static_cast<unsigned char>(at[17] - '0');
  if (wrong != 0 || hour > 23 || (at[10] != 'T' && at[10] != ' ') || at[16] != ':' || tens > 5 ||
      !isDigit(at[18]))
    return 10;
  seconds += 3600 * hour + 60 * static_cast<Index>(late >> 24 & 0xFF) + 10 * Index{tens} + (at[18] - '0');
  return 19;
}

// The same as readMoment, for a text of which readIsoStart has read 19 bytes.
std::optional<Moment> readIsoEnd(std::string_view text, Index seconds);

}  // namespace ndfold::read

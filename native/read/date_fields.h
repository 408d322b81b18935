// The pieces that every spelling of a time is made of.
#pragma once

#include <array>

#include "read/dates.h"

namespace ndfold::read {

inline constexpr std::string_view kMonthNames[] = {"january",   "february", "march",    "april",
                                                   "may",       "june",     "july",     "august",
                                                   "september", "october",  "november", "december"};
inline constexpr std::string_view kDayNames[] = {"monday", "tuesday",  "wednesday", "thursday",
                                                 "friday", "saturday", "sunday"};

// It differs for all months, and for all days of the week.
constexpr int placeOfName(const char* name) { return (6 * (name[1] & 31) + (name[2] & 31)) & 63; }

class DateFields {
 public:
  DateFields(std::string_view text, Moment& moment)
      : at_(text.data()), end_(text.data() + text.size()), moment_(moment) {}

 protected:
  [[nodiscard]] NDFOLD_INLINE bool isAtEnd() const { return at_ == end_; }
  [[nodiscard]] NDFOLD_INLINE char next() const { return at_ < end_ ? *at_ : '\0'; }

  NDFOLD_INLINE bool skip(char letter) {
    const bool found = at_ < end_ && *at_ == letter;
    at_ += found ? 1 : 0;
    return found;
  }

  NDFOLD_INLINE void expect(char letter) { failed_ |= !skip(letter); }

  // Without regard to case. `word` is in small letters.
  NDFOLD_INLINE bool skipWord(std::string_view word) {
    if (end_ - at_ < std::ssize(word)) return false;
    for (std::size_t i = 0; i < word.size(); ++i) {
      if ((at_[i] | 32) != word[i]) return false;
    }
    at_ += word.size();
    return true;
  }

  NDFOLD_INLINE Index number(Index fewest, Index most) {
    const auto digitAt = [this](Index i) -> Index { return static_cast<unsigned char>(at_[i] - '0'); };
    // Whether a day has one digit or two cannot be predicted.
    if (most == 2 && end_ - at_ >= 2 && digitAt(0) < 10) {
      const Index isPair = digitAt(1) < 10 ? 1 : 0;
      const Index value = digitAt(0) + (-isPair & (9 * digitAt(0) + digitAt(1)));
      at_ += digits_ = 1 + isPair;
      failed_ |= digits_ < fewest;
      return value;
    }
    if (most == 4 && end_ - at_ >= 4 &&
        (int{digitAt(0) < 10} & int{digitAt(1) < 10} & int{digitAt(2) < 10} & int{digitAt(3) < 10}) != 0) {
      const Index value = 1000 * digitAt(0) + 100 * digitAt(1) + 10 * digitAt(2) + digitAt(3);
      at_ += digits_ = 4;
      return value;
    }
    Index value = 0;
    const char* at = at_;
    for (const char* last = at + lesser(most, end_ - at); at < last && isDigit(*at); ++at)
      value = 10 * value + (*at - '0');
    digits_ = at - at_;
    at_ = at;
    failed_ |= digits_ < fewest;
    return value;
  }

  // From 1, or 0 if none of them is here, whole or as its first three letters.
  template <const auto& Names>
  NDFOLD_INLINE Index named() {
    if (end_ - at_ < 3) return 0;
    static constexpr auto kByLetters = [] {
      std::array<std::uint8_t, 64> table{};
      for (std::size_t i = 0; i < std::size(Names); ++i) table[placeOfName(Names[i].data())] = i + 1;
      return table;
    }();
    const Index found = kByLetters[placeOfName(at_)];
    if (found == 0) return 0;
    const std::string_view name = Names[found - 1];
    if ((((at_[0] | 32) ^ name[0]) | ((at_[1] | 32) ^ name[1]) | ((at_[2] | 32) ^ name[2])) != 0) return 0;
    at_ += 3;
    if (isCapital(static_cast<char>(next() & ~32)) && !skipWord(name.substr(3)) && name == "september")
      skipWord("t");
    return found;
  }

  NDFOLD_INLINE Index monthByName() { return named<kMonthNames>(); }

  // Digits beyond nanoseconds must be zeros, unless they may be dropped.
  void readFraction(bool mayDrop) {
    static constexpr Index kScales[] = {0, 100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10, 1};
    moment_.nanoseconds = number(1, 9);
    moment_.nanoseconds *= kScales[digits_];
    moment_.precision = digits_ <= 3 ? 1000000 : digits_ <= 6 ? 1000 : 1;
    while (next() == '0' || (mayDrop && isDigit(next()))) ++at_;
  }

  // Returns the offset, which it takes off the moment. No clock is more than 12 hours west of UTC, or 14
  // east, so any other is taken only on the user's word, and not where it could end a range such as
  // 08:00-17:00.
  Index readZone(bool isDeclared) {
    if (skip('Z')) {
      moment_.hasZone = true;
      return 0;
    }
    moment_.hasZone = skipWord("utc") || skipWord("gmt");
    const bool isWest = skip('-');
    if (!isWest && !skip('+')) return 0;
    const Index hours = number(2, 2);
    const bool mayEndRange = isWest && next() == ':';
    const Index minutes = skip(':') || isDigit(next()) ? number(2, 2) : 0;
    const Index offset = (isWest ? -1 : 1) * (3600 * hours + 60 * minutes);
    const bool isOfClock = offset >= -12 * Index{3600} && offset <= 14 * Index{3600};
    failed_ |= hours > 23 || minutes > 59 || (!isOfClock && (!isDeclared || mayEndRange));
    moment_.seconds -= offset;
    moment_.hasZone = true;
    return offset;
  }

  NDFOLD_INLINE void addDate(CivilDate date) {
    const Index cycles = date.year >= 0 && date.year < 10000 ? 0 : floorDiv(date.year, 400);
    Index days = 0;
    failed_ |= !findDays(date.year - 400 * cycles, date.month, date.day, days);
    moment_.seconds += (days + cycles * kDaysIn400Years) * kSecondsPerDay;
  }

  // 24:00 is the end of the day.
  void addTime(Index hour, Index minute, Index second) {
    const Index seconds = 3600 * hour + 60 * minute + second;
    failed_ |= minute > 59 || second > 59 || seconds + (moment_.nanoseconds > 0 ? 1 : 0) > kSecondsPerDay;
    moment_.seconds += seconds;
  }

  Index onFullClock(Index hour, bool isAfterNoon) {
    failed_ |= hour < 1 || hour > 12;
    return hour % 12 + (isAfterNoon ? 12 : 0);
  }

  [[nodiscard]] bool outcome() const { return !failed_ && isAtEnd(); }

  const char* at_;
  const char* end_;
  Index digits_ = 0;  // Of the last number.
  bool failed_ = false;
  Moment& moment_;
};

}  // namespace ndfold::read

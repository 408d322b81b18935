// The pieces that every spelling of a time is made of.
#pragma once

#include "read/dates.h"

namespace ndfold::read {

class DateFields {
 public:
  explicit DateFields(std::string_view text) : at_(text.data()), end_(text.data() + text.size()) {}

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
  template <std::size_t Count>
  Index named(const std::string_view (&names)[Count]) {
    for (std::size_t i = 0; i < Count; ++i) {
      if (!skipWord(names[i].substr(0, 3))) continue;
      if (!skipWord(names[i].substr(3)) && names[i] == "september") skipWord("t");
      return static_cast<Index>(i) + 1;
    }
    return 0;
  }

  Index monthByName() {
    static constexpr std::string_view kNames[] = {"january",   "february", "march",    "april",
                                                  "may",       "june",     "july",     "august",
                                                  "september", "october",  "november", "december"};
    return named(kNames);
  }

  // Digits beyond nanoseconds must be zeros, unless they may be dropped.
  void readFraction(bool mayDrop) {
    static constexpr Index kScales[] = {0, 100000000, 10000000, 1000000, 100000, 10000, 1000, 100, 10, 1};
    moment_.nanoseconds = number(1, 9);
    moment_.nanoseconds *= kScales[digits_];
    moment_.precision = digits_ <= 3 ? 1000000 : digits_ <= 6 ? 1000 : 1;
    while (next() == '0' || (mayDrop && isDigit(next()))) ++at_;
  }

  // Returns the offset, which it takes off the moment. No clock is more than 12 hours west of UTC, or 14 east,
  // so any other is taken only on the user's word, and not where it could end a range such as 08:00-17:00.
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

  void addDate(CivilDate date) {
    failed_ |=
        date.month < 1 || date.month > 12 || date.day < 1 || date.day > daysInMonth(date.year, date.month);
    if (!failed_) moment_.seconds += daysOf(date) * kSecondsPerDay;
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

  [[nodiscard]] std::optional<Moment> outcome() const {
    return failed_ || !isAtEnd() ? std::nullopt : std::optional(moment_);
  }

  const char* at_;
  const char* end_;
  Index digits_ = 0;  // Of the last number.
  bool failed_ = false;
  Moment moment_;
};

}  // namespace ndfold::read

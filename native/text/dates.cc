#include "text/dates.h"

#include <utility>

#include "core/civil.h"
#include "text/decimal.h"

namespace ndfold::text {
namespace {

class DateReader {
 public:
  explicit DateReader(std::string_view text) : at_(text.data()), end_(text.data() + text.size()) {}

  std::optional<Moment> read(bool dayFirst) {
    const CivilDate date = readDate(dayFirst);
    if (failed_ || date.month < 1 || date.month > 12 || date.day < 1 ||
        date.day > daysInMonth(date.year, date.month))
      return {};
    moment_.seconds = daysOf(date) * kSecondsPerDay;
    if (at_ < end_ && moment_.precision != Moment::kMonthly) readTime();
    if (failed_ || at_ < end_) return {};
    return moment_;
  }

 private:
  [[nodiscard]] char next() const { return at_ < end_ ? *at_ : '\0'; }

  bool skip(char letter) {
    const bool found = next() == letter;
    at_ += found ? 1 : 0;
    return found;
  }

  void expect(char letter) { failed_ |= !skip(letter); }

  // Without regard to case. `word` is in small letters.
  bool skipWord(std::string_view word) {
    if (end_ - at_ < std::ssize(word)) return false;
    for (std::size_t i = 0; i < word.size(); ++i) {
      if ((at_[i] | 32) != word[i]) return false;
    }
    at_ += word.size();
    return true;
  }

  NDFOLD_INLINE Index number(Index fewest, Index most) {
    Index value = 0;
    for (digits_ = 0; digits_ < most && isDigit(next()); ++digits_) value = 10 * value + (*at_++ - '0');
    failed_ |= digits_ < fewest;
    return value;
  }

  Index monthByName() {
    constexpr std::string_view kNames[] = {"january",   "february", "march",    "april",
                                           "may",       "june",     "july",     "august",
                                           "september", "october",  "november", "december"};
    for (Index month = 1; month <= 12; ++month) {
      const std::string_view name = kNames[month - 1];
      if (skipWord(name) || (month == 9 && skipWord("sept")) || skipWord(name.substr(0, 3))) return month;
    }
    return 0;
  }

  CivilDate readDate(bool dayFirst) {
    moment_.precision = kSecondsPerDay * kSecond;
    if (!isDigit(next())) {
      const Index month = monthByName();
      skip('.');
      expect(' ');
      const Index day = number(1, 2);
      skip(',');
      expect(' ');
      return {number(4, 4), month, day};
    }
    Index first = number(1, 4);
    const bool isYear = digits_ == 4;
    const char separator = next();
    if (digits_ == 3 || !(skip('-') || skip('/') || skip('.') || skip(' '))) return {};
    const bool isNamed = !isDigit(next());
    failed_ |= separator == ' ' && !isNamed;
    Index second = isNamed ? monthByName() : number(1, 2);
    if (isYear && at_ == end_ && separator == '-') {
      moment_.precision = Moment::kMonthly;
      return {first, second, 1};
    }
    expect(separator);
    if (isYear) return {first, second, number(1, 2)};
    if (!isNamed && first != second)
      moment_.order = first <= 12 && second <= 12 ? kEitherOrder : kOnlyThisOrder;
    if (dayFirst || isNamed) std::swap(first, second);
    return {number(4, 4), first, second};
  }

  void readTime() {
    skip(',');
    failed_ |= !(skip('T') || skip(' '));
    Index hour = number(1, 2);
    expect(':');
    const Index minute = number(2, 2);
    Index second = 0;
    moment_.precision = 60 * kSecond;
    if (skip(':')) {
      second = number(2, 2);
      moment_.precision = kSecond;
      if (skip('.') || skip(',')) readFraction();
    }
    if (at_ < end_) {
      skip(' ');
      if (const bool isLate = skipWord("pm"); isLate || skipWord("am")) {
        failed_ |= hour < 1 || hour > 12;
        hour = hour % 12 + (isLate ? 12 : 0);
        skip(' ');
      }
      readZone();
    }
    failed_ |= hour > 23 || minute > 59 || second > 59;
    moment_.seconds += 3600 * hour + 60 * minute + second;
  }

  void readFraction() {
    moment_.nanoseconds = number(1, 9);
    moment_.precision = digits_ <= 3 ? 1000000 : digits_ <= 6 ? 1000 : 1;
    for (Index digit = digits_; digit < 9; ++digit) moment_.nanoseconds *= 10;
    while (skip('0')) {
    }
  }

  void readZone() {
    if (skip('Z')) return;
    if (!skipWord("utc")) skipWord("gmt");
    const bool isWest = skip('-');
    if (!isWest && !skip('+')) return;
    const Index hours = number(2, 2);
    const Index minutes = skip(':') || at_ < end_ ? number(2, 2) : 0;
    failed_ |= hours > 23 || minutes > 59;
    moment_.seconds += (isWest ? 1 : -1) * (3600 * hours + 60 * minutes);
  }

  const char* at_;
  const char* end_;
  Index digits_ = 0;
  bool failed_ = false;
  Moment moment_;
};

// Whether 8 bytes are digits wherever `pattern` has a 0, and otherwise match it. `digits` gets their values.
NDFOLD_INLINE bool matches(const char* at, const char* pattern, std::uint64_t& digits) {
  constexpr std::uint64_t kEach = 0x0101010101010101;
  std::uint64_t wanted = 0;
  __builtin_memcpy(&digits, at, sizeof digits);
  __builtin_memcpy(&wanted, pattern, sizeof wanted);
  digits ^= wanted;
  // The marks of a date and a time, '-' and ':', both have bit 3 set, and '0' does not.
  const std::uint64_t marks = (wanted >> 3 & kEach) * 0xFF;
  return ((digits & marks) | ((digits | (digits + 0x76 * kEach)) & (0x80 * kEach))) == 0;
}

// 2024-03-01 and 2024-03-01T14:05:09, which are most dates, with no branch on any digit.
NDFOLD_INLINE bool readPlain(std::string_view text, Moment& moment) {
  std::uint64_t start = 0;
  std::uint64_t date = 0;
  std::uint64_t time = 0;
  if ((text.size() != 10 && text.size() != 19) || !matches(&text.front(), "0000-00-", start) ||
      !matches(text.data() + 2, "00-00-00", date))
    return false;
  if (text.size() == 19 &&
      ((text[10] != 'T' && text[10] != ' ') || !matches(text.data() + 11, "00:00:00", time)))
    return false;
  const auto pair = [](std::uint64_t digits, int at) {
    return static_cast<Index>((10 * digits + (digits >> 8)) >> (8 * at) & 0xFF);
  };
  const CivilDate civil{100 * pair(start, 0) + pair(date, 0), pair(date, 3), pair(date, 6)};
  if (civil.month < 1 || civil.month > 12 || civil.day < 1 ||
      civil.day > daysInMonth(civil.year, civil.month) || pair(time, 0) > 23 || pair(time, 3) > 59 ||
      pair(time, 6) > 59)
    return false;
  moment.seconds = daysOf(civil) * kSecondsPerDay + 3600 * pair(time, 0) + 60 * pair(time, 3) + pair(time, 6);
  moment.precision = text.size() == 19 ? kSecond : kSecondsPerDay * kSecond;
  return true;
}

}  // namespace

std::optional<Moment> readMoment(std::string_view text, bool dayFirst) {
  if (Moment moment; readPlain(text, moment)) return moment;
  return DateReader(text).read(dayFirst);
}

}  // namespace ndfold::text

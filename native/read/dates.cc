// The spellings of a date that need no format.
#include "read/date_fields.h"

namespace ndfold::read {
namespace {

class DateReader : DateFields {
 public:
  using DateFields::DateFields;

  NDFOLD_INLINE bool read(bool dayFirst, bool isDeclared) {
    isDeclared_ = isDeclared;
    addDate(readDate(dayFirst));
    if (!failed_ && !isAtEnd() && moment_.precision != Moment::kMonthly) readTime();
    return outcome();
  }

 private:
  CivilDate readMonthFirst() {
    const Index month = monthByName();
    skip('.');
    expect(' ');
    const Index day = number(1, 2);
    skip(',');
    expect(' ');
    return {number(4, 4), month, day};
  }

  // A year of any length, as NumPy writes it, or ISO's form with no dashes.
  CivilDate readUnusualYear() {
    const bool isNegative = skip('-');
    const bool isSigned = isNegative || skip('+');
    const char* first = at_;
    const Index year = (isNegative ? -1 : 1) * number(4, 10);
    if (!isSigned && digits_ >= 8 && next() != '-') {
      at_ = first;
      isCompact_ = true;
      const CivilDate date{number(4, 4), number(2, 2), number(2, 2)};
      // Ten digits are a Unix time, and so may eight be.
      failed_ |= date.year < 1000 || date.year > 2999 || (isDigit(next()) && end_ - at_ != 6);
      return date;
    }
    // Any other number alone is more likely a count of days or seconds.
    failed_ |= isAtEnd() && digits_ > 4;
    const Index month = skip('-') ? number(2, 2) : 1;
    return {year, month, skip('-') ? number(2, 2) : 1};
  }

  NDFOLD_INLINE CivilDate readDate(bool dayFirst) {
    if (isDeclared_ && (next() == '-' || next() == '+')) return readUnusualYear();
    if (!isDigit(next())) return readMonthFirst();
    Index first =
        end_ - at_ > 2 && (int{isDigit(at_[1])} & int{isDigit(at_[2])}) == 0 ? number(1, 2) : number(1, 4);
    const bool isYear = digits_ == 4;
    if (isYear && isDeclared_ && (isAtEnd() || isDigit(next()))) {
      at_ -= 4;
      return readUnusualYear();
    }
    const char separator = next();
    if (digits_ == 3 || (separator != ' ' && (separator < '-' || separator > '/'))) return {};
    ++at_;
    const bool isNamed = !isDigit(next());
    failed_ |= separator == ' ' && !isNamed;
    Index second = isNamed ? monthByName() : number(1, 2);
    if (isYear && isAtEnd() && separator == '-') {
      moment_.precision = Moment::kMonthly;
      return {first, second, 1};
    }
    expect(separator);
    if (isYear) return {first, second, number(1, 2)};
    // By arithmetic, since a branch could not be predicted.
    moment_.order =
        static_cast<Order>(int{!isNamed & (first != second)} << int{(first > 12) | (second > 12)});
    if (dayFirst || isNamed) std::swap(first, second);
    return {number(4, 4), first, second};
  }

  void readTime() {
    skip(',');
    const bool isIso = skip('T');
    failed_ |= !isIso && !skip(' ') && !isCompact_;
    Index hour = number(1, 2);
    const auto hasField = [this] { return skip(':') || (isCompact_ && isDigit(next())); };
    const bool hasMinute = hasField();
    failed_ |= !hasMinute && (!isDeclared_ || digits_ < 2);
    const Index minute = hasMinute ? number(2, 2) : 0;
    Index second = 0;
    moment_.precision = 60 * kSecond;
    if (hasField()) {
      second = number(2, 2);
      moment_.precision = kSecond;
      if (skip('.') || skip(',')) readFraction(isDeclared_);
    }
    if (!isAtEnd()) {
      skip(' ');
      if (const bool isLate = skipWord("pm"); isLate || skipWord("am")) {
        hour = onFullClock(hour, isLate);
        skip(' ');
      }
      const bool isDash = next() == '-';
      const Index offset = readZone(isDeclared_);
      moment_.mayBeRange =
          isDash && !isIso && moment_.precision > kSecond && -offset > 3600 * hour + 60 * minute;
    }
    addTime(hour, minute, second);
  }

  bool isDeclared_ = false;
  bool isCompact_ = false;
};

}  // namespace

__attribute__((flatten)) bool readMoment(std::string_view text, bool dayFirst, bool isDeclared,
                                         Moment& moment) {
  return DateReader(text, moment).read(dayFirst, isDeclared);
}

}  // namespace ndfold::read

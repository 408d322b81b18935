// Dates in a format that the user has given, and lengths of time.
#include "read/date_fields.h"

namespace ndfold::read {
namespace {

std::optional<Unit> unitNamed(std::string_view name) {
  constexpr std::pair<std::string_view, Unit> kUnits[] = {
      {"Y", {12, true}},     {"M", {1, true}}, {"W", {7 * kDay}}, {"D", {kDay}},  {"h", {3600 * kSecond}},
      {"m", {60 * kSecond}}, {"s", {kSecond}}, {"ms", {1000000}}, {"us", {1000}}, {"ns", {1}}};
  for (const auto& [each, unit] : kUnits) {
    if (each == name) return unit;
  }
  return {};
}

Wide flooredQuotient(Wide a, Index b) {
  const auto near = static_cast<Index>(a);
  if (a == near) return b == kSecond ? floorDiv(near, kSecond) : floorDiv(near, b);
  return a / b - (a % b < 0 ? 1 : 0);
}

__attribute__((noinline)) bool readCount(std::string_view text, std::string_view format, Moment& moment) {
  auto number = parseNumber(text, '.');
  if (!number) number = parseNumber(text, ',');
  if (!number || number->isInfinite) return false;
  if (format == "excel") return readSerial(number->toDouble(), moment);
  for (Index each = nanosecondsOfCount(format); each > 1; each /= 10) ++number->exponent;
  Wide nanoseconds = 0;
  number->floor(nanoseconds);
  const Wide seconds = flooredQuotient(nanoseconds, kSecond);
  if (seconds != static_cast<Index>(seconds) || !readUnixTime(static_cast<Index>(seconds), kSecond, moment))
    return false;
  moment.nanoseconds = static_cast<Index>(nanoseconds - seconds * kSecond);
  return true;
}

// The TypeScript layer has reduced the codes to these.
class FormatReader : DateFields {
 public:
  using DateFields::DateFields;

  bool read(std::string_view format) {
    for (std::size_t i = 0; i < format.size() && !failed_; ++i) {
      if (format[i] == '%' && i + 1 < format.size()) readField(format[++i]);
      else if (format[i] == ' ') skipSpaces();
      else expect(format[i]);
    }
    if (dayOfYear_ >= 0) {
      failed_ |= dayOfYear_ < 1 || dayOfYear_ > 337 + daysInMonth(date_.year, 2);
      date_ = dateOf(daysOf({date_.year, 1, 1}) + dayOfYear_ - 1);
    }
    addDate(date_);
    addTime(isAfterNoon_ ? onFullClock(hour_, *isAfterNoon_) : hour_, minute_, second_);
    return outcome();
  }

 private:
  void skipSpaces() {
    while (skip(' ') || skip('\t')) {
    }
  }

  void readField(char code) {
    switch (code) {
      case 'Y': date_.year = number(4, 4); break;
      case 'y': date_.year = 1969 + (number(2, 2) + 31) % 100; break;
      case 'm': date_.month = number(1, 2); break;
      case 'b': date_.month = monthByName(); break;
      case 'd': date_.day = number(1, 2); break;
      case 'j': dayOfYear_ = number(1, 3); break;
      case 'a': failed_ |= named<kDayNames>() == 0; break;
      case 'H': hour_ = number(1, 2); break;
      case 'M': minute_ = number(1, 2); break;
      case 'S': second_ = number(1, 2); break;
      case 'f': readFraction(true); break;
      case 'p':
        isAfterNoon_ = skipWord("pm");
        failed_ |= !*isAfterNoon_ && !skipWord("am");
        break;
      case 'z':
        readZone(true);
        failed_ |= !moment_.hasZone;
        break;
      default: expect(code);
    }
  }

  CivilDate date_{1970, 1, 1};
  Index dayOfYear_ = -1;
  Index hour_ = 0;
  Index minute_ = 0;
  Index second_ = 0;
  std::optional<bool> isAfterNoon_;
};

class DurationReader : DateFields {
 public:
  using DateFields::DateFields;

  Index read(Unit unit) {
    const int sign = skip('-') ? -1 : 1;
    // Most are a clock's, and need no wide arithmetic.
    if (end_ - at_ > 3 && ((at_[1] == ':') | (at_[2] == ':')) && !unit.isCalendar) {
      const Index length = sign * static_cast<Index>(readClock(number(1, 2)));
      return !outcome()               ? kNotATime
             : unit.length == kSecond ? floorDiv(length, kSecond)
                                      : floorDiv(length, unit.length);
    }
    Wide count = number(1, 18);
    if (isDigit(next())) count = 10 * count + number(1, 1);
    Wide ticks = sign * count;
    if (!isAtEnd()) {
      const bool isClock = next() == ':';
      skip(' ');
      const auto own = isClock ? std::nullopt : unitNamed({at_, static_cast<std::size_t>(end_ - at_)});
      if (own) at_ = end_;
      failed_ |= unit.isCalendar != (own && own->isCalendar);
      const Wide length = own       ? sign * count * own->length
                          : isClock ? sign * readClock(count)
                                    : sign * count * kDay + readAfterDays();
      ticks = flooredQuotient(length, unit.length);
    }
    return failed_ || !isAtEnd() || ticks != static_cast<Index>(ticks) ? kNotATime
                                                                       : static_cast<Index>(ticks);
  }

 private:
  Wide readClock(Wide hours) {
    expect(':');
    const Index minutes = number(2, 2);
    const bool hasSeconds = skip(':');
    const Index seconds = hasSeconds ? number(2, 2) : 0;
    if (hasSeconds && (skip('.') || skip(','))) readFraction(true);
    failed_ |= minutes > 59 || seconds > 59;
    return (3600 * hours + 60 * Wide{minutes} + seconds) * kSecond + moment_.nanoseconds;
  }

  // As Python and pandas write them: `2 days, 1:30:00` and `-1 days +22:30:00`.
  Wide readAfterDays() {
    failed_ |= !skipWord("day");
    skip('s');
    if (isAtEnd()) return 0;
    skip(',');
    expect(' ');
    skip('+');
    return readClock(number(1, 2));
  }
};

}  // namespace

__attribute__((flatten)) bool readMomentAs(std::string_view text, std::string_view format, Moment& moment) {
  return format.starts_with('e') && isCountFormat(format) ? readCount(text, format, moment)
                                                          : FormatReader(text, moment).read(format);
}

__attribute__((flatten)) Index readDuration(std::string_view text, Unit unit) {
  Moment moment;
  return DurationReader(text, moment).read(unit);
}

}  // namespace ndfold::read

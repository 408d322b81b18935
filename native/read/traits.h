// What a cell could be. A column's traits are those of all its cells, and lib/files/text chooses its type by
// them.
#pragma once

#include "read/dates.h"

// types/text.ts says what each means. The TypeScript layer gets the bits by these names.
// clang-format off
#define NDFOLD_TRAITS(X) \
  X(Blank) X(Missing) X(Quoted) X(Word) X(NumberLike) X(Quantity) X(Bool) \
  X(Whole) X(Long) X(Precise) X(Real) X(Lossy) X(Sure) \
  X(DotFraction) X(DotGroups) X(DotEither) X(CommaFraction) X(CommaGroups) X(CommaEither) \
  X(Month) X(Day) X(Minute) X(Second) X(Milli) X(Micro) X(Nano) X(Far) \
  X(EitherOrder) X(DayFirst) X(MonthFirst) X(Zoned) X(NotATime)
// clang-format on

namespace ndfold::read {

using Traits = std::uint32_t;

namespace trait {
#define NDFOLD_PLACE(name) k##name##Place,
enum Place : std::uint8_t { NDFOLD_TRAITS(NDFOLD_PLACE) };
#undef NDFOLD_PLACE
#define NDFOLD_BIT(name) inline constexpr Traits k##name = Traits{1} << k##name##Place;
NDFOLD_TRAITS(NDFOLD_BIT)
#undef NDFOLD_BIT

inline constexpr Traits kAboutMark =
    kDotFraction | kDotGroups | kDotEither | kCommaFraction | kCommaGroups | kCommaEither;
}  // namespace trait

NDFOLD_INLINE bool isNumeric(Traits traits) {
  return (traits & trait::kWord) == 0 &&
         (traits & (trait::kBool | trait::kWhole | trait::kReal | trait::kAboutMark)) != 0;
}

// The table's decimal mark, and the numbers that mean a missing value under it.
class Notation {
 public:
  // A `mark` of 0 is one that is not known yet.
  Notation(const Dialect& dialect, char mark);

  [[nodiscard]] char mark() const { return mark_; }
  [[nodiscard]] NDFOLD_INLINE bool listsNumbers() const { return !listed_.empty(); }
  [[nodiscard]] NDFOLD_INLINE bool mayList(double value) const {
    bool found = false;
    for (const Listed& each : listed_) found |= each.value == value;
    return found;
  }
  // Two 64-bit integers may be one double, so they are compared as integers.
  [[nodiscard]] bool lists(const Number& number, bool asInteger) const;

  // Empty if it is none, or depends on a mark that is not known.
  [[nodiscard]] std::optional<Number> parse(std::string_view text) const;

 private:
  struct Listed {
    double value;
    Wide whole;
  };

  char mark_;
  std::vector<Listed> listed_;
};

// Beyond the reach of nanoseconds.
NDFOLD_INLINE bool isFar(Index seconds) {
  return static_cast<std::uint64_t>(seconds + 9200000000) > 18400000000;
}

NDFOLD_INLINE Traits traitsOf(const Moment& moment, bool dayFirst) {
  const Index precision = moment.precision;
  const Traits unit = precision == kSecond            ? trait::kSecond
                      : precision == kDay             ? trait::kDay
                      : precision == Moment::kMonthly ? trait::kMonth
                      : precision > kSecond           ? trait::kMinute
                      : precision == 1000000          ? trait::kMilli
                      : precision == 1000             ? trait::kMicro
                                                      : trait::kNano;
  const Traits orders[] = {0, trait::kEitherOrder, dayFirst ? trait::kDayFirst : trait::kMonthFirst};
  return unit | orders[static_cast<int>(moment.order)] | (isFar(moment.seconds) ? trait::kFar : 0) |
         (moment.hasZone ? trait::kZoned : 0) | (moment.mayBeRange ? 0 : trait::kSure);
}

// Of a bare text.
Traits traitsOf(std::string_view text, const CellReader& cells, const Notation& notation);

// Of the content that `cells` has just given. A string is never a number, and a date only in ISO's form.
Traits traitsOfJson(std::string_view content, const CellReader& cells, const Notation& notation);

// JSON.stringify writes a large float as a whole number, with zeros for the digits that do not matter.
bool mayBePrintedFloat(Wide whole);

}  // namespace ndfold::read

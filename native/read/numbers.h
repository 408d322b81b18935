// Numbers in every spelling that people use. The texts are bare: see CellReader.
#pragma once

#include <optional>

#include "read/cell.h"
#include "read/fault.h"

namespace ndfold::read {

using Wide = __int128;

struct Number {
  bool isNegative = false;
  bool hasPlus = false;
  bool hasMark = false;
  bool hasExponent = false;
  bool isInfinite = false;
  char groupedBy = '\0';
  std::string_view whole;  // With any marks between its groups.
  std::string_view fraction;
  Index exponent = 0;

  // Correctly rounded.
  [[nodiscard]] double toDouble() const;
  // Rounded down, within ±10^30. Returns whether that is exact.
  bool floor(Wide& value) const;
  // Only if it is exact, and has all its digits.
  Fault toInteger(Wide& value) const;
};

// `mark` is the decimal mark, and the other one may group thousands.
std::optional<Number> parseNumber(std::string_view text, char mark);

NDFOLD_INLINE char otherMark(char mark) { return mark == '.' ? ',' : '.'; }

// Under either mark.
bool isNumber(std::string_view text);

// A sum of money or a percentage, such as `($1,234.50)`, `8.50-`, `12 EUR` or `45%`.
struct Amount {
  std::string_view number;
  bool isNegative = false;
  bool isPercent = false;
};
Amount undressed(std::string_view text);

// Any number with a sign, a bound, a currency or a unit, such as `<0.1` or `12 kg`.
bool isQuantity(std::string_view text);

// Rules out words, codes such as A12, dates and times, at little cost.
bool mayBeQuantity(std::string_view cell);

}  // namespace ndfold::read

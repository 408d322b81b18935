// Dates as files spell them.
#pragma once

#include <optional>
#include <string_view>

#include "core/base.h"

namespace ndfold::text {

// What a date such as 3/1/2024 says of the order of day and month. lib/files/columns/column.ts has the same bits.
inline constexpr Index kEitherOrder = 1;
inline constexpr Index kOnlyThisOrder = 2;

struct Moment {
  Index seconds = 0;
  Index nanoseconds = 0;
  Index precision = 0;  // The length of its last field in nanoseconds, or kMonthly.
  Index order = 0;

  static constexpr Index kMonthly = Index{1} << 52;

  // Rounds down. Empty if it does not fit.
  [[nodiscard]] std::optional<Index> ticksOf(Index nanosecondsEach) const;
};

// Empty unless the whole text is one date, with perhaps a time of day and a zone.
std::optional<Moment> readMoment(std::string_view text, bool dayFirst);

}  // namespace ndfold::text

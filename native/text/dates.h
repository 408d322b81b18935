// Dates as files spell them.
#pragma once

#include <optional>
#include <string_view>

#include "core/civil.h"
#include "core/dtype.h"

namespace ndfold::text {

inline constexpr Index kSecond = 1000000000;

// What a date such as 3/1/2024 says of the order of day and month. lib/files/columns/column.ts has the same
// bits.
inline constexpr Index kEitherOrder = 1;
inline constexpr Index kOnlyThisOrder = 2;

struct Moment {
  Index seconds = 0;
  Index nanoseconds = 0;
  Index precision = 0;  // The length of its last field in nanoseconds, or kMonthly.
  Index order = 0;

  static constexpr Index kMonthly = Index{1} << 52;

  // Rounds down. Empty if it does not fit.
  [[nodiscard]] NDFOLD_INLINE std::optional<Index> ticksOf(Index nanosecondsEach) const {
    if (nanosecondsEach == kSecond) return seconds;
    // A constant divisor makes it a multiplication.
    if (nanosecondsEach == kSecondsPerDay * kSecond) return floorDiv(seconds, kSecondsPerDay);
    if (nanosecondsEach > kSecond) return floorDiv(seconds, nanosecondsEach / kSecond);
    const __int128 ticks =
        static_cast<__int128>(seconds) * (kSecond / nanosecondsEach) + nanoseconds / nanosecondsEach;
    if (ticks <= kLowest<Index> || ticks > kHighest<Index>) return {};
    return static_cast<Index>(ticks);
  }
};

// Empty unless the whole text is one date, with perhaps a time of day and a zone.
std::optional<Moment> readMoment(std::string_view text, bool dayFirst);

}  // namespace ndfold::text

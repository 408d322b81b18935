// The Gregorian calendar, extended both ways. Days count from 1970-01-01.
#pragma once

#include "core/base.h"

namespace ndfold {

inline constexpr Index kSecondsPerDay = 86400;

NDFOLD_INLINE constexpr Index floorDiv(Index a, Index b) { return a / b - (a % b < 0 ? 1 : 0); }

struct CivilDate {
  Index year;
  Index month;  // From 1, as the day is.
  Index day;
};

// Both count years from March, which puts the leap day last. Five months from then on are 153 days.
inline constexpr Index kDaysToEpoch = 719468;
inline constexpr Index kDaysIn400Years = 146097;

NDFOLD_INLINE constexpr Index daysOf(CivilDate date) {
  const Index year = date.year - (date.month <= 2 ? 1 : 0);
  const Index month = date.month + (date.month <= 2 ? 9 : -3);
  return 365 * year + floorDiv(year, 4) - floorDiv(year, 100) + floorDiv(year, 400) + (153 * month + 2) / 5 +
         date.day - 1 - kDaysToEpoch;
}

NDFOLD_INLINE constexpr CivilDate dateOf(Index days) {
  const Index quarterDays = 4 * (days + kDaysToEpoch) + 3;
  const Index century = floorDiv(quarterDays, kDaysIn400Years);
  const Index inCentury = (quarterDays - century * kDaysIn400Years) | 3;
  const Index inYear = inCentury % 1461 / 4;
  const Index month = (5 * inYear + 2) / 153;
  return {100 * century + inCentury / 1461 + (month >= 10 ? 1 : 0), month + (month >= 10 ? -9 : 3),
          inYear - (153 * month + 2) / 5 + 1};
}

NDFOLD_INLINE constexpr Index daysInMonth(Index year, Index month) {
  if (month != 2) return 30 + ((month ^ (month >> 3)) & 1);
  return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
}

}  // namespace ndfold

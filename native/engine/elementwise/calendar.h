#pragma once

#include "core/view.h"

namespace ndfold {

// The order is that of CALENDAR_OPS in lib/memory/time-casts.ts.
enum class CalendarOp : std::uint8_t {
  kYear,
  kMonth,
  kDay,
  kWeekday,
  kHour,
  kMinute,
  kSecond,
  kQuarter,
  kWeek,
  kDayOfYear,
  kFloorTicks,
  kFloorWeeks,
  kFloorMonths,
  kToMonths,    // Since 1970.
  kFromMonths,  // To days.
  kToLocal,
  // From a wall clock. A time that the clock shows twice or never goes by Temporal's rule of that name.
  kFromLocalCompatible,
  kFromLocalEarlier,
  kFromLocalLater,
  kCount,
};

// `length` is a bucket's, and may pass 2^53. `times` is 1-D int64, in ticks, and NaT gives NaT. A zone has
// `offsets` from UTC that hold from each of its `starts` on, both packed int64 seconds. False if a time or a
// result is out of range.
bool calendar(CalendarOp op, Index ticksPerSecond, double length, const View& out, const View& times,
              const View& starts, const View& offsets);

}  // namespace ndfold

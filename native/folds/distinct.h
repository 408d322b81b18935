// How many distinct values there are. That needs all of a group's values at once, so it has no small state.
#pragma once

#include "drivers/window_bounds.h"

namespace ndfold {

// All NaN are one value, and so are the two zeros. `out` is as for foldByKey.
void countDistinct(bool skipsNan, const std::optional<View>& mask, const Keys& keys, AxisSet axes,
                   const View& out, const View& values);

// The values are codes, from 0 up to `count`.
Index countDistinctWindows(Index count, const std::optional<View>& mask, const Keys& keys,
                           const WindowSpec& window, const View& out, const View& values);

}  // namespace ndfold

// The best few of each group.
#pragma once

#include "keys/groups.h"

namespace ndfold {

// Group g gets the places from starts[g] to starts[g + 1] of `out`: the rows of its best values, best first.
// Ties go by row, and NaN is the worst. All are 1-D, and `starts` and `out` are packed int64.
void topByKey(bool largest, const Keys& keys, const View& starts, const View& out, const View& values);

}  // namespace ndfold

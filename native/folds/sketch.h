// Quantiles from counts of buckets. A bucket has the floats that share a sign, an exponent and the first
// `bits` of their fraction, so its middle is within 2^-(bits + 1) of all that it holds. Buckets' numbers
// ascend with their values, and zero has the bucket 0. A cell is a bucket plus 2^26 times a group. Stored
// states have these.
#pragma once

#include <optional>

#include "core/view.h"

namespace ndfold {

// All arrays are packed, and have one axis. Writes the int64 cell of each float64 value that is not NaN, and
// whose int32 group is not negative. Returns how many.
Index findCells(Index bits, const View& cells, const View& values, const std::optional<View>& groups);

// Joins two ascending lists of cells. Without `otherCounts` those count once each. All are int64, and the
// results have room for both. Returns how many distinct cells there are.
Index joinCells(const View& outCells, const View& outCounts, const View& cells, const View& counts,
                const View& others, const std::optional<View>& otherCounts);

// `cells` ascend, and `counts` is int64 too. `least` and `greatest` are each group's exact ends, or NaN.
void quantileOfCells(Index bits, double fraction, const View& out, const View& cells, const View& counts,
                     const View& least, const View& greatest);

}  // namespace ndfold

// Results that depend on the order of a lane's rows, each group by itself. Outputs have the values' shape.
#pragma once

#include "core/operations.h"
#include "keys/groups.h"

namespace ndfold {

// The states of a lane's groups, from one batch to the next: packed uint64, with two words for each. Those
// from `known` on are yet to be started.
struct Carried {
  Index known = 0;
  std::optional<View> states;
};

// Running results. False if a checked one does not fit.
bool scanByKey(ScanOp op, DType work, bool skipsNan, const Keys& keys, const View& out, const View& values,
               const Carried& carried);

// Exponentially weighted statistics, as pandas defines them.
enum class Decaying : std::uint8_t { kMean, kVariance, kDeviation, kCount };
void weighByAge(Decaying statistic, double alpha, bool adjusts, bool ignoresNan, const Keys& keys,
                const View& out, const View& values);

// Replaces NaN, or for int64 the lowest value, by the last value that is at most `limit` rows before it.
void fillGaps(Index limit, bool backward, const Keys& keys, const View& out, const View& values);

// Draws a line across each run of at most `limit` NaN that has a number on both sides. `over` is packed, and
// float64, int64 or uint64. Returns the first row at which it goes down, or -1.
Index interpolateGaps(Index limit, const std::optional<View>& over, const Keys& keys, const View& out,
                      const View& values);

// Moves values `by` rows later in their group. `filler` is 0-d.
void shiftByKey(Index by, const Keys& keys, const View& out, const View& values, const View& filler);

// The order is that of METHODS in lib/functions/series/rank.ts.
enum class RankMethod : std::uint8_t { kAverage, kMin, kMax, kDense, kOrdinal, kCount };
void rank(RankMethod method, bool descending, const Keys& keys, const View& out, const View& values,
          const std::optional<View>& mask);

}  // namespace ndfold

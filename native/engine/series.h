// Results that depend on the order of a lane's rows, each group by itself. Outputs have the values' shape.
#pragma once

#include "engine/keyed.h"

namespace ndfold {

// Exponentially weighted statistics, as pandas defines them.
enum class Decaying : std::uint8_t { kMean, kVariance, kDeviation, kCount };
void weighByAge(Decaying statistic, double alpha, bool adjusts, bool ignoresNan, const Keys& keys,
                const View& out, const View& values);

// Replaces NaN, or for int64 the lowest value, by the last value that is at most `limit` rows before it.
void fillGaps(Index limit, bool backward, const Keys& keys, const View& out, const View& values);

// Moves values `by` rows later in their group. `filler` is 0-d.
void shiftByKey(Index by, const Keys& keys, const View& out, const View& values, const View& filler);

// The order is that of METHODS in lib/functions/series/rank.ts.
enum class RankMethod : std::uint8_t { kAverage, kMin, kMax, kDense, kOrdinal, kCount };
void rank(RankMethod method, bool descending, const Keys& keys, const View& out, const View& values,
          const std::optional<View>& mask);

}  // namespace ndfold

#pragma once

// Counting into bins. `out` is packed, 1-D and zeroed: int64, or float64 for float weights.
// `weights` has the shape of `values`; without it each value counts one.

#include <optional>

#include "core/view.h"

namespace ndfold {

// Bin i is [edges[i], edges[i + 1]), and the last one includes its right edge. Values are compared
// in the dtype of `edges`: packed int64, uint64 or float64.
void histogram(const View& out, const View& values, const View& edges, const std::optional<View>& weights);

// Each value is the number of its bin. Those outside `out` are left out.
void bincount(const View& out, const View& values, const std::optional<View>& weights);

}  // namespace ndfold

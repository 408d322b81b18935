// Sums of products. Floats are worked in float32 or float64, by `out`, and anything else wraps in 64 bits.
// `out` overlaps no input.
#pragma once

#include "core/view.h"

namespace ndfold {

// Along the last axis of two arrays of one shape.
void vecdot(const View& out, const View& a, const View& b);

// Of two matrices.
void matmul(const View& out, const View& a, const View& b);

// Packed float64 throughout. `ends` holds the values to the left and to the right of the points.
void interpolate(const View& out, const View& x, const View& xp, const View& fp, const View& ends);

}  // namespace ndfold

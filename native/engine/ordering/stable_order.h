#pragma once

#include "core/dtype.h"

namespace ndfold {

// The positions of `values` in sorted order, with equal ones as they came and NaN last either way.
// T is double, int64 or uint64.
template <class T>
void stableOrder(Index* order, const T* values, Index count, bool descending = false, int threads = 1);

}  // namespace ndfold

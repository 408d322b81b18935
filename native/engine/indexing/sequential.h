// Elementwise operations whose steps depend on each other, and so go one at a time.
#pragma once

#include "core/operations.h"
#include "core/view.h"

namespace ndfold {

// In order, target[i] becomes op(target[i], value) for each index i and its value; `copy` assigns. `target`
// and `values` are 1-D, and `indices` is packed int64 in [-N, N). False, with some done, at one that is not.
bool scatter(MapOp op, DType work, const View& target, const View& indices, const View& values);

// Each row of a packed matrix becomes op(the row before, itself), in the matrix's own dtype. `swaps` turns
// the two round.
void accumulateRows(MapOp op, bool swaps, const View& rows);

}  // namespace ndfold

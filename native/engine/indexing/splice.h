#pragma once

// Insertion, deletion and selection along one axis. Arrays share a dtype, and indices are packed
// int64. Each writes its output once, whatever the number of positions. `insert` and `remove`
// read the array in C order, as if flattened, when `out` is 1-D.

#include "core/operations.h"
#include "core/view.h"

namespace ndfold {

// Puts values before the given positions of `array`, which lie in [-N, N]; ties keep their order.
// The added length of `out` is shared evenly among the positions, and `values` broadcasts to it.
// False, with nothing written, if a position is out of range.
bool insert(const View& out, View array, int axis, const View& positions, View values);

// Fills the bytes of `to` in order from `from`, which is apart from it, but skips `gap` of them at `cut`.
void copyWithGap(Extent to, const char* from, Index cut, Index gap);

// Leaves out the given positions, which must ascend strictly within [0, N).
void remove(const View& out, View array, int axis, const View& positions);

// Sets the packed `flags` at the positions, which lie in [-N, N). False if one does not.
bool mark(const View& flags, const View& positions);

// False, with `out` partly written, if an index is out of range.
bool take(const View& out, View array, int axis, View indices, IndexMode mode);

}  // namespace ndfold

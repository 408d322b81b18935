#pragma once

#include <span>

#include "core/dtype.h"
#include "core/operations.h"

namespace ndfold {

// Adjacent elements. Element i of the call is data[i / stretch % length], which covers a whole array, one
// value, and a row or a column that is broadcast.
struct ShortRun {
  char* data;
  DType dtype;
  Index length;
  Index stretch;

  [[nodiscard]] bool repeats() const { return length == 1; }
  [[nodiscard]] Index bytes() const { return length * itemSize(dtype); }
};

enum class ShortOutcome : std::uint8_t { kDone, kWrapped, kDeclined };

// Elementwise work on this thread, with no plan. `runs` is the output, then the inputs. Writes nothing if
// the output overlaps an input in part, or there is too much to broadcast.
ShortOutcome mapShort(MapOp op, DType work, DType secondWork, std::span<ShortRun> runs);

enum class ShortMove : std::uint8_t { kTake, kMask, kJoin, kSort, kSortDescending, kPart, kCount };

// Fills `runs[0]`, which is new, with elements of `runs[1]`. Returns how many, or -1 if it cannot.
//   take, mask   those at the int64 positions `runs[2]`, or where that is true
//   join         all, and then those of the other runs
//   sort         all, in order
//   part         all, with the room that is left over before the one at `runs[1].stretch`
Index moveShort(ShortMove move, std::span<const ShortRun> runs);

// Reduces `runs[1]` to the one element of `runs[0]`. Declines if there is no answer.
ShortOutcome foldShort(ReduceOp op, DType work, std::span<const ShortRun> runs);

}  // namespace ndfold

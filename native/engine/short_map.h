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

enum class ShortMove : std::uint8_t { kTake, kMask, kJoin, kCount };

// Fills `runs[0]`, which is new, with elements of `runs[1]`: those at the int64 positions `runs[2]`, or where
// it is true, or all of them and then those of the other runs. Returns how many, or -1 at a position out of
// range.
Index moveShort(ShortMove move, std::span<const ShortRun> runs);

}  // namespace ndfold

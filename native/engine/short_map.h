#pragma once

#include <span>

#include "core/dtype.h"
#include "core/operations.h"

namespace ndfold {

// Adjacent elements, or one that stands for all.
struct ShortRun {
  char* data;
  DType dtype;
  bool repeats;
};

enum class ShortOutcome : std::uint8_t { kDone, kWrapped, kOverlaps };

// Elementwise work on this thread, with no plan. `runs` is the output, then the inputs. Writes nothing if
// the output overlaps an input in part.
ShortOutcome mapShort(MapOp op, DType work, DType secondWork, std::span<const ShortRun> runs, Index count);

}  // namespace ndfold

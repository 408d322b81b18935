#pragma once

#include "core/view.h"
#include "runtime/scratch.h"

namespace ndfold {

// A full-size copy, made only when a call's output overlaps one of its inputs.
class Temporary {
 public:
  // Unfilled memory for a view of the same shape, order and broadcast axes.
  View allocateLike(const View& view);

  // Points `input` at a copy of itself if it may overlap `out`.
  void separate(View& input, const View& out);

  // For work that reads each element just before it writes the one at the same index: broadcasts
  // `input` to `out`, and separates them unless they are the very same view.
  void prepareInput(View& input, const View& out);

 private:
  Scratch memory_;
};

}  // namespace ndfold

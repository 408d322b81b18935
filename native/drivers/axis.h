#pragma once

#include "drivers/terms.h"

namespace ndfold {

struct ReduceCall {
  ReduceOp op = ReduceOp::sum;
  DType work = DType::kBool;  // The result's dtype before it is cast into `out`.
  TermSpec terms;
  std::uint64_t axes = 0;  // A bit for each axis reduced.
  View out;                // With or without the reduced axes, as length 1.
  std::optional<View> initial;
};

// False if some lane has no result: a checked sum that does not fit, or a position among only NaN.
// `out` may then be partly written.
bool reduce(ReduceCall& call);

// Reduces `count` adjacent elements to one `work` value, with no planning when there are few.
bool reduceRun(ReduceOp op, DType work, const void* values, DType dtype, Index count, void* result);

// NumPy's reduceat: place i along `axis` of `out` reduces [starts[i], starts[i + 1]).
void reduceAt(ReduceOp op, DType work, View values, int axis, const View& starts, const View& out);

}  // namespace ndfold

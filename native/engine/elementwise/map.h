#pragma once

#include <optional>

#include "core/operations.h"
#include "core/view.h"

namespace ndfold {

struct MapCall {
  MapOp op = MapOp::copy;
  // What the inputs are cast to. The second differs only to compare int64 with uint64.
  DType work = DType::kBool;
  DType secondWork = DType::kBool;
  View out;
  int arity = 0;
  View inputs[3];            // Each broadcasts to `out`.
  std::optional<View> mask;  // Where it is false, `out` keeps its value.
};

// Elementwise work. Inputs that overlap `out` are read as they were before the call. False if the
// kernel raised the wrap flag.
bool map(MapCall& call);

// Broadcasts and casts `from` into `to`.
void copy(const View& to, const View& from);

}  // namespace ndfold

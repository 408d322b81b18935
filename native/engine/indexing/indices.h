#pragma once

#include <span>

#include "core/view.h"

namespace ndfold {

// The elements of a 1-D packed int64 array. They may be shared memory that another thread is
// changing: read each once, then check it.
inline std::span<const Index> indicesOf(const View& view) {
  require(view.dtype == DType::kInt64 && view.isRun(), "indices must be packed int64");
  return {view.as<const Index>(), static_cast<std::size_t>(view.shape[0])};
}

inline Index readOnce(const Index& index) { return __atomic_load_n(&index, __ATOMIC_RELAXED); }

// Requires `out` to have the shape of `values`, but `length` along `axis`.
inline void requireShapeAlong(const View& out, const View& values, int axis, Index length) {
  require(axis >= 0 && axis < values.ndim && out.ndim == values.ndim, "the axis is out of range");
  for (int i = 0; i < values.ndim; ++i) {
    require(out.shape[i] == (i == axis ? length : values.shape[i]), "shapes do not match");
  }
}

}  // namespace ndfold

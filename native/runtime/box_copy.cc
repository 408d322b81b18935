#include "runtime/box_copy.h"

#include <algorithm>

#include "runtime/cpu.h"

namespace ndfold {

void BoxCopy::add(CopyDim dim) {
  if (dim.length == 1) return;
  if (ndim_ > 0) {
    CopyDim& last = dims_[ndim_ - 1];
    if (last.toStride == dim.toStride * dim.length && last.fromStride == dim.fromStride * dim.length) {
      last = {last.length * dim.length, dim.toStride, dim.fromStride};
      return;
    }
  }
  dims_[ndim_++] = dim;
}

// The kernel takes two dimensions. Long ones spread the cost of calling it, and adjacent elements
// let it use vectors.
CopyDim BoxCopy::takeBest(Index bytes) {
  if (ndim_ == 0) return {1, 0, 0};
  const auto merit = [bytes](const CopyDim& dim) {
    const Index adjacentSides = (dim.toStride == 1 ? 1 : 0) + (dim.fromStride == 1 ? 1 : 0);
    return dim.length * (1 + adjacentSides * lesser(dim.length, 64 / bytes));
  };
  CopyDim* best = std::max_element(dims_, dims_ + ndim_,
                                   [&](const CopyDim& a, const CopyDim& b) { return merit(a) < merit(b); });
  const CopyDim taken = *best;
  std::copy(best + 1, dims_ + ndim_--, best);
  return taken;
}

void BoxCopy::run(char* to, const char* from, DType dtype) {
  copy_ = kernels().copy(dtype);
  if (ndim_ <= 2) {
    inner_ = ndim_ > 0 ? dims_[ndim_ - 1] : CopyDim{1, 0, 0};
    copy_(to, from, ndim_ == 2 ? dims_[0] : CopyDim{1, 0, 0}, inner_);
    return;
  }
  inner_ = takeBest(itemSize(dtype));
  outer_ = takeBest(itemSize(dtype));
  copyFrom(0, to, from, itemSize(dtype));
}

void BoxCopy::copyFrom(int dim, char* to, const char* from, Index bytes) const {
  if (dim == ndim_) return copy_(to, from, outer_, inner_);
  const CopyDim along = dims_[dim];
  for (Index i = 0; i < along.length; ++i) {
    copyFrom(dim + 1, to + i * along.toStride * bytes, from + i * along.fromStride * bytes, bytes);
  }
}

}  // namespace ndfold

#pragma once

#include "kernels/kernel_set.h"

namespace ndfold {

// A copy between two strided blocks of one dtype that do not overlap, in any number of dimensions.
class BoxCopy {
 public:
  BoxCopy() {}  // NOLINT(modernize-use-equals-default): leaves the array unset

  // Add dimensions from the slowest to the fastest.
  void add(CopyDim dim);
  void run(char* to, const char* from, DType dtype);

 private:
  CopyDim takeBest(Index bytes);
  void copyFrom(int dim, char* to, const char* from, Index bytes) const;

  // Lengths of 1 are dropped and sizes are below 2^53, so this many is enough.
  CopyDim dims_[kMaxDims];
  int ndim_ = 0;
  CopyDim outer_;
  CopyDim inner_;
  CopyFn copy_;
};

}  // namespace ndfold

// Every fold, by the number that JavaScript knows it by.
#pragma once

#include <span>

#include "kernels/fold_kernel.h"

namespace ndfold {

// These have no loops.
std::span<const FoldKernel> allFolds();

// The same folds, as folds/lasting.h has them.
std::span<const FoldKernel> lastingFolds();

// With the loops of that instruction set. Refuses a number that is no fold's.
FoldKernel foldKernel(Index fold, const FoldSupport& support);

}  // namespace ndfold

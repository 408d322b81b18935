// Every fold, by the number that JavaScript knows it by.
#pragma once

#include <span>

#include "kernels/fold_kernel.h"

namespace ndfold {

// These have no loops.
std::span<const FoldKernel> allFolds();

// The same folds, as folds/lasting.h has them.
std::span<const FoldKernel> lastingFolds();

// It adds plain states to lasting ones.
using Absorber = void (*)(void* states, const void* plain, Index count);
Absorber absorberOf(Index fold);

// With the loops of that instruction set. Refuses a number that is no fold's.
FoldKernel foldKernel(Index fold, const FoldSupport& support);

}  // namespace ndfold

#pragma once

// Memory for results and for large scratch. New pages cost more than most kernels do, so those that
// are freed serve the next request, and go back to the system once nothing has wanted them for a second.

#include "core/base.h"

namespace ndfold {

inline constexpr Index kLargestPooledBytes = Index{128} << 20;

// Aligned for vectors, and holding whatever was there before. Null if it is too large or the system refuses.
char* takePooled(Index bytes);

// Waits for another thread to free a block, unless one has been freed since the last was taken.
// Gives up after a third of a millisecond.
void awaitRelease();

// From any thread, with the size that was asked for.
void releasePooled(char* block, Index bytes);

}  // namespace ndfold

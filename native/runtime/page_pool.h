#pragma once

// Memory for results and for large scratch. New pages cost more than most kernels do, so those that are
// freed serve the next request, up to the spare limit. They go back to the system after a second or two.

#include "core/base.h"

namespace ndfold {

inline constexpr Index kLargestPooledBytes = Index{128} << 20;

// The most bytes that ndfold may hold beyond live arrays, for the whole process. With 0 there is no pool.
Index spareLimit();
void setSpareLimit(Index bytes);

// The whole pages that the pool holds with nothing in them.
Index idlePooledBytes();

// Aligned for vectors, and holding whatever was there before. Null if it is too large or the system refuses.
char* takePooled(Index bytes);

// From any thread, with the size that was asked for.
void releasePooled(char* block, Index bytes);

// Says that a block is about to be taken, so that what is freed until then is kept for it, whatever the
// limit.
void expectTake(Index bytes);

// Waits for another thread to free a block, unless one has been freed since `expectTake`. Gives up after a
// third of a millisecond, or for a large block after a fraction of what its new pages would take.
void awaitRelease();

}  // namespace ndfold

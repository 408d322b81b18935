#pragma once

// Memory for results and for large scratch. New pages cost more than most kernels do, so those that are
// freed serve the next request, up to the spare limit. They go back to the system after a second or two.

#include "core/base.h"

namespace ndfold {

// The system grants any mapping and fails only at its use, so what may not fit is left to other allocators.
inline constexpr Index kLargestPooledBytes = Index{2} << 30;

// The most bytes that ndfold may hold beyond live arrays, for the whole process. With 0 there is no pool.
Index spareLimit();
void setSpareLimit(Index bytes);

// The whole pages that the pool holds with nothing in them.
Index idlePooledBytes();

// Aligned for vectors, and holding whatever was there before. Null if it is too large or the system refuses.
char* takePooled(Index bytes);

// From any thread, with the size that was asked for.
void releasePooled(char* block, Index bytes);

// Says that this many bytes will soon be taken, so that freed pages are kept for them, whatever the limit.
// The system may take back what is beyond the limit whenever it runs short.
void expectTake(Index bytes);

// The same for a take that follows at once, as soon as the dead have been collected.
void prepareTake(Index bytes);

}  // namespace ndfold

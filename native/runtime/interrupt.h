#pragma once

// Stopping a call under way. The thread that makes the call watches a flag, which another may set.

#include "core/base.h"

namespace ndfold {

using StopFlag = std::int32_t*;

// This thread's flag, or null. It must outlive the calls that the thread makes.
StopFlag stopFlag();
void watchStopFlag(StopFlag flag);

// Has this thread ask now and then, between checks, whether to set its flag itself.
void stopWhen(bool (*isEnding)());

// Refuses to go on if this thread's flag is set. Long loops call it every few milliseconds of work.
void checkInterrupt();

// The most elements that a plain copy should move between two checks.
inline constexpr Index kLongestStretch = Index{1} << 24;

// Calls visit(i) for each i in [0, count), with a check before each stretch.
template <class Visit>
NDFOLD_INLINE void forEachInterruptibly(Index count, const Visit& visit) {
  constexpr Index kStretch = Index{1} << 18;
  for (Index start = 0; start < count; start += kStretch) {
    if (start > 0) checkInterrupt();
    const Index end = lesser(count, start + kStretch);
    for (Index i = start; i < end; ++i) visit(i);
  }
}

}  // namespace ndfold

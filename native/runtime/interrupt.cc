#include "runtime/interrupt.h"

#include <atomic>

namespace ndfold {
namespace {

struct Watch {
  StopFlag flag = nullptr;
  bool (*isEnding)() = nullptr;
  unsigned checks = 0;
};

thread_local Watch watch;
// A library's thread-local variables cost a call each, which most programs need never pay.
std::atomic<bool> anyWatched{false};

}  // namespace

StopFlag stopFlag() { return anyWatched.load(std::memory_order_relaxed) ? watch.flag : nullptr; }

void watchStopFlag(StopFlag flag) {
  if (flag == stopFlag()) return;
  anyWatched.store(true, std::memory_order_relaxed);
  watch.flag = flag;
}

void stopWhen(bool (*isEnding)()) { watch.isEnding = isEnding; }

void checkInterrupt() {
  if (!anyWatched.load(std::memory_order_relaxed)) return;
  Watch& mine = watch;
  if (mine.flag == nullptr) return;
  if (mine.isEnding != nullptr && ++mine.checks % 32 == 0 && mine.isEnding())
    __atomic_store_n(mine.flag, 1, __ATOMIC_RELAXED);
  require(__atomic_load_n(mine.flag, __ATOMIC_RELAXED) == 0, "the call was stopped");
}

}  // namespace ndfold

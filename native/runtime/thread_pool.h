#pragma once

#include "core/base.h"

namespace ndfold {

inline constexpr int kMaxThreads = 256;

// The most threads that one call may use, the caller's included. Process-wide; 0 until it is set.
int threadLimit();
void setThreadLimit(int threads);

// Waking a thread costs microseconds, so each must get about this much memory traffic.
inline constexpr Index kBytesPerThread = Index{448} << 10;

// How many threads suit work that costs as much as streaming `count` items of `bytesEach`.
int threadsFor(Index count, Index bytesEach);

// The same for work that a helper can start on at once, with next to no plan to fetch. In a burst of calls,
// half as much of it is worth sharing.
int threadsForSimple(Index count, Index bytesEach);

// A length that cuts `count` items of `bytesEach` into the same number of tasks for every thread. One
// task too many would run alone at the end, and on data that is in another core's cache.
Index taskLength(Index count, Index bytesEach, int threads);

namespace detail {
using TaskFn = void (*)(const void* context, Index task);
void runTasks(Index count, int threads, TaskFn run, const void* context);
}  // namespace detail

// Calls task(0) … task(count - 1), in any order, on the caller and up to `threads - 1` helpers.
// A task's refusal or failed allocation is thrown here. If another caller has the helpers, this one works
// alone.
template <class Task>
void parallelTasks(Index count, int threads, const Task& task) {
  if (threads <= 1 || count <= 1) {
    for (Index i = 0; i < count; ++i) task(i);
    return;
  }
  detail::runTasks(
      count, threads, [](const void* context, Index i) { (*static_cast<const Task*>(context))(i); }, &task);
}

// Calls work(begin, end) on consecutive ranges that cover [0, count).
template <class Work>
void parallelRanges(Index count, int threads, const Work& work) {
  // Several tasks a thread, so that one that starts late or runs slowly holds nobody up.
  const auto tasks = lesser<Index>(count, threads <= 1 ? 1 : Index{8} * threads);
  if (tasks == 1) return work(0, count);
  parallelTasks(tasks, threads, [&](Index task) {
    const auto edge = [&](Index i) { return i * (count / tasks) + i * (count % tasks) / tasks; };
    work(edge(task), edge(task + 1));
  });
}

}  // namespace ndfold

#pragma once

#include <atomic>
#include <memory>

#include "runtime/thread_pool.h"

namespace ndfold::read {

// Calls work(task, lane) for each task. No two threads have one lane at a time, and there are `threads`
// lanes. A thread mostly gets the tasks and the lane that it had last time, and which are in its cache.
template <class Work>
void forEachInLanes(Index tasks, int threads, const Work& work) {
  const auto isBusy = std::make_unique<std::atomic<bool>[]>(threads);
  parallelTasks(tasks, threads, [&](Index task) {
    Index lane = task * threads / tasks;
    while (isBusy[lane].exchange(true)) lane = (lane + 1) % threads;
    const auto release = [](std::atomic<bool>* flag) { flag->store(false); };
    const std::unique_ptr<std::atomic<bool>, decltype(release)> held(&isBusy[lane], release);
    work(task, static_cast<int>(lane));
  });
}

}  // namespace ndfold::read

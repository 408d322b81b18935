#include "runtime/thread_pool.h"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <new>
#include <string_view>
#include <thread>

#include "runtime/interrupt.h"
#include "runtime/system.h"

namespace ndfold {
namespace {

std::atomic<int> limit{0};
// Threads now inside runTasks. Helpers stand back when these alone fill the cores.
std::atomic<int> callers{0};

class Job {
 public:
  Job(Index count, int seats, detail::TaskFn run, const void* context)
      : seats_(lesser(seats, kMaxSeats)), run_(run), context_(context) {
    for (int seat = 0; seat < seats_; ++seat) {
      shares_[seat].next.store(count * seat / seats_, std::memory_order_relaxed);
      shares_[seat].end = count * (seat + 1) / seats_;
    }
  }

  // Seat 0 is the caller's. False if none was free.
  bool help() {
    const int seat = taken_.fetch_add(1);
    if (seat >= seats_) return false;
    watchStopFlag(stopFlag_);
    work(seat);
    return true;
  }

  // Each seat starts on its own share, which keeps a repeated call's data in that core's cache and
  // threads off each other's new pages. Then it takes what is left of the others'.
  void work(int seat) {
    for (int turn = 0; turn < seats_; ++turn) {
      Share& share = shares_[(seat + turn) % seats_];
      while (seat == 0 || seat + callers.load(std::memory_order_relaxed) <= threadLimit()) {
        const Index task = share.next.fetch_add(1, std::memory_order_relaxed);
        if (task >= share.end) break;
        if (failed_.load(std::memory_order_relaxed)) return;
        try {
          checkInterrupt();
          run_(context_, task);
        } catch (const std::bad_alloc&) {
          failed_.store(true);
        } catch (const std::exception& error) {
          if (!failed_.exchange(true))
            reason_[std::string_view(error.what()).copy(reason_, sizeof reason_ - 1)] = '\0';
        }
      }
    }
  }

  void rethrow() const {
    if (!failed_.load()) return;
    if (reason_[0] == '\0') throw std::bad_alloc();
    refuse(reason_);
  }

 private:
  static constexpr int kMaxSeats = 64;
  struct alignas(64) Share {
    std::atomic<Index> next;
    Index end;
  };

  Share shares_[kMaxSeats];
  int seats_;
  detail::TaskFn run_;
  const void* context_;
  StopFlag stopFlag_ = stopFlag();
  std::atomic<int> taken_{1};
  std::atomic<bool> failed_{false};
  // Empty for a failed allocation. std::exception_ptr would need a newer libstdc++ than Node does.
  char reason_[128] = {};
};

// Helpers start on first need and are detached, so they never hold the process open. The caller
// never waits for one to wake: it only waits for those that have already joined its job.
class Pool {
 public:
  bool tryRun(Job& job, int helpers) {
    if (claimed_.exchange(true, std::memory_order_acquire)) return false;
    grow(helpers);
    job_.store(&job);
    epoch_.fetch_add(1);
    if (sleepers_.load() > 0) {
      // Taking the lock orders this against a helper between its last look and its sleep.
      {
        const std::lock_guard lock(mutex_);
      }
      for (int i = 0; i < helpers; ++i) wake_.notify_one();
    }
    job.work(0);
    job_.store(nullptr);
    for (int spins = 0; inside_.load() > 0; ++spins) relax(spins);
    claimed_.store(false, std::memory_order_release);
    return true;
  }

 private:
  static void relax(int spins) {
    if (spins % 64 == 63) std::this_thread::yield();
    else pauseCpu();
  }

  void grow(int helpers) {
    if (started_ == 0) keepThisLibraryLoaded();
    try {
      for (; started_ < helpers; ++started_)
        std::thread([this, seen = epoch_.load()] { serve(seen); }).detach();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): fewer threads do the same work
    }
  }

  [[noreturn]] void serve(std::uint64_t seen) {
    for (bool wanted = true;;) {
      if (!wanted || !spinForJob(seen)) sleepForJob(seen);
      seen = epoch_.load();
      inside_.fetch_add(1);
      Job* job = job_.load();
      wanted = job == nullptr || job->help();
      inside_.fetch_sub(1);
    }
  }

  // Calls tend to come in bursts, and a wake-up costs as much as a middle-sized call.
  [[nodiscard]] bool spinForJob(std::uint64_t seen) const {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::microseconds(100);
    for (int spins = 0; epoch_.load() == seen; ++spins) {
      if (spins % 64 == 0 &&
          (callers.load(std::memory_order_relaxed) > 1 || std::chrono::steady_clock::now() > deadline))
        return false;
      relax(spins);
    }
    return true;
  }

  void sleepForJob(std::uint64_t seen) {
    std::unique_lock lock(mutex_);
    sleepers_.fetch_add(1);
    // The untimed wait would need a newer libstdc++ than Node does.
    while (epoch_.load() == seen)
      wake_.wait_until(lock, std::chrono::system_clock::now() + std::chrono::hours(24));
    sleepers_.fetch_sub(1);
  }

  std::atomic<bool> claimed_{false};
  std::atomic<Job*> job_{nullptr};
  std::atomic<std::uint64_t> epoch_{0};
  std::atomic<int> inside_{0};
  std::atomic<int> sleepers_{0};
  std::mutex mutex_;
  std::condition_variable wake_;
  int started_ = 0;
};

}  // namespace

int threadLimit() { return limit.load(std::memory_order_relaxed); }

void setThreadLimit(int threads) {
  require(threads >= 1 && threads <= kMaxThreads, "the thread count is out of range");
  limit.store(threads, std::memory_order_relaxed);
}

int threadsFor(Index count, Index bytesEach) {
  const Index worth = lesser(count, Index{1} << 40) * lesser(bytesEach, Index{1} << 20) / kBytesPerThread;
  return static_cast<int>(greater<Index>(1, lesser<Index>(worth, threadLimit())));
}

Index taskLength(Index count, Index bytesEach, int threads) {
  constexpr Index kShortTaskBytes = Index{96} << 10;
  if (threads <= 1) return count;
  const Index tasksEach = std::clamp<Index>(count / threads / ceilDiv(kShortTaskBytes, bytesEach), 1, 8);
  return ceilDiv(count, tasksEach * threads * 64) * 64;
}

void detail::runTasks(Index count, int threads, TaskFn run, const void* context) {
  // Never destroyed: helpers may still be asleep on it while the process exits.
  static Pool* const kPool = new Pool;
  const int others = callers.fetch_add(1);
  const int seats =
      greater(1, lesser(static_cast<int>(lesser<Index>(count, threads)), threadLimit() - others));
  Job job(count, seats, run, context);
  if (seats == 1 || !kPool->tryRun(job, seats - 1)) job.work(0);
  callers.fetch_sub(1);
  job.rethrow();
}

}  // namespace ndfold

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

// A cache line that changes cores can take a quarter of a microsecond, and a short job is mostly such
// waits. So what is written for each job lies on as few lines as can be, apart from what is only read.
constexpr std::size_t kLineBytes = 64;

alignas(kLineBytes) std::atomic<int> mostThreads{0};
// Callers that are working without helpers. Helpers stand back when there is no core left for them.
alignas(kLineBytes) std::atomic<int> loneCallers{0};

// Calls tend to come in bursts, and a wake-up costs as much as a middle-sized call.
constexpr std::chrono::microseconds kSpinTime{100};

// Whether calls start so soon after each other that a helper would stay awake between them. The time of a
// call on one thread counts too, so a shorter limit would shut out the slow ones, which gain most.
bool isInBurst() {
  alignas(kLineBytes) static std::atomic<std::chrono::steady_clock::time_point> lastAsked;
  const auto now = std::chrono::steady_clock::now();
  return now - lastAsked.exchange(now, std::memory_order_relaxed) < kSpinTime;
}

Index threadsWorth(Index count, Index bytesEach) {
  return lesser(count, Index{1} << 40) * lesser(bytesEach, Index{1} << 20) / kBytesPerThread;
}

int allowed(Index threads) {
  return static_cast<int>(greater<Index>(1, lesser<Index>(threads, threadLimit())));
}

constexpr int kMaxSeats = 64;

class Job {
 public:
  Job(Index count, int seats, detail::TaskFn run, const void* context)
      : seats_(seats), run_(run), context_(context) {
    for (int seat = 0; seat < seats_; ++seat) {
      shares_[seat].next.store(count * seat / seats_, std::memory_order_relaxed);
      shares_[seat].end = count * (seat + 1) / seats_;
    }
  }

  // Seat 0 is the caller's.
  void help(int seatsLeft) {
    watchStopFlag(stopFlag_);
    work(seats_ - seatsLeft);
  }

  // Asks for all that `help` starts with at once. The job may be over, so nothing is read.
  static void prefetch(const Job* job) {
    for (std::size_t line : {0, 2})
      __builtin_prefetch(reinterpret_cast<const char*>(job) + line * kLineBytes);
  }

  // Each seat starts on its own share, which keeps a repeated call's data in that core's cache and
  // threads off each other's new pages. Then it takes what is left of the others'.
  void work(int seat) {
    for (int turn = 0; turn < seats_; ++turn) {
      Share& share = shares_[(seat + turn) % seats_];
      while (seat == 0 || seat + loneCallers.load(std::memory_order_relaxed) < threadLimit()) {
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
  struct alignas(kLineBytes) Share {
    std::atomic<Index> next;
    Index end;
  };

  int seats_;
  detail::TaskFn run_;
  const void* context_;
  StopFlag stopFlag_ = stopFlag();
  std::atomic<bool> failed_{false};
  Share shares_[kMaxSeats];
  // Empty for a failed allocation. std::exception_ptr would need a newer libstdc++ than Node does.
  char reason_[128] = {};
};

// Helpers start on first need and are detached, so they never hold the process open. The caller
// never waits for one to wake: it only waits for those that have already joined its job.
class Pool {
 public:
  bool tryRun(Job& job, const void* context, int helpers) {
    if (claimed_.exchange(true, std::memory_order_acquire)) return false;
    grow(helpers);
    job_.store(&job, std::memory_order_relaxed);
    context_.store(context, std::memory_order_relaxed);
    door_.store(++posted_ * kEpoch + kOpen + helpers * kSeat);
    if (sleepers_.load() > 0) {
      // Taking the lock orders this against a helper between its last look and its sleep.
      {
        const std::lock_guard lock(mutex_);
      }
      for (int i = 0; i < helpers; ++i) wake_.notify_one();
    }
    job.work(0);
    int spins = 0;
    for (auto door = door_.fetch_sub(kOpen); door % kSeat > 0; door = door_.load()) relax(spins++);
    claimed_.store(false, std::memory_order_release);
    return true;
  }

 private:
  // The fields of `door_`, above the count of helpers inside: free seats, whether to come in, and which job.
  static constexpr std::uint64_t kSeat = 1 << 8;
  static constexpr std::uint64_t kOpen = 1 << 16;
  static constexpr std::uint64_t kEpoch = 1 << 17;

  [[nodiscard]] std::uint64_t epoch() const { return door_.load() / kEpoch; }

  // A yield is a system call, and would make a short wait longer.
  static void relax(int spins) {
    if (spins > 512 && spins % 64 == 63) std::this_thread::yield();
    else pauseCpu();
  }

  void grow(int helpers) {
    if (started_ == 0) keepThisLibraryLoaded();
    try {
      for (; started_ < helpers; ++started_) std::thread([this, seen = posted_] { serve(seen); }).detach();
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): fewer threads do the same work
    }
  }

  [[noreturn]] void serve(std::uint64_t seen) {
    for (bool wanted = true;;) {
      if (!wanted || !spinForJob(seen)) sleepForJob(seen);
      wanted = join(seen);
    }
  }

  // False if the job has all the helpers that it wants.
  bool join(std::uint64_t& seen) {
    auto door = door_.load();
    Job::prefetch(job_.load(std::memory_order_relaxed));
    __builtin_prefetch(context_.load(std::memory_order_relaxed));
    do {
      seen = door / kEpoch;
      if ((door & kOpen) == 0) return true;
      if (door % kOpen < kSeat) return false;
    } while (!door_.compare_exchange_weak(door, door - kSeat + 1));
    job_.load(std::memory_order_relaxed)->help(static_cast<int>(door % kOpen / kSeat));
    door_.fetch_sub(1);
    return true;
  }

  [[nodiscard]] bool spinForJob(std::uint64_t seen) const {
    const auto deadline = std::chrono::steady_clock::now() + kSpinTime;
    for (int spins = 0; epoch() == seen; ++spins) {
      if (spins % 64 == 0 &&
          (loneCallers.load(std::memory_order_relaxed) > 0 || std::chrono::steady_clock::now() > deadline))
        return false;
      relax(spins);
    }
    return true;
  }

  void sleepForJob(std::uint64_t seen) {
    std::unique_lock lock(mutex_);
    sleepers_.fetch_add(1);
    // The untimed wait would need a newer libstdc++ than Node does.
    while (epoch() == seen) wake_.wait_until(lock, std::chrono::system_clock::now() + std::chrono::hours(24));
    sleepers_.fetch_sub(1);
  }

  alignas(kLineBytes) std::atomic<std::uint64_t> door_{0};
  std::atomic<Job*> job_{nullptr};
  std::atomic<const void*> context_{nullptr};

  // For the caller that has the helpers.
  alignas(kLineBytes) std::atomic<bool> claimed_{false};
  std::uint64_t posted_ = 0;
  int started_ = 0;

  alignas(kLineBytes) std::atomic<int> sleepers_{0};
  std::mutex mutex_;
  std::condition_variable wake_;
};

}  // namespace

int threadLimit() { return mostThreads.load(std::memory_order_relaxed); }

void setThreadLimit(int threads) {
  require(threads >= 1 && threads <= kMaxThreads, "the thread count is out of range");
  mostThreads.store(threads, std::memory_order_relaxed);
}

int threadsFor(Index count, Index bytesEach) { return allowed(threadsWorth(count, bytesEach)); }

int threadsForSimple(Index count, Index bytesEach) {
  const Index worth = threadsWorth(count, bytesEach);
  return allowed(worth == 1 && isInBurst() ? 2 : worth);
}

Index taskLength(Index count, Index bytesEach, int threads) {
  constexpr Index kShortTaskBytes = Index{96} << 10;
  if (threads <= 1) return count;
  const Index tasksEach = std::clamp<Index>(count / threads / ceilDiv(kShortTaskBytes, bytesEach), 1, 8);
  return ceilDiv(count, tasksEach * threads * 64) * 64;
}

void detail::runTasks(Index count, int threads, TaskFn run, const void* context) {
  // Never destroyed: helpers may still be asleep on it while the process exits.
  alignas(Pool) static char memory[sizeof(Pool)];
  static Pool* const kPool = new (memory) Pool;
  const int cores = lesser(threadLimit() - loneCallers.load(std::memory_order_relaxed), kMaxSeats);
  const int seats = greater(1, lesser(static_cast<int>(lesser<Index>(count, threads)), cores));
  Job job(count, seats, run, context);
  if (seats == 1 || !kPool->tryRun(job, context, seats - 1)) {
    loneCallers.fetch_add(1, std::memory_order_relaxed);
    job.work(0);
    loneCallers.fetch_sub(1, std::memory_order_relaxed);
  }
  job.rethrow();
}

}  // namespace ndfold

#include "runtime/page_pool.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <exception>
#include <map>
#include <mutex>
#include <set>
#include <span>
#include <thread>
#include <utility>

#include "runtime/system.h"

#if defined(NDFOLD_SANITIZE)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(memory, bytes) static_cast<void>(0)
#define ASAN_UNPOISON_MEMORY_REGION(memory, bytes) static_cast<void>(0)
#endif

namespace ndfold {
namespace {

constexpr Index kRegionBytes = 2 * kLargestPooledBytes;
// V8 lets four or five of the largest results die before it frees any.
constexpr Index kMostEmptyRegions = 2;
constexpr Index kLine = 64;

// One line more than is needed: the sanitizer then sees an overrun, and blocks whose size is a power
// of two do not all fall on the same cache sets.
Index roomFor(Index bytes) { return (ceilDiv(bytes, kLine) + 1) * kLine; }

std::atomic<Index> limit{0};
std::atomic<Index> expectedBytes{0};
std::atomic<bool> hasReleased{false};

// V8's sweeper frees thousands of blocks while the program takes more. Each holds the lock for a moment,
// and sleeping on it would cost far longer. std::mutex::try_lock would need glibc 2.34.
class BriefMutex {
 public:
  void lock() {
    for (int spins = 0;
         held_.load(std::memory_order_relaxed) || held_.exchange(true, std::memory_order_acquire);) {
      if (++spins < 1000) pauseCpu();
      else std::this_thread::sleep_for(std::chrono::microseconds(50));
    }
  }
  void unlock() { held_.store(false, std::memory_order_release); }

 private:
  std::atomic<bool> held_{false};
};

struct Page {
  Index usedBytes = 0;
  bool resident = false;
  bool stale = false;  // It was idle at the trimmer's last look too.

  [[nodiscard]] bool isIdle() const { return resident && usedBytes == 0; }
};

// Best fit over regions of huge pages. Neighbouring gaps join, so any size can follow any other.
class PagePool {
 public:
  // Never destroyed: V8 frees buffers until the very end of the process.
  static PagePool& instance() {
    static auto* const kPool = new PagePool;
    return *kPool;
  }

  char* take(Index bytes) {
    const std::lock_guard lock(mutex_);
    auto fit = gapsBySize_.lower_bound({bytes, nullptr});
    if (fit == gapsBySize_.end()) {
      char* region = reservePages(kRegionBytes);
      if (region == nullptr) return nullptr;
      ASAN_POISON_MEMORY_REGION(region, kRegionBytes);
      regions_.try_emplace(region);
      // A line is left out, so that the gaps of two regions never touch.
      addGap(region, kRegionBytes - kLine);
      fit = gapsBySize_.lower_bound({bytes, nullptr});
    }
    // One block beyond the limit can use all of the idle pages, so they should not lie by in another gap.
    const bool isBeyondLimit = bytes > limit.load();
    if (isBeyondLimit)
      fit = std::max_element(fit, gapsBySize_.end(), [&](const auto& one, const auto& other) {
        return residentBytes(one.second, bytes) < residentBytes(other.second, bytes);
      });
    const auto [size, block] = *fit;
    const Index newBytes = isBeyondLimit ? bytes - residentBytes(block, bytes) : 0;
    if (size == bytes) removeGap(gaps_.find(block));
    else moveGap(gaps_.find(block), block + bytes, size - bytes);
    account(block, bytes, 1);
    expectedBytes.store(0, std::memory_order_relaxed);
    keepWithin(lesser(limit.load(), idleBytes_ - newBytes));
    return block;
  }

  void release(char* block, Index bytes) {
    const std::lock_guard lock(mutex_);
    account(block, bytes, -1);
    const auto after = gaps_.lower_bound(block);
    const auto before = after == gaps_.begin() ? gaps_.end() : std::prev(after);
    const bool joinsAfter = after != gaps_.end() && after->first == block + bytes;
    if (joinsAfter) bytes += after->second;
    if (before != gaps_.end() && before->first + before->second == block) {
      if (joinsAfter) removeGap(after);
      moveGap(before, before->first, before->second + bytes);
    } else if (joinsAfter) {
      moveGap(after, block, bytes);
    } else {
      addGap(block, bytes);
    }
    keepEmptyRegions(kMostEmptyRegions);
    keepWithinLimit();
    startTrimmer();
  }

  void applyLimit() {
    const std::lock_guard lock(mutex_);
    expectedBytes.store(0);
    keepWithinLimit();
  }

  Index idleBytes() {
    const std::lock_guard lock(mutex_);
    return idleBytes_;
  }

 private:
  using Gaps = std::map<char*, Index>;

  void addGap(char* start, Index size) {
    gaps_.emplace(start, size);
    gapsBySize_.emplace(size, start);
  }

  void removeGap(Gaps::iterator gap) {
    gapsBySize_.erase({gap->second, gap->first});
    gaps_.erase(gap);
  }

  // Keeps the nodes, so that the commonest steps allocate nothing.
  void moveGap(Gaps::iterator gap, char* start, Index size) {
    auto bySize = gapsBySize_.extract({gap->second, gap->first});
    bySize.value() = {size, start};
    gapsBySize_.insert(std::move(bySize));
    auto byStart = gaps_.extract(gap);
    byStart.key() = start;
    byStart.mapped() = size;
    gaps_.insert(std::move(byStart));
  }

  // Empty regions are the largest gaps.
  void keepEmptyRegions(Index most) {
    while (std::ssize(gapsBySize_) > most &&
           std::next(gapsBySize_.rbegin(), most)->first == kRegionBytes - kLine) {
      char* start = gapsBySize_.rbegin()->second;
      removeGap(gaps_.find(start));
      for (const Page& page : regions_[start]) idleBytes_ -= page.isIdle() ? kHugePageBytes : 0;
      regions_.erase(start);
      ASAN_UNPOISON_MEMORY_REGION(start, kRegionBytes);
      unreservePages({start, start + kRegionBytes});
    }
  }

  // To within a page.
  Index residentBytes(char* block, Index bytes) const {
    const auto& [region, pages] = *std::prev(regions_.upper_bound(block));
    const auto covered = std::span(pages).subspan((block - region) / kHugePageBytes, bytes / kHugePageBytes);
    return std::ranges::count(covered, true, &Page::resident) * kHugePageBytes;
  }

  // Adds a block to the use of its pages, or with a `sign` of -1 takes it away.
  void account(char* block, Index bytes, Index sign) {
    auto& [region, pages] = *std::prev(regions_.upper_bound(block));
    const Index start = block - region;
    for (Index at = start / kHugePageBytes * kHugePageBytes; at < start + bytes; at += kHugePageBytes) {
      Page& page = pages[at / kHugePageBytes];
      idleBytes_ -= page.isIdle() ? kHugePageBytes : 0;
      const Index share = lesser(start + bytes, at + kHugePageBytes) - greater(start, at);
      page = {page.usedBytes + sign * share, true, false};
      idleBytes_ += page.isIdle() ? kHugePageBytes : 0;
    }
  }

  // Gives back each idle page that `choose` picks. The last go first, since blocks are taken from the front.
  template <class Choose>
  void returnPages(const Choose& choose) {
    for (auto& [region, pages] : regions_) {
      for (Index i = std::ssize(pages) - 1; i >= 0; --i) {
        if (!pages[i].isIdle() || !choose(pages[i])) continue;
        discardPages({region + i * kHugePageBytes, region + (i + 1) * kHugePageBytes});
        pages[i] = {};
        idleBytes_ -= kHugePageBytes;
      }
    }
  }

  void keepWithin(Index most) {
    if (idleBytes_ > most) returnPages([&](const Page&) { return idleBytes_ > most; });
  }

  void keepWithinLimit() { keepWithin(greater(limit.load(), expectedBytes.load())); }

  // False once no page is left to wait for.
  bool returnStalePages() {
    returnPages([](Page& page) { return std::exchange(page.stale, true); });
    return idleBytes_ > 0;
  }

  // A thread, not a timer: the memory must come back even if the event loop never turns.
  void startTrimmer() {
    if (hasTrimmer_) return;
    try {
      std::thread([this] {
        for (bool waiting = true; waiting;) {
          std::this_thread::sleep_for(std::chrono::seconds(1));
          const std::lock_guard lock(mutex_);
          waiting = hasTrimmer_ = returnStalePages();
        }
      }).detach();
      hasTrimmer_ = true;
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): the next release tries again
    }
  }

  BriefMutex mutex_;
  std::map<char*, std::array<Page, kRegionBytes / kHugePageBytes>> regions_;
  Gaps gaps_;
  std::set<std::pair<Index, char*>> gapsBySize_;
  Index idleBytes_ = 0;
  bool hasTrimmer_ = false;
};

}  // namespace

Index spareLimit() { return limit.load(std::memory_order_relaxed); }

void setSpareLimit(Index bytes) {
  limit.store(bytes);
  PagePool::instance().applyLimit();
}

Index idlePooledBytes() { return PagePool::instance().idleBytes(); }

char* takePooled(Index bytes) {
  if (bytes > kLargestPooledBytes || spareLimit() == 0) return nullptr;
  char* block = PagePool::instance().take(roomFor(bytes));
  if (block != nullptr) ASAN_UNPOISON_MEMORY_REGION(block, bytes);
  return block;
}

void expectTake(Index bytes) {
  expectedBytes.store(bytes > kLargestPooledBytes ? 0 : bytes + kHugePageBytes);
  hasReleased.store(false);
}

void awaitRelease() {
  using std::chrono::microseconds;
  using std::chrono::steady_clock;
  const auto deadline = steady_clock::now() + microseconds(greater<Index>(300, expectedBytes.load() >> 16));
  while (!hasReleased.load(std::memory_order_relaxed) && steady_clock::now() < deadline)
    std::this_thread::yield();
  // A moment more lets that thread finish its batch.
  const auto finished = steady_clock::now() + microseconds(20);
  while (steady_clock::now() < finished) std::this_thread::yield();
}

void releasePooled(char* block, Index bytes) {
  ASAN_POISON_MEMORY_REGION(block, bytes);
  try {
    PagePool::instance().release(block, roomFor(bytes));
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the block is lost, and nothing else
  }
  hasReleased.store(true, std::memory_order_relaxed);
}

}  // namespace ndfold

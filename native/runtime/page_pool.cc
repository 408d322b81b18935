#include "runtime/page_pool.h"

#include <algorithm>
#include <atomic>
#include <bit>
#include <chrono>
#include <exception>
#include <map>
#include <mutex>
#include <set>
#include <span>
#include <thread>
#include <utility>
#include <vector>

#include "core/dtype.h"
#include "runtime/system.h"

#if defined(NDFOLD_SANITIZE)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(memory, bytes) static_cast<void>(0)
#define ASAN_UNPOISON_MEMORY_REGION(memory, bytes) static_cast<void>(0)
#endif

namespace ndfold {
namespace {

// A region is a multiple of this.
constexpr Index kRegionBytes = Index{256} << 20;
constexpr Index kMostEmptyRegions = 2;
constexpr Index kLine = 64;

// Large sizes are rounded, so that an array that grows a little fits where the last one was. There is one
// line more than is needed: the sanitizer then sees an overrun, and blocks whose size is a power of two do
// not all fall on the same cache sets.
Index roomFor(Index bytes) {
  const Index step = bytes < kHugePageBytes
                         ? kLine
                         : static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(bytes))) / 512;
  return ceilDiv(bytes, step) * step + kLine;
}

std::atomic<Index> limit{0};
std::atomic<Index> expectedBytes{0};
std::atomic<bool> isTakeImminent{false};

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
  Index lastUse = 0;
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
      if (!addRegion(ceilDiv(bytes + kLine, kRegionBytes) * kRegionBytes)) return nullptr;
      fit = gapsBySize_.lower_bound({bytes, nullptr});
    }
    char* block = bytes < kHugePageBytes ? fit->second : placeOnResidentPages(fit, bytes);
    // One block beyond the limit could have used all of the idle pages, so they should not lie by beside it.
    const Index newBytes = bytes > limit.load() ? missingBytes(block, bytes) : 0;
    cutFromGap(block, bytes);
    account(block, bytes, 1);
    expectedBytes.store(greater<Index>(0, expectedBytes.load() - bytes));
    isTakeImminent.store(false);
    keepWithin(lesser(mostIdleBytes(), idleBytes_ - newBytes));
    return block;
  }

  void release(char* block, Index bytes) {
    const std::lock_guard lock(mutex_);
    account(block, bytes, -1);
    const Extent freed{block, block + bytes};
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
    keepWithin(mostIdleBytes());
    // Pages that have been lent are a quarter slower to write again.
    if (idleBytes_ > limit.load() && !isTakeImminent.load()) lendPages(wholeHugePagesOf(freed));
    if (isEmpty(*std::prev(regions_.upper_bound(block)))) dropSpareRegion();
    startTrimmer();
  }

  void applyLimit() {
    const std::lock_guard lock(mutex_);
    expectedBytes.store(0);
    keepWithin(limit.load());
  }

  Index idleBytes() {
    const std::lock_guard lock(mutex_);
    return idleBytes_;
  }

 private:
  using Gaps = std::map<char*, Index>;
  using GapsBySize = std::set<std::pair<Index, char*>>;
  using Regions = std::map<char*, std::vector<Page>>;

  // The pages that an imminent block will take are not spare.
  static Index mostIdleBytes() {
    const Index expected = expectedBytes.load();
    return greater(limit.load() + (isTakeImminent.load() ? lesser(expected, limit.load()) : 0), expected);
  }

  static Extent wholeHugePagesOf(Extent memory) {
    return {memory.begin + (-reinterpret_cast<std::intptr_t>(memory.begin) & (kHugePageBytes - 1)),
            memory.end - (reinterpret_cast<std::intptr_t>(memory.end) & (kHugePageBytes - 1))};
  }

  bool addRegion(Index bytes) {
    std::vector<Page> pages(bytes / kHugePageBytes);
    char* region = reservePages(bytes);
    if (region == nullptr) return false;
    ASAN_POISON_MEMORY_REGION(region, bytes);
    regions_.emplace(region, std::move(pages));
    // A line is left out, so that the gaps of two regions never touch.
    addGap(region, bytes - kLine);
    return true;
  }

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

  void cutFromGap(char* block, Index bytes) {
    const auto gap = std::prev(gaps_.upper_bound(block));
    const Index before = block - gap->first;
    const Index after = gap->second - before - bytes;
    if (before > 0 && after > 0) addGap(block + bytes, after);
    if (before > 0) moveGap(gap, gap->first, before);
    else if (after > 0) moveGap(gap, block + bytes, after);
    else removeGap(gap);
  }

  [[nodiscard]] bool isEmpty(const Regions::value_type& region) const {
    const auto gap = gaps_.find(region.first);
    return gap != gaps_.end() && gap->second == std::ssize(region.second) * kHugePageBytes - kLine;
  }

  // Of too many empty regions, the one with the fewest pages goes.
  void dropSpareRegion() {
    Index count = 0;
    std::pair<Index, char*> fewest{kHighest<Index>, nullptr};
    for (const auto& region : regions_) {
      if (!isEmpty(region)) continue;
      ++count;
      fewest = std::min(fewest, {std::ranges::count(region.second, true, &Page::resident), region.first});
    }
    if (count <= kMostEmptyRegions) return;
    const auto [idlePages, start] = fewest;
    const Index bytes = std::ssize(regions_[start]) * kHugePageBytes;
    removeGap(gaps_.find(start));
    idleBytes_ -= idlePages * kHugePageBytes;
    regions_.erase(start);
    ASAN_UNPOISON_MEMORY_REGION(start, bytes);
    unreservePages({start, start + bytes});
  }

  [[nodiscard]] std::span<const Page> pagesOf(char* block, Index bytes) const {
    const auto& [region, pages] = *std::prev(regions_.upper_bound(block));
    return {pages.begin() + (block - region) / kHugePageBytes,
            pages.begin() + ceilDiv(block + bytes - region, kHugePageBytes)};
  }

  // Of the pages that the system would have to supply.
  [[nodiscard]] Index missingBytes(char* block, Index bytes) const {
    return std::ranges::count(pagesOf(block, bytes), false, &Page::resident) * kHugePageBytes;
  }

  // The best fit alone may lie on pages that have just gone back to the system, while others stay idle. A
  // loop would then wait for new pages on every turn.
  [[nodiscard]] char* placeOnResidentPages(GapsBySize::const_iterator fit, Index bytes) const {
    char* best = fit->second;
    Index fewest = missingBytes(best, bytes);
    for (; fit != gapsBySize_.end() && fewest > 0; ++fit) {
      const auto [size, gap] = *fit;
      const std::span<const Page> pages = pagesOf(gap, size);
      const Index lead = reinterpret_cast<std::intptr_t>(gap) & (kHugePageBytes - 1);
      for (Index i = 0; i < std::ssize(pages); ++i) {
        if (!pages[i].resident || (i > 0 && pages[i - 1].resident)) continue;
        char* block = gap + std::clamp<Index>(i * kHugePageBytes - lead, 0, size - bytes);
        const Index missing = missingBytes(block, bytes);
        if (missing >= fewest) continue;
        best = block;
        fewest = missing;
      }
    }
    return best;
  }

  // Adds a block to the use of its pages, or with a `sign` of -1 takes it away.
  void account(char* block, Index bytes, Index sign) {
    auto& [region, pages] = *std::prev(regions_.upper_bound(block));
    const Index start = block - region;
    ++uses_;
    for (Index at = start / kHugePageBytes * kHugePageBytes; at < start + bytes; at += kHugePageBytes) {
      Page& page = pages[at / kHugePageBytes];
      idleBytes_ -= page.isIdle() ? kHugePageBytes : 0;
      const Index share = lesser(start + bytes, at + kHugePageBytes) - greater(start, at);
      page = {page.usedBytes + sign * share, uses_, true, false};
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

  // The pages that have been idle longest go first.
  void keepWithin(Index most) {
    while (idleBytes_ > greater<Index>(most, 0)) {
      Index oldest = uses_;
      for (const auto& [region, pages] : regions_) {
        for (const Page& page : pages) oldest = page.isIdle() ? lesser(oldest, page.lastUse) : oldest;
      }
      returnPages([&](const Page& page) { return idleBytes_ > most && page.lastUse == oldest; });
    }
  }

  // False once no page is left to wait for.
  bool returnStalePages() {
    returnPages([](Page& page) { return std::exchange(page.stale, true); });
    // A slow collection may be under way, and is about to free pages for the next result.
    if (idleBytes_ == 0 && !isTakeImminent.load()) expectedBytes.store(0);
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
  Regions regions_;
  Gaps gaps_;
  GapsBySize gapsBySize_;
  Index idleBytes_ = 0;
  Index uses_ = 0;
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
  const Index room = bytes == 0 ? 0 : roomFor(bytes) + kHugePageBytes;
  expectedBytes.store(greater(room, expectedBytes.load()));
}

void prepareTake(Index bytes) {
  expectTake(bytes);
  isTakeImminent.store(bytes > 0);
}

void releasePooled(char* block, Index bytes) {
  ASAN_POISON_MEMORY_REGION(block, bytes);
  try {
    PagePool::instance().release(block, roomFor(bytes));
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the block is lost, and nothing else
  }
}

}  // namespace ndfold

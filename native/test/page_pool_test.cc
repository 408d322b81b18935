#include "runtime/page_pool.h"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <thread>
#include <vector>

#include "test/support.h"

namespace ndfold::test {

#if defined(__linux__)

TEST_CASE("pooled blocks never overlap, from any number of threads") {
  setSpareLimit(Index{48} << 20);
  std::atomic<int> faults{0};
  const auto churn = [&faults](int seed) {
    struct Block {
      char* data;
      Index bytes;
      char mark;
    };
    Random random(seed);
    std::vector<Block> held(40, Block{nullptr, 0, 0});
    for (int round = 0; round < 1500; ++round) {
      Block& block = held[round < 1460 ? between(random, 0, 39) : round - 1460];
      if (block.data != nullptr) {
        if (std::count(block.data, block.data + block.bytes, block.mark) != block.bytes) ++faults;
        releasePooled(block.data, block.bytes);
        block.data = nullptr;
      }
      if (round >= 1460) continue;
      block.bytes = between(random, 1, Index{1} << between(random, 1, 16));
      block.data = takePooled(block.bytes);
      block.mark = static_cast<char>(round + seed);
      if (reinterpret_cast<std::uintptr_t>(block.data) % 64 != 0) ++faults;
      std::memset(block.data, block.mark, block.bytes);
    }
  };
  std::thread other(churn, 100);
  churn(1);
  other.join();
  CHECK(faults.load() == 0);
}

TEST_CASE("freed neighbours join, and serve a block as large as all of them") {
  setSpareLimit(Index{48} << 20);
  constexpr Index kPart = Index{48} << 20;
  char* parts[4];
  for (char*& part : parts) part = takePooled(kPart);
  for (const int i : {1, 3, 0, 2}) releasePooled(parts[i], kPart);
  char* whole = takePooled(4 * kPart);
  CHECK(whole == parts[0]);
  releasePooled(whole, 4 * kPart);
  char* largest = takePooled(kLargestPooledBytes);
  REQUIRE(largest != nullptr);
  releasePooled(largest, kLargestPooledBytes);
  CHECK(takePooled(kLargestPooledBytes + 1) == nullptr);
  CHECK(idlePooledBytes() == spareLimit());
  setSpareLimit(0);
  CHECK(idlePooledBytes() == 0);
  CHECK(takePooled(1) == nullptr);
}

TEST_CASE("a block beyond the limit takes the idle pages, wherever they lie") {
  constexpr Index kLimit = Index{16} << 20;
  constexpr Index kLarge = 2 * kLimit;
  setSpareLimit(kLimit);
  char* first = takePooled(kLarge);
  char* fence = takePooled(kLarge);
  char* second = takePooled(kLarge);
  releasePooled(first, kLarge);
  setSpareLimit(0);
  setSpareLimit(kLimit);
  releasePooled(second, kLarge);
  CHECK(idlePooledBytes() == kLimit);
  // The gap that `first` left fits best, but has no pages.
  char* next = takePooled(kLarge);
  CHECK(next == second);
  CHECK(idlePooledBytes() == 0);
  releasePooled(next, kLarge);
  releasePooled(fence, kLarge);
  setSpareLimit(0);
}

#endif

}  // namespace ndfold::test

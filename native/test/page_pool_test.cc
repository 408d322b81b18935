#include "runtime/page_pool.h"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <functional>
#include <thread>
#include <vector>

#include "runtime/system.h"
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

TEST_CASE("a block takes the idle pages in the middle of a gap") {
  constexpr Index kPart = Index{16} << 20;
  setSpareLimit(2 * kPart);
  char* parts[4];
  for (char*& part : parts) part = takePooled(kPart);
  for (const int i : {0, 2}) releasePooled(parts[i], kPart);
  setSpareLimit(0);
  setSpareLimit(2 * kPart);
  releasePooled(parts[1], kPart);
  char* next = takePooled(kPart / 2);
  CHECK((next > parts[1] - kHugePageBytes && next + kPart / 2 <= parts[2]));
  releasePooled(next, kPart / 2);
  releasePooled(parts[3], kPart);
  setSpareLimit(0);
}

TEST_CASE("large blocks never overlap, however their gaps are split") {
  setSpareLimit(Index{24} << 20);
  Random random(7);
  std::vector<Extent> held(12);
  for (int round = 0; round < 4000; ++round) {
    Extent& block = held[between(random, 0, 11)];
    if (block.begin != nullptr) releasePooled(block.begin, block.end - block.begin);
    block = {};
    if (between(random, 0, 2) == 0) continue;
    const Index bytes = between(random, 1, Index{1} << between(random, 20, 25));
    char* begin = takePooled(bytes);
    REQUIRE(reinterpret_cast<std::uintptr_t>(begin) % 64 == 0);
    REQUIRE(std::ranges::none_of(held, [=](Extent other) {
      return std::less()(begin, other.end) && std::less()(other.begin, begin + bytes);
    }));
    block = {begin, begin + bytes};
  }
  for (const Extent block : held) {
    if (block.begin != nullptr) releasePooled(block.begin, block.end - block.begin);
  }
  setSpareLimit(0);
  CHECK(idlePooledBytes() == 0);
}

TEST_CASE("pages for a take that follows at once are kept beside the spare ones") {
  constexpr Index kPart = Index{8} << 20;
  setSpareLimit(2 * kPart);
  char* parts[3];
  for (char*& part : parts) part = takePooled(kPart);
  prepareTake(kPart);
  for (char* part : parts) releasePooled(part, kPart);
  CHECK(idlePooledBytes() >= 3 * kPart);
  char* small = takePooled(1);
  CHECK(idlePooledBytes() <= 2 * kPart);
  releasePooled(small, 1);
  setSpareLimit(0);
}

#endif

}  // namespace ndfold::test

#include "engine/search.h"

#include "engine/indices.h"
#include "engine/order.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// Needles often come in order. A block of them then lies between the places of its two ends, which
// leaves far fewer steps.
template <bool Right, class T>
void searchBlocks(Index* places, const T* needles, Index count, const T* sorted, Index length) {
  constexpr Index kBlock = 256;
  for (Index start = 0; start < count; start += kBlock) {
    checkInterrupt();
    const T* block = needles + start;
    const Index size = lesser(kBlock, count - start);
    bool ascending = size == kBlock;
    for (Index i = 1; i < size && ascending; ++i) ascending = goesAfter<true>(block[i], block[i - 1]);
    Index bounds[] = {0, length};
    if (ascending) {
      const T ends[] = {block[0], block[size - 1]};
      searchTogether<Right, 2>(bounds, ends, sorted, length);
    }
    searchAll<Right>(places + start, block, size, sorted + bounds[0], bounds[1] - bounds[0]);
    for (Index i = 0; i < size; ++i) places[start + i] += bounds[0];
  }
}

}  // namespace

void searchSorted(const View& out, const View& sorted, const View& needles, bool right) {
  const Index count = std::ssize(indicesOf(out));
  require(sorted.isRun() && needles.isRun() && needles.shape[0] == count && sorted.dtype == needles.dtype,
          "the arrays do not match");
  parallelRanges(count, threadsFor(count, 256), [&](Index begin, Index end) {
    withType(sorted.dtype, [&]<class T>(T) {
      (right ? searchBlocks<true, T> : searchBlocks<false, T>)(out.as<Index>() + begin,
                                                               needles.as<T>() + begin, end - begin,
                                                               sorted.as<T>(), sorted.shape[0]);
    });
  });
}

}  // namespace ndfold

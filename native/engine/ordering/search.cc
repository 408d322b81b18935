#include "engine/ordering/search.h"

#include "engine/indexing/indices.h"
#include "engine/ordering/order.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {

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

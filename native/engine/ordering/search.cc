#include "engine/ordering/search.h"

#include <algorithm>
#include <vector>

#include "drivers/lanes.h"
#include "engine/indexing/indices.h"
#include "engine/ordering/order.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// Walks both in step, with no branch on the data. `pass` learns whether it has gone past an element.
template <class T, class Pass, class Answer>
void merge(std::span<const T> sorted, Index next, const T* needles, Range rows, Pass pass, Answer answer) {
  const Index length = std::ssize(sorted);
  const Index end = rows.end();
  Index row = rows.start;
  while (row < end && next < length) {
    const auto passes = static_cast<Index>(sorted[next] <= needles[row]);
    pass(next, passes);
    answer(row, next);
    next += passes;
    row += 1 - passes;
  }
  for (; row < end; ++row) answer(row, next);
}

template <class T>
void findLatestOfAll(std::span<Index> out, std::span<const T> sorted, const T* needles) {
  parallelRanges(std::ssize(out), threadsFor(std::ssize(out), 64), [=](Index begin, Index end) {
    Index first = 0;
    if (begin < end) searchTogether<true, 1>(&first, needles + begin, sorted.data(), std::ssize(sorted));
    merge(
        sorted, first, needles, {begin, end - begin}, [](Index, Index) {},
        [to = out.data()](Index row, Index next) { to[row] = next - 1; });
  });
}

template <class T>
void findLatestByGroup(std::span<Index> out, std::span<const T> sorted, const T* needles, Index groups,
                       const std::uint32_t* sortedCodes, const std::uint32_t* needleCodes) {
  // One more entry takes the stores that do not count, and another answers for the rows of no group.
  std::vector<Index> memory(groups + 2, -1);
  Index* const latest = memory.data();
  const auto entryOf = [=](const std::uint32_t& code, Index last) {
    return latest + lesser<Index>(__atomic_load_n(&code, __ATOMIC_RELAXED), last);
  };
  merge(
      sorted, 0, needles, {0, std::ssize(out)},
      [=](Index next, Index passes) {
        Index* const entry = entryOf(sortedCodes[next], groups);
        entry[(latest + groups - entry) & (passes - 1)] = next;
      },
      [=, to = out.data()](Index row, Index) { to[row] = *entryOf(needleCodes[row], groups + 1); });
}

}  // namespace

void findLatest(const View& out, const View& sorted, const View& needles, Index groups,
                const std::optional<View>& sortedCodes, const std::optional<View>& needleCodes) {
  const Index count = std::ssize(indicesOf(out));
  const auto labels = [](const std::optional<View>& codes, const View& values) {
    return codes && codes->isRun() && codes->dtype == DType::kInt32 && codes->size() == values.size();
  };
  require(sorted.isRun() && needles.isRun() && needles.size() == count && sorted.dtype == needles.dtype &&
              sorted.dtype == widestOf(sorted.dtype) && groups >= 0 && groups <= sorted.size() &&
              (groups == 0 || (labels(sortedCodes, sorted) && labels(needleCodes, needles))),
          "the arrays do not match");
  withWidest(sorted.dtype, [&]<class T>(T) {
    const std::span places(out.as<Index>(), count);
    const std::span values(sorted.as<const T>(), sorted.size());
    if (!sortedCodes || !needleCodes || groups == 0) return findLatestOfAll(places, values, needles.as<T>());
    findLatestByGroup(places, values, needles.as<T>(), groups, sortedCodes->as<std::uint32_t>(),
                      needleCodes->as<std::uint32_t>());
  });
}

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

#include "engine/ordering/search.h"

#include <algorithm>

#include "drivers/lanes.h"
#include "engine/indexing/indices.h"
#include "engine/ordering/order.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

constexpr Index kSearchedTogether = 16;

// As searchTogether, but each needle has a stretch of its own, which is not empty.
template <class T>
void searchStretches(Index* places, const T* needles, const T* sorted, Index* firsts, Index* lengths) {
  for (Index longest = *std::max_element(lengths, lengths + kSearchedTogether); longest > 1; longest -= longest / 2) {
    for (Index i = 0; i < kSearchedTogether; ++i) {
      const Index half = lengths[i] >> 1;
      firsts[i] += half & -static_cast<Index>(sorted[firsts[i] + half] <= needles[i]);
      lengths[i] -= half;
    }
  }
  for (Index i = 0; i < kSearchedTogether; ++i) places[i] = sorted[firsts[i]] <= needles[i] ? firsts[i] : -1;
}

template <class T>
void findLatestOf(std::span<Index> out, std::span<const T> sorted, std::span<const Index> starts, const T* needles,
                  const std::uint32_t* groups) {
  for (Index row = 0; row < std::ssize(out);) {
    Index rows[kSearchedTogether];
    Index firsts[kSearchedTogether] = {};
    Index lengths[kSearchedTogether] = {};
    T wanted[kSearchedTogether] = {};
    Index count = 0;
    for (; count < kSearchedTogether && row < std::ssize(out); ++row) {
      const Index group = __atomic_load_n(groups + row, __ATOMIC_RELAXED);
      out[row] = -1;
      if (group + 1 >= std::ssize(starts)) continue;
      const Index first = readOnce(starts[group]);
      const Index end = readOnce(starts[group + 1]);
      require(first >= 0 && first < end && end <= std::ssize(sorted), "a group is out of range");
      rows[count] = row;
      firsts[count] = first;
      lengths[count] = end - first;
      wanted[count++] = needles[row];
    }
    if (count == 0) return;
    Index places[kSearchedTogether];
    searchStretches(places, wanted, sorted.data(), firsts, lengths);
    for (Index i = 0; i < count; ++i) out[rows[i]] = places[i];
  }
}

}  // namespace

void findLatest(const View& out, const View& sorted, const View& starts, const View& needles,
                const View& groups) {
  const Index count = std::ssize(indicesOf(out));
  require(sorted.isRun() && needles.isRun() && groups.isRun() && needles.size() == count &&
              groups.size() == count && groups.dtype == DType::kInt32 && sorted.dtype == needles.dtype &&
              sorted.dtype == widestOf(sorted.dtype),
          "the arrays do not match");
  parallelRanges(count, threadsFor(count, 256), [&](Index begin, Index end) {
    checkInterrupt();
    withWidest(sorted.dtype, [&]<class T>(T) {
      findLatestOf<T>(std::span(out.as<Index>() + begin, end - begin), std::span(sorted.as<const T>(), sorted.size()),
                      indicesOf(starts), needles.as<T>() + begin, groups.as<std::uint32_t>() + begin);
    });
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

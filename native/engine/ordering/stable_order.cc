// A key's leading bits and its position are packed into one word, so that sorting bare words is stable.
// Positions whose leading bits tie are then sorted again among themselves.
#include "engine/ordering/stable_order.h"

#include <algorithm>
#include <bit>
#include <mutex>
#include <vector>

#include "core/order_key.h"
#include "drivers/lanes.h"
#include "engine/ordering/order.h"
#include "engine/ordering/quicksort.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

using Word = std::uint64_t;

int widthOf(Word value) { return 64 - std::countl_zero(value); }

template <class T>
class Orderer {
 public:
  Orderer(const T* values, Index count, bool descending)
      : values_(values), flip_(descending ? ~Word{0} : 0), positionBits_(widthOf(count)) {}

  // `words` holds ascending positions, whose keys lie within `known`.
  struct Bounds {
    Word low;
    Word high;
  };
  void sort(Word* words, Index count, Bounds known, int threads) const {
    if (count <= kFew) return insertAll(words, count);
    const Bounds bounds = boundsOf(words, count, known, threads);
    if (bounds.low >= bounds.high) return;
    const Word range = bounds.high - bounds.low;
    const int shift = greater(0, widthOf(range) + positionBits_ - kWordBits);
    parallelRanges(count, threads, [=, *this](Index begin, Index end) {
      // The bound holds even if another thread is changing the values.
      for (Index i = begin; i < end; ++i)
        words[i] |= kTag | (lesser(keyAt(words[i]) - bounds.low, range) >> shift << positionBits_);
    });
    if (range < kMostCounted && count > 8 * static_cast<Index>(range) && count > kLongestNetwork)
      return dealByKey(words, count, range);
    sortKeys(reinterpret_cast<double*>(words), count, threads);

    if (threads <= 1) return settleTies(words, count, bounds.low, shift);
    std::vector<Index> edges(Index{8} * threads + 1, 0);
    for (Index part = 1, parts = std::ssize(edges) - 1; part <= parts; ++part) {
      const Word last = words[greater<Index>(1, count * part / parts) - 1] | positionMask();
      edges[part] = std::upper_bound(words, words + count, last) - words;
    }
    parallelTasks(std::ssize(edges) - 1, threads, [&](Index part) {
      settleTies(words + edges[part], edges[part + 1] - edges[part], bounds.low, shift);
    });
  }

 private:
  static constexpr Index kFew = 6;
  static constexpr Word kMostCounted = 2048;
  // With the tag, a word is a normal, positive double, and doubles are the quickest keys to compare.
  static constexpr int kWordBits = 61;
  static constexpr Word kTag = Word{1} << kWordBits;

  [[nodiscard]] Word positionMask() const { return (Word{1} << positionBits_) - 1; }

  [[nodiscard]] NDFOLD_INLINE Word keyAt(Word position) const {
    const T value = values_[position];
    if constexpr (kIsFloat<T>) {
      if (__builtin_isnan(value)) return OrderKey<T>::of(value);
    }
    return OrderKey<T>::comparable(value) ^ flip_;
  }

  void insertAll(Word* words, Index count) const {
    for (Index i = 1; i < count; ++i) {
      const Word position = words[i];
      const Word key = keyAt(position);
      Index place = i;
      for (; place > 0 && key < keyAt(words[place - 1]); --place) words[place] = words[place - 1];
      words[place] = position;
    }
  }

  // Empty if the keys are in order already.
  Bounds boundsOf(const Word* words, Index count, Bounds known, int threads) const {
    Index ordered = 1;
    while (ordered < count && keyAt(words[ordered - 1]) <= keyAt(words[ordered])) ++ordered;
    if (ordered == count) return {0, 0};
    Bounds all{~Word{0}, 0};
    std::mutex mutex;
    parallelRanges(count, threads, [&](Index begin, Index end) {
      Bounds mine{~Word{0}, 0};
      for (Index i = begin; i < end; ++i) {
        const Word key = keyAt(words[i]);
        mine = {lesser(mine.low, key), greater(mine.high, key)};
      }
      const std::scoped_lock lock(mutex);
      all = {lesser(all.low, mine.low), greater(all.high, mine.high)};
    });
    return {greater(all.low, known.low), lesser(all.high, known.high)};
  }

  void dealByKey(Word* words, Index count, Word range) const {
    Scratch memory;
    auto* dealt = memory.items<Word>(count);
    std::vector<Index> next(range + 2, 0);
    const auto keyOf = [bits = positionBits_](Word word) { return (word ^ kTag) >> bits; };
    for (Index i = 0; i < count; ++i) ++next[keyOf(words[i]) + 1];
    for (Word key = 1; key <= range; ++key) next[key] += next[key - 1];
    for (Index i = 0; i < count; ++i) dealt[next[keyOf(words[i])]++] = words[i] & positionMask();
    std::copy_n(dealt, count, words);
  }

  void settleTies(Word* words, Index count, Word low, int shift) const {
    const Word mask = positionMask();
    for (Index start = 0, end = 0; start < count; start = end) {
      const Word leading = words[start] & ~mask;
      for (; end < count && (words[end] & ~mask) == leading; ++end) words[end] &= mask;
      if (end - start < 2 || shift == 0) continue;
      const Word least = low + ((leading ^ kTag) >> positionBits_ << shift);
      sort(words + start, end - start, {least, least + lesser((Word{1} << shift) - 1, ~least)}, 1);
    }
  }

  const T* values_;
  Word flip_;
  int positionBits_;
};

}  // namespace

template <class T>
void stableOrder(Index* order, const T* values, Index count, bool descending, int threads) {
  parallelRanges(count, threads, [=](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) order[i] = i;
  });
  Orderer<T>(values, count, descending).sort(reinterpret_cast<Word*>(order), count, {0, ~Word{0}}, threads);
}

template void stableOrder(Index*, const double*, Index, bool, int);
template void stableOrder(Index*, const std::int64_t*, Index, bool, int);
template void stableOrder(Index*, const std::uint64_t*, Index, bool, int);

void argsort(Index axis, bool descending, const View& out, const View& values) {
  require(out.hasShapeOf(values), "the arrays do not match");
  forEachLane({out, values, axisBit(axis, values), {}, widestOf(values.dtype), DType::kInt64, 128},
              [&](const Lane& lane) {
                withWidest(values.dtype, [&]<class T>(T) {
                  stableOrder(static_cast<Index*>(lane.out), static_cast<const T*>(lane.values), lane.length,
                              descending, lane.threads);
                });
              });
}

}  // namespace ndfold

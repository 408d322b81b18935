#pragma once

#include "core/dtype.h"
#include "runtime/interrupt.h"

namespace ndfold {

// Whether `needle` belongs after `element`, with NaN last.
template <bool Right, class T>
NDFOLD_INLINE bool goesAfter(T needle, T element) {
  if constexpr (kIsBool<T>) return goesAfter<Right>(needle != T{}, element != T{});
  else if constexpr (kIsFloat<T>) {
    const bool needleIsNan = __builtin_isnan(needle);
    return Right ? (element <= needle) | needleIsNan : !(element >= needle) & !__builtin_isnan(element);
  } else return Right ? element <= needle : element < needle;
}

// Binary searches with no branch on the data. Several run in step, so their cache misses overlap.
template <bool Right, int Count, class T>
NDFOLD_INLINE void searchTogether(Index* places, const T* needles, const T* sorted, Index length) {
  Index found[Count] = {};
  for (Index left = length; left > 0; left /= 2) {
    const Index skipped = left - left / 2;
    for (int i = 0; i < Count; ++i) {
      found[i] += skipped & -static_cast<Index>(goesAfter<Right>(needles[i], sorted[found[i] + skipped - 1]));
    }
  }
  for (int i = 0; i < Count; ++i) places[i] = found[i];
}

template <bool Right, class T>
void searchAll(Index* places, const T* needles, Index count, const T* sorted, Index length) {
  constexpr int kTogether = 16;
  Index i = 0;
  for (; i + kTogether <= count; i += kTogether)
    searchTogether<Right, kTogether>(places + i, needles + i, sorted, length);
  for (; i < count; ++i) searchTogether<Right, 1>(places + i, needles + i, sorted, length);
}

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

}  // namespace ndfold

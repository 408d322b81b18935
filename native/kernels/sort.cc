// A bitonic sorting network on vectors. Every comparison puts the lesser key first, so keys past the end
// count as the greatest and are never touched: the work follows the count, not the next power of two.
#include "kernels/selectors.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <int Lanes, int Partner>
constexpr int pickOrdered(int lane) {
  return lane < (lane ^ Partner) ? lane : Lanes + lane;
}

template <int Lanes, int Gap, int Upper>
constexpr int pickExchanged(int lane) {
  return (lane & ~Gap) + Upper * Gap + ((lane & Gap) != 0 ? Lanes : 0);
}

template <class Key>
class Network {
 public:
  NDFOLD_INTERLEAVED static void sort(void* keys, Index count) {
    V vectors[kLongestNetwork / kLanes];
    const Index used = ceilDiv(count, kBlock * kLanes) * kBlock;
    for (Index i = used - kBlock; i < used; ++i) vectors[i] = simd::splat<V>(kHighest<Key>);
    __builtin_memcpy(vectors, keys, count * sizeof(Key));
    forEachBlock<sortBlock>(vectors, used);
    for (Index half = kBlock; half < used; half *= 2) {
      for (Index start = 0; start + half < used; start += 2 * half)
        merge(vectors + start, half, lesser(2 * half, used - start));
      const Index unmerged = used % (2 * half) <= half ? used % (2 * half) : 0;
      forEachBlock<settleBlock>(vectors, used - unmerged);
    }
    __builtin_memcpy(keys, vectors, count * sizeof(Key));
  }

 private:
  using V = simd::Vec<Key>;
  static constexpr int kLanes = simd::kLanes<Key>;
  // Vectors that stay in registers for the last steps of a merge.
  static constexpr Index kBlock = 4;

  static NDFOLD_INLINE void order(V& low, V& high) {
    const V a = low;
    const V b = high;
    low = a < b ? a : b;
    // A second comparison lets each choice be one instruction, where there is a minimum and a maximum.
    if constexpr (kIsFloat<Key>) high = a > b ? a : b;
    else high = a < b ? b : a;
  }

  // Compares each key with its mirror image. `high` is left reversed, which later steps do not mind.
  static NDFOLD_INLINE void orderMirrored(V& low, V& high) {
    high = simd::swapLanes<Key, kLanes - 1>(high);
    order(low, high);
  }

  template <int Partner>
  static NDFOLD_INLINE V orderLanes(V low) {
    V high = simd::swapLanes<Key, Partner>(low);
    order(low, high);
    return simd::shuffle<Key, pickOrdered<kLanes, Partner>>(low, high);
  }

  template <int Gap>
  static NDFOLD_INLINE V settleLanes(V keys) {
    if constexpr (Gap == 0) return keys;
    else return settleLanes<Gap / 2>(orderLanes<Gap>(keys));
  }

  template <int Size>
  static NDFOLD_INLINE V sortLanes(V keys) {
    if constexpr (Size > kLanes) return keys;
    else return sortLanes<2 * Size>(settleLanes<Size / 4>(orderLanes<Size - 1>(keys)));
  }

  // Afterwards, keys that were `Gap` lanes apart in either vector face each other across the two.
  template <int Gap>
  static NDFOLD_INLINE void exchange(V& a, V& b) {
    const V lower = simd::shuffle<Key, pickExchanged<kLanes, Gap, 0>>(a, b);
    b = simd::shuffle<Key, pickExchanged<kLanes, Gap, 1>>(a, b);
    a = lower;
  }

  // settleLanes for two vectors at once, in which no comparison is made twice.
  template <int Gap = kLanes / 2>
  static NDFOLD_INLINE void settleBoth(V& a, V& b) {
    if constexpr (Gap == 0) {
      const V first = simd::zip<Key, 0>(a, b);
      b = simd::zip<Key, 1>(a, b);
      a = first;
    } else {
      exchange<Gap>(a, b);
      order(a, b);
      settleBoth<Gap / 2>(a, b);
    }
  }

  static NDFOLD_INLINE void settlePairs(V* block, V a, V b, V c, V d) {
    order(a, b);
    order(c, d);
    settleBoth(a, b);
    settleBoth(c, d);
    block[0] = a;
    block[1] = b;
    block[2] = c;
    block[3] = d;
  }

  // Sorts each vector by itself. Fours are sorted down the columns, which takes no shuffle, and transposed.
  static NDFOLD_INLINE void sortVectors(V (&keys)[kBlock]) {
    if constexpr (kLanes >= 4) {
      order(keys[0], keys[1]);
      order(keys[2], keys[3]);
      order(keys[0], keys[2]);
      order(keys[1], keys[3]);
      order(keys[1], keys[2]);
      exchange<1>(keys[0], keys[1]);
      exchange<1>(keys[2], keys[3]);
      exchange<2>(keys[0], keys[2]);
      exchange<2>(keys[1], keys[3]);
    }
#pragma GCC unroll 4
    for (V& vector : keys) vector = sortLanes<(kLanes >= 4 ? 8 : 2)>(vector);
  }

  static NDFOLD_INLINE void sortBlock(V* block) {
    V keys[] = {block[0], block[1], block[2], block[3]};
    sortVectors(keys);
    orderMirrored(keys[0], keys[1]);
    orderMirrored(keys[2], keys[3]);
    settleBoth(keys[0], keys[1]);
    settleBoth(keys[2], keys[3]);
    orderMirrored(keys[0], keys[3]);
    orderMirrored(keys[1], keys[2]);
    settlePairs(block, keys[0], keys[1], keys[2], keys[3]);
  }

  static NDFOLD_INLINE void settleBlock(V* block) {
    V keys[] = {block[0], block[1], block[2], block[3]};
    order(keys[0], keys[2]);
    order(keys[1], keys[3]);
    settlePairs(block, keys[0], keys[1], keys[2], keys[3]);
  }

  // One block alone would leave the core waiting for each step's result.
  template <void (*Work)(V*)>
  static NDFOLD_INLINE void forEachBlock(V* vectors, Index count) {
    Index i = 0;
    for (; i + 2 * kBlock <= count; i += 2 * kBlock) {
      Work(vectors + i);
      Work(vectors + i + kBlock);
    }
    if (i < count) Work(vectors + i);
  }

  // Joins the first `half` vectors and the rest, each already sorted. Each block is left for settleBlock.
  static NDFOLD_INLINE void merge(V* vectors, Index half, Index count) {
    for (Index i = half; i < count; ++i) orderMirrored(vectors[2 * half - 1 - i], vectors[i]);
    for (Index gap = half / 2; gap >= kBlock; gap /= 2) {
      for (Index start = gap; start < count; start += 2 * gap) {
        for (Index i = start; i < lesser(start + gap, count); i += kBlock) {
#pragma GCC unroll 4
          for (Index k = 0; k < kBlock; ++k) order(vectors[i + k - gap], vectors[i + k]);
        }
      }
    }
  }
};

}  // namespace

NetworkFn selectNetwork(DType key) {
  if (key == DType::kFloat64) return Network<double>::sort;
  return key == DType::kInt64 ? Network<std::int64_t>::sort : Network<std::int32_t>::sort;
}

}  // namespace ndfold::NDFOLD_ISA

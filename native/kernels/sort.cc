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

template <class Key>
class Network {
 public:
  static void sort(void* to, const void* from, Index count) {
    V vectors[kLongestNetwork / kLanes];
    const Index used = ceilDiv(count, kBlock * kLanes) * kBlock;
    for (Index i = used - kBlock; i < used; ++i) vectors[i] = simd::splat<V>(kHighest<Key>);
    __builtin_memcpy(vectors, from, count * sizeof(Key));
    for (Index i = 0; i < used; i += kBlock) sortBlock(vectors + i);
    for (Index half = kBlock; half < used; half *= 2) {
      for (Index start = 0; start + half < used; start += 2 * half)
        merge(vectors + start, half, lesser(2 * half, used - start));
    }
    __builtin_memcpy(to, vectors, count * sizeof(Key));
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
    high = a < b ? b : a;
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

  template <int Gap = kLanes / 2>
  static NDFOLD_INLINE V settleLanes(V keys) {
    if constexpr (Gap == 0) return keys;
    else return settleLanes<Gap / 2>(orderLanes<Gap>(keys));
  }

  template <int Size = 2>
  static NDFOLD_INLINE V sortLanes(V keys) {
    if constexpr (Size > kLanes) return keys;
    else return sortLanes<2 * Size>(settleLanes<Size / 4>(orderLanes<Size - 1>(keys)));
  }

  static NDFOLD_INLINE void settlePairs(V* block, V a, V b, V c, V d) {
    order(a, b);
    order(c, d);
    block[0] = settleLanes(a);
    block[1] = settleLanes(b);
    block[2] = settleLanes(c);
    block[3] = settleLanes(d);
  }

  static NDFOLD_INLINE void sortBlock(V* block) {
    V keys[] = {sortLanes(block[0]), sortLanes(block[1]), sortLanes(block[2]), sortLanes(block[3])};
    orderMirrored(keys[0], keys[1]);
    orderMirrored(keys[2], keys[3]);
#pragma GCC unroll 4
    for (V& vector : keys) vector = settleLanes(vector);
    orderMirrored(keys[0], keys[3]);
    orderMirrored(keys[1], keys[2]);
    settlePairs(block, keys[0], keys[1], keys[2], keys[3]);
  }

  // Joins the first `half` vectors and the rest, each already sorted.
  static NDFOLD_INLINE void merge(V* vectors, Index half, Index count) {
    for (Index i = half; i < count; ++i) orderMirrored(vectors[2 * half - 1 - i], vectors[i]);
    for (Index gap = half / 2; gap >= kBlock; gap /= 2) {
      for (Index start = gap; start < count; start += 2 * gap) {
        for (Index i = start; i < lesser(start + gap, count); ++i) order(vectors[i - gap], vectors[i]);
      }
    }
    for (Index i = 0; i < count; i += kBlock) {
      V keys[] = {vectors[i], vectors[i + 1], vectors[i + 2], vectors[i + 3]};
      order(keys[0], keys[2]);
      order(keys[1], keys[3]);
      settlePairs(vectors + i, keys[0], keys[1], keys[2], keys[3]);
    }
  }
};

}  // namespace

NetworkFn selectNetwork(Index keyBytes) {
  // With fewer than eight lanes, or with few distinct keys, dealing them into buckets is quicker.
  if constexpr (simd::kLanes<std::uint64_t> >= 8) {
    if (keyBytes == 8) return Network<std::uint64_t>::sort;
  }
  if constexpr (simd::kLanes<std::uint32_t> >= 8) {
    if (keyBytes == 4) return Network<std::uint32_t>::sort;
  }
  return nullptr;
}

}  // namespace ndfold::NDFOLD_ISA

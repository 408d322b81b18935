#pragma once

// The vector type of the instruction set being compiled. The build defines NDFOLD_ISA, which names
// the namespace, and passes that set's compiler flags.

#include <utility>

#include "core/dtype.h"

// Put before a loop whose output is either apart from its inputs or exactly on one of them.
#if defined(__clang__)
// It is a permission, not a demand: loops over 128-bit totals cannot take it up.
#pragma clang diagnostic ignored "-Wpass-failed"
#define NDFOLD_INDEPENDENT_ITERATIONS _Pragma("clang loop vectorize(assume_safety)")
#else
#define NDFOLD_INDEPENDENT_ITERATIONS _Pragma("GCC ivdep")
#endif

// Put before a function whose work is a few long chains of steps. GCC mixes their steps only if asked, and
// before version 12 asking would also bring back fused rounding.
#if !defined(__clang__) && __GNUC__ >= 12
#define NDFOLD_INTERLEAVED __attribute__((noinline, optimize("schedule-insns")))
#else
#define NDFOLD_INTERLEAVED __attribute__((noinline))
#endif

namespace ndfold::NDFOLD_ISA::simd {

#if defined(__AVX512F__)
inline constexpr int kBytes = 64;
#elif defined(__AVX2__)
inline constexpr int kBytes = 32;
#else
inline constexpr int kBytes = 16;  // SSE2 and NEON
#endif

template <class T>
inline constexpr int kLanes = kBytes / static_cast<int>(sizeof(T));

template <class T, int N>
struct VecOf {
  // GCC drops the attribute from an alias declaration of a dependent type.
  typedef T Type __attribute__((vector_size(N * sizeof(T))));  // NOLINT(modernize-use-using)
};
template <class T>
struct VecOf<T, 1> {
  using Type = T;
};

// N lanes of T, with C++'s operators. One lane is plain T, so a loop's tail can share its code.
template <class T, int N = kLanes<T>>
using Vec = typename VecOf<T, N>::Type;

// Unsigned integers with the size and lanes of V, a scalar or vector of T.
template <class T, class V>
using LaneBits = Vec<BitsOf<T>, sizeof(V) / sizeof(T)>;

// Loads and stores need no alignment.
template <class V>
NDFOLD_INLINE V load(const void* from) {
  V value;
  __builtin_memcpy(&value, from, sizeof value);
  return value;
}

template <class V>
NDFOLD_INLINE void store(void* to, V value) {
  __builtin_memcpy(to, &value, sizeof value);
}

template <class V, class T>
NDFOLD_INLINE V splat(T value) {
  return value - V{};  // Unlike adding zero, this keeps -0.
}

// Lane i of the result is lane Pick(i) of a followed by b.
template <class T, int (*Pick)(int), class V>
NDFOLD_INLINE V shuffle(V a, V b) {
  return [&]<int... Lane>(std::integer_sequence<int, Lane...>) __attribute__((always_inline)) {
#if defined(__clang__)
    return __builtin_shufflevector(a, b, Pick(Lane)...);
#else
    return __builtin_shuffle(a, b, LaneBits<T, V>{std::integral_constant<BitsOf<T>, Pick(Lane)>::value...});
#endif
  }(std::make_integer_sequence<int, sizeof(V) / sizeof(T)>{});
}

template <int Distance>
constexpr int pickPartner(int lane) {
  return lane ^ Distance;
}

// Exchanges each lane with the one `Distance` away, a power of two.
template <class T, int Distance, class V>
NDFOLD_INLINE V swapLanes(V value) {
  return shuffle<T, pickPartner<Distance>>(value, value);
}

template <int N, int Distance, bool High>
constexpr int pickBlocks(int lane) {
  return ((lane & Distance) != 0 ? N + lane - Distance : lane) + (High ? Distance : 0);
}

// In blocks of `Distance` doubles, exchanges the odd ones of `a` with the even ones of `b`: a step of a
// transpose.
template <int Distance, class V>
NDFOLD_INLINE void swapBlocks(V& a, V& b) {
  constexpr int kCount = sizeof(V) / sizeof(double);
  const V low = shuffle<double, pickBlocks<kCount, Distance, false>>(a, b);
  b = shuffle<double, pickBlocks<kCount, Distance, true>>(a, b);
  a = low;
}

// A vector of two lanes is just `low`.
template <class V>
NDFOLD_INLINE V joinHalves(Vec<double, 2> low, Vec<double, 2> high) {
  if constexpr (sizeof(V) == sizeof low) {
    return low;
  } else {
#if defined(__clang__) || __GNUC__ >= 12
    return __builtin_shufflevector(low, high, 0, 1, 2, 3);
#else
    return V{low[0], low[1], high[0], high[1]};
#endif
  }
}

// The other way.
template <class V>
NDFOLD_INLINE void storeHalves(void* low, void* high, V value) {
  store(low, Vec<double, 2>{value[0], value[1]});
#if defined(__AVX2__)
  // GCC would move it across the vector first.
  store(high, __builtin_ia32_vextractf128_pd256(value, 1));
#else
  static_cast<void>(high);
#endif
}

// Of a comparison of 32-bit lanes: four, or with AVX eight.
template <class V>
NDFOLD_INLINE bool isAnyLaneSet(V flags) {
#if defined(__x86_64__)
  if constexpr (sizeof flags == 32) return __builtin_ia32_movmskps256(bitCast<Vec<float, 8>>(flags)) != 0;
  else return __builtin_ia32_movmskps(bitCast<Vec<float, 4>>(flags)) != 0;
#else
  const auto words = bitCast<Vec<std::uint64_t, 2>>(flags);
  return (words[0] | words[1]) != 0;
#endif
}

template <int N, int Half>
constexpr int pickZipped(int lane) {
  return Half * N / 2 + lane / 2 + lane % 2 * N;
}

// Interleaves the low (Half = 0) or high (Half = 1) halves of a and b.
template <class T, int Half, class V>
NDFOLD_INLINE V zip(V a, V b) {
  return shuffle<T, pickZipped<sizeof(V) / sizeof(T), Half>>(a, b);
}

template <int N, int Distance>
constexpr int pickShifted(int lane) {
  return lane < Distance ? lane : N + lane - Distance;
}

// Each integer lane becomes the total of itself and all lanes before it.
template <class T, int Distance = 1, class V>
NDFOLD_INLINE V prefixSums(V value) {
  constexpr int kCount = sizeof(V) / sizeof(T);
  if constexpr (Distance == kCount) return value;
  else return prefixSums<T, 2 * Distance>(value + shuffle<T, pickShifted<kCount, Distance>>(V{}, value));
}

template <int N>
constexpr int pickLast(int /*lane*/) {
  return N - 1;
}

template <class T, class V>
NDFOLD_INLINE V splatLast(V value) {
  return shuffle<T, pickLast<sizeof(V) / sizeof(T)>>(value, value);
}

template <int Odd>
constexpr int pickAlternate(int lane) {
  return 2 * lane + Odd;
}

// Lane i of the result is the sum of lanes 2i and 2i + 1 of a followed by b.
template <class T, class V>
NDFOLD_INLINE V addNeighbours(V a, V b) {
  return shuffle<T, pickAlternate<0>>(a, b) + shuffle<T, pickAlternate<1>>(a, b);
}

// Combines all lanes as a balanced tree, neighbours first.
template <class T, int Distance = 1, class V, class Combine>
NDFOLD_INLINE T joinLanes(V value, Combine combine) {
  if constexpr (Distance * sizeof(T) == sizeof(V)) {
    return value[0];
  } else {
    return joinLanes<T, 2 * Distance>(combine(value, swapLanes<T, Distance>(value)), combine);
  }
}

template <class T>
using Widened = std::conditional_t<std::is_signed_v<T>, std::make_signed_t<UnsignedOfSize<2 * sizeof(T)>>,
                                   UnsignedOfSize<2 * sizeof(T)>>;

// Adds neighbouring integer lanes into lanes twice as wide, with shifts instead of shuffles.
template <class T>
NDFOLD_INLINE Vec<Widened<T>> addPairs(Vec<T> value) {
  using Wide = Vec<Widened<T>>;
  using Bits = LaneBits<Widened<T>, Wide>;
  constexpr int kShift = 8 * sizeof(T);
  return (bitCast<Wide>(bitCast<Bits>(value) << kShift) >> kShift) + (bitCast<Wide>(value) >> kShift);
}

// A hint, so the address may lie outside the array; it is formed as an integer for that reason.
// With a `Locality` of 2, the line stops at the level 2 cache, which can wait for many more at once.
template <int Locality = 3>
NDFOLD_INLINE void prefetch(const void* base, Index bytesAhead) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  __builtin_prefetch(reinterpret_cast<const void*>(reinterpret_cast<std::uintptr_t>(base) + bytesAhead), 0,
                     Locality);
}

// A tile is read in one burst and then worked on in cache, which stalls the hardware's prefetcher.
// Loops that read tiles go in stretches of about this size, and ask for a later one before each.
inline constexpr Index kStretchBytes = 1024;

// A run of no more elements is a small array or a block of a chain, and so most likely in the cache.
inline constexpr Index kLongestCached = 1024;

// A run of more elements is no tile. There the hardware keeps up with the reads, and the writes need help.
inline constexpr Index kLongestTile = 8192;

template <Index Bytes>
NDFOLD_INLINE void prefetchAhead(const void* stretch) {
#pragma GCC unroll 16
  for (Index line = 0; line < Bytes; line += 64) prefetch(stretch, 4 * Bytes + line);
}

}  // namespace ndfold::NDFOLD_ISA::simd

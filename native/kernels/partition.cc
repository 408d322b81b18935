// Splitting keys around a pivot, and turning elements into keys.
#if defined(__AVX2__)
#include <immintrin.h>
#endif

#include "kernels/selectors.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {
namespace {

#if defined(__AVX2__)
// At most eight lanes, so that a table can hold every way to arrange them.
template <class Key>
inline constexpr int kWidth = lesser(simd::kLanes<Key>, 8);

// For each set of lanes, the order that puts those first. A lane is `Words` words.
template <int Lanes, int Words>
struct Arrangements {
  using Word = std::conditional_t<Lanes == 4, std::int32_t, std::uint8_t>;
  alignas(64) Word orders[1 << Lanes][8] = {};

  constexpr Arrangements() {
    for (int chosen = 0; chosen < 1 << Lanes; ++chosen) {
      int next = 0;
      for (int wanted = 1; wanted >= 0; --wanted) {
        for (int word = 0; word < Lanes * Words; ++word) {
          if (((chosen >> (word / Words)) & 1) == wanted) orders[chosen][next++] = static_cast<Word>(word);
        }
      }
    }
  }
};
constexpr Arrangements<8, 1> kOfEight;
[[maybe_unused]] constexpr Arrangements<4, 2> kOfFour;

// NOLINTBEGIN(portability-simd-intrinsics): vector extensions have neither of these
template <class Mask>
NDFOLD_INLINE unsigned lanesSet(Mask mask) {
  if constexpr (sizeof mask[0] == 4) return _mm256_movemask_ps(bitCast<__m256>(mask));
#if defined(__AVX512F__)
  else return _mm512_movepi64_mask(bitCast<__m512i>(mask));
#else
  else return _mm256_movemask_pd(bitCast<__m256d>(mask));
#endif
}

template <class V>
NDFOLD_INLINE V chosenFirst(V keys, unsigned chosen) {
  const auto bytes = [=] { return _mm_cvtsi64_si128(simd::load<std::int64_t>(kOfEight.orders[chosen])); };
  if constexpr (sizeof keys[0] == 4)
    return bitCast<V>(_mm256_permutevar8x32_epi32(bitCast<__m256i>(keys), _mm256_cvtepu8_epi32(bytes())));
#if defined(__AVX512F__)
  else
    return bitCast<V>(_mm512_maskz_permutexvar_epi64(0xFF, _mm512_maskz_cvtepu8_epi64(0xFF, bytes()),
                                                     bitCast<__m512i>(keys)));
#else
  else
    return bitCast<V>(
        _mm256_permutevar8x32_epi32(bitCast<__m256i>(keys), simd::load<__m256i>(kOfFour.orders[chosen])));
#endif
}
// NOLINTEND(portability-simd-intrinsics)
#else
template <class Key>
inline constexpr int kWidth = 1;

NDFOLD_INLINE unsigned lanesSet(bool mask) { return mask ? 1 : 0; }

template <class V>
NDFOLD_INLINE V chosenFirst(V keys, unsigned /*chosen*/) {
  return keys;
}
#endif

NDFOLD_INLINE Index countOf(unsigned lanes) {
#if defined(__AVX2__)
  return __builtin_popcount(lanes);
#else
  return lanes;
#endif
}

// Keys are written at both ends, into room that is made by holding some aside until the last.
template <class Key, bool OrEqual>
Index partitionAround(Key* keys, Index count, Key pivot) {
  constexpr Index kLanes = kWidth<Key>;
  constexpr Index kGroup = 8;
  constexpr Index kStep = kGroup * kLanes;
  using V = simd::Vec<Key, kLanes>;
  const V pivots = simd::splat<V>(pivot);
  Key* low = keys;
  Key* high = keys + count;
  const auto deal = [&](V vector) __attribute__((always_inline)) {
    const unsigned chosen = lanesSet(OrEqual ? vector <= pivots : vector < pivots);
    const V arranged = chosenFirst(vector, chosen);
    simd::store(low, arranged);
    simd::store(high - kLanes, arranged);
    low += countOf(chosen);
    high += countOf(chosen) - kLanes;
  };

  Key held[3 * kStep];
  const Index heldCount = count < 3 * kStep ? count : 2 * kStep + count % kStep;
  const Index fromEnd = count < 3 * kStep ? 0 : kStep;
  const Key* front = keys + heldCount - fromEnd;
  const Key* back = keys + count - fromEnd;
  __builtin_memcpy(held, back, fromEnd * sizeof(Key));
  __builtin_memcpy(held + fromEnd, keys, (heldCount - fromEnd) * sizeof(Key));
  while (front < back) {
    const Index fromFront = front - low <= high - back ? kStep : 0;
    back -= kStep - fromFront;
    const Key* next = fromFront != 0 ? front : back;
    front += fromFront;
    V vectors[kGroup];
#pragma GCC unroll 8
    for (Index i = 0; i < kGroup; ++i) vectors[i] = simd::load<V>(next + i * kLanes);
#pragma GCC unroll 8
    for (const V vector : vectors) deal(vector);
  }
  // The odd ones first, so that the room left is whole vectors.
  Index at = 0;
  for (; at < heldCount % kLanes; ++at) {
    const Index goesLow = (OrEqual ? held[at] <= pivot : held[at] < pivot) ? 1 : 0;
    *low = high[-1] = held[at];
    low += goesLow;
    high += goesLow - 1;
  }
  for (; at < heldCount; at += kLanes) deal(simd::load<V>(held + at));
  return low - keys;
}

template <class Key>
Index partition(void* keys, Index count, const void* pivot, bool orEqual) {
  return (orEqual ? partitionAround<Key, true> : partitionAround<Key, false>)(static_cast<Key*>(keys), count,
                                                                              simd::load<Key>(pivot));
}

template <class V>
NDFOLD_INLINE void siftVector(V values, Bracket& bracket, double* inside, Index& found) {
  const V low = simd::splat<V>(bracket.low);
  const V high = simd::splat<V>(bracket.high);
  const auto setBy = [](auto mask) -> unsigned {
    if constexpr (std::is_same_v<V, double>) return mask;
    else return lanesSet(mask);
  };
  const unsigned upToLow = setBy(values <= low);
  const unsigned between = setBy(values < high) & ~upToLow;
  bracket.belowLow += countOf(setBy(values < low));
  bracket.upToLow += countOf(upToLow);
  bracket.upToHigh += countOf(setBy(values <= high));
  if constexpr (std::is_same_v<V, double>) inside[found] = values;
  else simd::store(inside + found, chosenFirst(values, between));
  found += countOf(between);
}

}  // namespace

PartitionFn selectPartition(DType key) {
  if (key == DType::kFloat64) return partition<double>;
  return key == DType::kInt64 ? partition<std::int64_t> : partition<std::int32_t>;
}

Index sift(const double* values, Index count, Bracket& bracket, double* inside) {
  constexpr Index kLanes = kWidth<double>;
  Bracket counted = bracket;
  Index found = 0;
  Index at = 0;
  for (; at + kLanes <= count; at += kLanes) {
    simd::prefetch(values + at, 4 * simd::kStretchBytes);
    siftVector(simd::load<simd::Vec<double, kLanes>>(values + at), counted, inside, found);
  }
  for (; at < count; ++at) siftVector(values[at], counted, inside, found);
  bracket = counted;
  return found;
}

Unordered toFloatKeys(double* keys, const double* values, Index count, bool negates) {
  constexpr std::uint64_t kSign = std::uint64_t{1} << 63;
  const std::uint64_t flip = negates ? kSign : 0;
  Index nans = 0;
  Index negativeZeros = 0;
  NDFOLD_INDEPENDENT_ITERATIONS
  for (Index i = 0; i < count; ++i) {
    const std::uint64_t bits = bitCast<std::uint64_t>(values[i]) ^ flip;
    const auto value = bitCast<double>(bits);
    nans += __builtin_isnan(value) ? 1 : 0;
    negativeZeros += bits == kSign ? 1 : 0;
    keys[i] = value < kHighest<double> ? value + 0.0 : kHighest<double>;
  }
  return {nans, negativeZeros};
}

void recodeSingles(std::int32_t* to, const std::int32_t* from, Index count, bool negates, bool toKeys) {
  using Key = std::int32_t;
  const Key flip = negates ? -1 : 0;
  // Its own inverse. The greatest key is the bits of a NaN either way.
  const auto ordered = [](Key bits)
                           __attribute__((always_inline)) { return bits ^ ((bits >> 31) & kHighest<Key>); };
  if (toKeys) {
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = 0; i < count; ++i)
      to[i] =
          (from[i] & kHighest<Key>) > bitCast<Key>(kHighest<float>) ? kHighest<Key> : ordered(from[i]) ^ flip;
  } else {
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = 0; i < count; ++i)
      to[i] = from[i] == kHighest<Key> ? bitCast<Key>(kNan<float>) : ordered(from[i] ^ flip);
  }
}

}  // namespace ndfold::NDFOLD_ISA

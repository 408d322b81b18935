#pragma once

// What the compilers' vector extensions lack. It is apart since the intrinsics are slow to compile.
#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA::simd {

// A whole vector at an address that is aligned for it, or an element of 4 or 8 bytes. A plain store first
// reads the line that it overwrites, which is a third of a large copy's traffic. One that streams goes past
// the cache, and needs finishStreaming afterwards.
template <bool Streams = true, class V>
NDFOLD_INLINE void storeAligned(void* to, V value) {
  // NOLINTBEGIN(portability-simd-intrinsics): vector extensions have no such store
#if defined(__x86_64__)
  if constexpr (!Streams) store(to, value);
  else if constexpr (sizeof value == 4) _mm_stream_si32(static_cast<int*>(to), bitCast<int>(value));
  else if constexpr (sizeof value == 8)
    _mm_stream_si64(static_cast<long long*>(to), bitCast<long long>(value));
#if defined(__AVX512F__)
  else _mm512_stream_si512(static_cast<__m512i*>(to), bitCast<__m512i>(value));
#elif defined(__AVX2__)
  else _mm256_stream_si256(static_cast<__m256i*>(to), bitCast<__m256i>(value));
#else
  else _mm_stream_si128(static_cast<__m128i*>(to), bitCast<__m128i>(value));
#endif
#else
  // Arm's cores notice a run of whole lines by themselves.
  store(to, value);
#endif
  // NOLINTEND(portability-simd-intrinsics)
}

template <class V>
NDFOLD_INLINE bool isAnySet(V bits) {
  // NOLINTBEGIN(portability-simd-intrinsics)
#if defined(__AVX512F__)
  return _mm512_test_epi64_mask(bitCast<__m512i>(bits), bitCast<__m512i>(bits)) != 0;
#elif defined(__AVX2__)
  return _mm256_testz_si256(bitCast<__m256i>(bits), bitCast<__m256i>(bits)) == 0;
#else
  const auto words = bitCast<Vec<std::uint64_t>>(bits);
  return (words[0] | words[1]) != 0;
#endif
  // NOLINTEND(portability-simd-intrinsics)
}

// GCC makes four instructions of the plain form of each of these two.
// NOLINTBEGIN(portability-simd-intrinsics)
NDFOLD_INLINE Vec<double> toDoubles(Vec<float, kLanes<double>> values) {
#if defined(__AVX512F__)
  return _mm512_maskz_cvtps_pd(0xFF, values);
#elif defined(__AVX2__)
  return _mm256_cvtps_pd(values);
#else
  return __builtin_convertvector(values, Vec<double>);
#endif
}

// NaN stays.
NDFOLD_INLINE Vec<double> clamped(Vec<double> x, double lowest, double highest) {
  const auto low = splat<Vec<double>>(lowest);
  const auto high = splat<Vec<double>>(highest);
#if defined(__AVX512F__)
  return _mm512_maskz_min_pd(0xFF, high, _mm512_maskz_max_pd(0xFF, low, x));
#elif defined(__AVX2__)
  return _mm256_min_pd(high, _mm256_max_pd(low, x));
#elif defined(__x86_64__)
  return _mm_min_pd(high, _mm_max_pd(low, x));
#else
  x = low > x ? low : x;
  return high < x ? high : x;
#endif
}
// NOLINTEND(portability-simd-intrinsics)

#if defined(__AVX2__) && !defined(__AVX512F__)
#define NDFOLD_PACKS_BYTES

// A vector of bytes from integers that are all below 256. The compilers mask and reorder after each halving,
// which is most of a comparison's time. AVX-512 has masks instead.
NDFOLD_INLINE __m256i packBytes(const std::uint64_t (&values)[kBytes]) {
  // NOLINTBEGIN(portability-simd-intrinsics)
  const auto words = [&](Index quarter) __attribute__((always_inline)) {
    return _mm256_packus_epi32(load<__m256i>(values + 8 * quarter), load<__m256i>(values + 8 * quarter + 4));
  };
  const __m256i bytes =
      _mm256_packus_epi16(_mm256_packus_epi32(words(0), words(1)), _mm256_packus_epi32(words(2), words(3)));
  const __m256i fours = _mm256_permutevar8x32_epi32(bytes, _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
  const __m128i order = _mm_setr_epi8(0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15);
  return _mm256_shuffle_epi8(fours, _mm256_set_m128i(order, order));
  // NOLINTEND(portability-simd-intrinsics)
}
#endif

// How many elements lie before the first address that is aligned for a vector.
template <class T>
NDFOLD_INLINE Index countUnaligned(const T* elements) {
  return (-reinterpret_cast<std::intptr_t>(elements) & (kBytes - 1)) / Index{sizeof(T)};
}

}  // namespace ndfold::NDFOLD_ISA::simd

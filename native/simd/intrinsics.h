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

// How many elements lie before the first address that is aligned for a vector.
template <class T>
NDFOLD_INLINE Index countUnaligned(const T* elements) {
  return (-reinterpret_cast<std::intptr_t>(elements) & (kBytes - 1)) / Index{sizeof(T)};
}

}  // namespace ndfold::NDFOLD_ISA::simd

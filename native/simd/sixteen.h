// Sixteen bytes of text at a time, which every CPU can do.
#pragma once

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#include "core/base.h"

namespace ndfold::sixteen {

using Bytes = std::uint8_t __attribute__((vector_size(16)));
using Words = std::uint64_t __attribute__((vector_size(16)));

template <class T = Bytes>
NDFOLD_INLINE T load(const void* at) {
  T value;
  __builtin_memcpy(&value, at, sizeof value);
  return value;
}

// All bits in the first `count` bytes, for a count from -16 to 32.
NDFOLD_INLINE Bytes first(Index count) {
  static constexpr std::uint64_t kEdge[8] = {~0ULL, ~0ULL, ~0ULL, ~0ULL};
  return load(reinterpret_cast<const char*>(kEdge) + 32 - count);
}

// It reads and writes at least 32 bytes, and up to 15 more than it is asked to.
NDFOLD_INLINE void copy(void* to, const char* from, Index count) {
  __builtin_memcpy(to, from, 32);
  for (Index done = 32; done < count; done += 16)
    __builtin_memcpy(static_cast<char*>(to) + done, from + done, 16);
}

NDFOLD_INLINE Bytes repeated(char letter) { return Bytes{} + static_cast<std::uint8_t>(letter); }

// NOLINTBEGIN(portability-simd-intrinsics): vector extensions have none of these three

// A bit for each byte of a comparison's result.
template <class Flags>
NDFOLD_INLINE unsigned bitsOf(Flags flags) {
#if defined(__SSE2__)
  return _mm_movemask_epi8(bitCast<__m128i>(flags));
#else
  const Words words = bitCast<Words>(flags) & 0x8080808080808080;
  constexpr std::uint64_t kGather = 0x0002040810204081;
  return static_cast<unsigned>((words[0] * kGather) >> 56 | (words[1] * kGather) >> 56 << 8);
#endif
}

// Takes out the byte at `index`, which may be from -17 up. Those before it move up, and a zero comes in.
NDFOLD_INLINE Bytes without(Bytes bytes, Index index) {
#if defined(__SSE2__)
  const auto moved = bitCast<Bytes>(_mm_slli_si128(bitCast<__m128i>(bytes), 1));
#else
  const auto words = bitCast<Words>(bytes);
  const auto moved = bitCast<Bytes>(Words{words[0] << 8, words[1] << 8 | words[0] >> 56});
#endif
  return bytes ^ ((bytes ^ moved) & first(index + 1));
}

// The two numbers with these decimal digits, the first in the low half.
NDFOLD_INLINE std::uint64_t eightsOf(Bytes digits) {
  using Pairs = std::uint16_t __attribute__((vector_size(16)));
  const Pairs pairs = (bitCast<Pairs>(digits) * (10 * 256 + 1)) >> 8;
#if defined(__SSE2__)
  const __m128i fours = _mm_madd_epi16(bitCast<__m128i>(pairs), _mm_set1_epi32(0x10000 + 100));
  return _mm_cvtsi128_si64(_mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(0x10000 + 10000)));
#else
  using Fours = std::uint32_t __attribute__((vector_size(16)));
  const auto fours = bitCast<Words>((bitCast<Fours>(pairs) * (100 * 65536 + 1)) >> 16);
  constexpr std::uint64_t kJoin = (std::uint64_t{10000} << 32) + 1;
  return (fours[0] * kJoin) >> 32 | (fours[1] * kJoin) >> 32 << 32;
#endif
}

NDFOLD_INLINE Index valueOf(Bytes digits) {
  const std::uint64_t eights = eightsOf(digits);
  return static_cast<Index>((eights & 0xFFFFFFFF) * 100000000 + (eights >> 32));
}

// NOLINTEND(portability-simd-intrinsics)

}  // namespace ndfold::sixteen

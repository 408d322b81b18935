// Thirty-two bytes of text at a time: one vector with AVX2, and otherwise two. Results are the same either
// way.
#pragma once

#include "simd/sixteen.h"

namespace ndfold::thirtytwo {

#if defined(__AVX2__)
constexpr int kPartBytes = 32;
#else
constexpr int kPartBytes = 16;
#endif

template <class T, int Size = kPartBytes>
struct Part {
  using Type __attribute__((vector_size(Size))) = T;
};

template <class T>
using PartOf = typename Part<T>::Type;

// The first `count` of 32 bytes have all their bits.
NDFOLD_INLINE const char* maskOfFirst(Index count) {
  static constexpr std::uint64_t kEdge[8] = {~0ULL, ~0ULL, ~0ULL, ~0ULL};
  return reinterpret_cast<const char*>(kEdge) + 32 - count;
}

// NOLINTBEGIN(portability-simd-intrinsics): vector extensions have no such product or test

// The NH hash of up to 32 bytes: few pairs of texts of one length collide, unless the four words of `salt`
// are known.
NDFOLD_INLINE std::uint64_t hashOf(const char* text, Index count, const std::uint64_t* salt) {
  using Halves = PartOf<std::uint32_t>;
  using Words = PartOf<std::uint64_t>;
  Words sums{};
  for (int at = 0; at < 32; at += kPartBytes) {
    const Halves own = sixteen::load<Halves>(text + at) & sixteen::load<Halves>(maskOfFirst(count) + at);
    const auto salted = bitCast<Words>(own + sixteen::load<Halves>(salt + at / 8));
#if defined(__AVX2__)
    sums += bitCast<Words>(
        __builtin_ia32_pmuludq256(bitCast<PartOf<int>>(salted), bitCast<PartOf<int>>(salted >> 32)));
#elif defined(__SSE2__)
    sums += bitCast<Words>(_mm_mul_epu32(bitCast<__m128i>(salted), bitCast<__m128i>(salted >> 32)));
#else
    sums += (salted & 0xFFFFFFFF) * (salted >> 32);
#endif
  }
#if defined(__AVX2__)
  sums += Words{sums[2], sums[3], sums[0], sums[1]};
#endif
  return sums[0] + sums[1];
}

// Whether the first `count` bytes are equal, for a count up to 32.
NDFOLD_INLINE bool startAlike(const char* a, const char* b, Index count) {
  using Words = PartOf<long long>;
#if defined(__AVX2__)
  return __builtin_ia32_ptestz256(sixteen::load<Words>(a) ^ sixteen::load<Words>(b),
                                  sixteen::load<Words>(maskOfFirst(count))) != 0;
#else
  Words differences{};
  for (int at = 0; at < 32; at += kPartBytes)
    differences |= (sixteen::load<Words>(a + at) ^ sixteen::load<Words>(b + at)) &
                   sixteen::load<Words>(maskOfFirst(count) + at);
  return sixteen::bitsOf(bitCast<sixteen::Bytes>(differences) == 0) == 0xFFFF;
#endif
}

// NOLINTEND(portability-simd-intrinsics)

}  // namespace ndfold::thirtytwo

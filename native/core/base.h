#pragma once

#include <cstddef>
#include <cstdint>

// Shared helpers that kernels call must always inline: an out-of-line copy compiled for AVX-512
// could be the one that the linker hands to baseline code.
#define NDFOLD_INLINE inline __attribute__((always_inline))

namespace ndfold {

// Lengths, strides and offsets. Strides and offsets count elements unless a name says bytes.
using Index = std::int64_t;

inline constexpr int kMaxDims = 64;

template <class T>
NDFOLD_INLINE constexpr T lesser(T a, T b) {
  return b < a ? b : a;
}

template <class T>
NDFOLD_INLINE constexpr T greater(T a, T b) {
  return a < b ? b : a;
}

NDFOLD_INLINE constexpr Index magnitude(Index value) { return value < 0 ? -value : value; }

NDFOLD_INLINE constexpr Index ceilDiv(Index a, Index b) { return (a + b - 1) / b; }

template <class To, class From>
NDFOLD_INLINE To bitCast(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  __builtin_memcpy(&to, &from, sizeof to);
  return to;
}

// Throws std::invalid_argument. The TypeScript layer has friendlier checks; these keep memory safe.
[[noreturn]] void refuse(const char* reason);

NDFOLD_INLINE void require(bool holds, const char* reason) {
  if (!holds) refuse(reason);
}

}  // namespace ndfold

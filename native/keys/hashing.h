// What the hash tables share.
#pragma once

#include "core/base.h"

namespace ndfold {

// 2^64 over the golden ratio.
inline constexpr std::uint64_t kGolden = 0x9E3779B97F4A7C15;

// Each bit of the result depends on all those of both.
NDFOLD_INLINE std::uint64_t mix(std::uint64_t a, std::uint64_t b) {
  const unsigned __int128 product = static_cast<unsigned __int128>(a) * b;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

}  // namespace ndfold

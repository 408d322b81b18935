#pragma once

// Looking at a bool array's bytes 64 at a time.

#include "core/base.h"

namespace ndfold {

inline constexpr Index kFlagsPerWord = 64;

NDFOLD_INLINE std::uint64_t eightFlags(const std::uint8_t* flags) {
  std::uint64_t word = 0;
  __builtin_memcpy(&word, flags, sizeof word);
  return word;
}

NDFOLD_INLINE bool isAllFalse(const std::uint8_t* flags) {
  std::uint64_t any = 0;
  for (Index at = 0; at < kFlagsPerWord; at += 8) any |= eightFlags(flags + at);
  return any == 0;
}

// Bit i says whether byte i is not zero.
NDFOLD_INLINE std::uint64_t eightTrueBits(const std::uint8_t* flags) {
  constexpr std::uint64_t kLow7 = 0x7F7F7F7F7F7F7F7F;
  const std::uint64_t word = eightFlags(flags);
  const std::uint64_t high = (((word & kLow7) + kLow7) | word) & ~kLow7;
  return (high * 0x0002040810204081) >> 56;
}

NDFOLD_INLINE std::uint64_t trueBits(const std::uint8_t* flags) {
  std::uint64_t bits = 0;
  for (Index at = 0; at < kFlagsPerWord; at += 8) bits |= eightTrueBits(flags + at) << at;
  return bits;
}

}  // namespace ndfold

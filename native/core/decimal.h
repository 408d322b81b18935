#pragma once

#include "core/dtype.h"

namespace ndfold {

inline constexpr Index kFurthestPower = 330;

// A power of ten is a little more than bits × 2^exponent.
struct Power {
  std::uint64_t high;
  std::uint64_t low;
  int exponent;
};

// It points at 10^0.
const Power* powersOfTen();

// The double nearest to digits × 10^power. NaN if that is too close to call, or is not a normal number.
NDFOLD_INLINE double nearestDouble(std::uint64_t digits, Index power, const Power* powers) {
  using Product = unsigned __int128;
  if (digits == 0) return 0;
  if (magnitude(power) > kFurthestPower) return kNan<double>;
  const Power& ten = powers[power];
  const int padding = __builtin_clzll(digits);
  digits <<= padding;
  // Short of the true product by less than 4.
  const Product product = Product{digits} * ten.high;
  const auto lower = static_cast<std::uint64_t>((Product{digits} * ten.low) >> 64);
  const std::uint64_t low = static_cast<std::uint64_t>(product) + lower;
  const std::uint64_t high = static_cast<std::uint64_t>(product >> 64) + (low < lower ? 1 : 0);
  const int dropped = 10 + static_cast<int>(high >> 63);
  const std::uint64_t half = std::uint64_t{1} << (dropped - 1);
  const int exponent = ten.exponent + 128 - padding + dropped + 1075;
  const bool isNearHalf = low + 3 < 4 && (((high + (low != 0 ? 1 : 0)) & (2 * half - 1)) == half);
  if (isNearHalf || exponent < 1 || exponent > 2045) return kNan<double>;
  return bitCast<double>((static_cast<std::uint64_t>(exponent - 1) << 52) +
                         (((high >> (dropped - 1)) + 1) >> 1));
}

}  // namespace ndfold

// float16 is only stored. These conversions have no branches, so loops of them run on vectors.
#pragma once

#include "core/dtype.h"

namespace ndfold::NDFOLD_ISA {

NDFOLD_INLINE float fromHalf(std::uint16_t half) {
  const std::uint32_t bits = half;
  const std::uint32_t moved = (bits & 0x7FFF) << 13;
  // A subnormal is read as if it had the least exponent's leading one, which is then taken off.
  const float subnormal = bitCast<float>(moved + (113U << 23)) - 0x1p-14F;
  const auto size = static_cast<std::int32_t>(moved);
  const std::uint32_t normal = moved + (size >= 31 << 23 ? 224U << 23 : 112U << 23);
  return bitCast<float>((size < 1 << 23 ? bitCast<std::uint32_t>(subnormal) : normal) |
                        ((bits & 0x8000) << 16));
}

// Adding a power of two whose last place is the half's does the rounding, and leaves the digits at the low
// end.
template <class T>
NDFOLD_INLINE std::uint16_t toHalf(T value) {
  using Bits = BitsOf<T>;
  constexpr int kDigits = std::numeric_limits<T>::digits - 1;
  constexpr int kSignAt = 8 * sizeof(T) - 1;
  const auto bits = bitCast<Bits>(value);
  const T size = bitCast<T>(bits & (kHighest<Bits> >> 1));
  const T bounded = size < T{65536} ? size : T{65536};
  const Bits exponent = bitCast<Bits>(greater(bounded, T{0x1p-14})) >> kDigits;
  const T sum = bounded + bitCast<T>((exponent + kDigits - 10) << kDigits);
  const Bits half =
      ((exponent - (bitCast<Bits>(T{0x1p-14}) >> kDigits)) << 10) + (bitCast<Bits>(sum) & 0xFFF);
  return static_cast<std::uint16_t>((__builtin_isnan(value) ? 0x7E00 : half) | (bits >> kSignAt << 15));
}

}  // namespace ndfold::NDFOLD_ISA

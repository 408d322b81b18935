#include "read/decimal.h"

#include <array>

namespace ndfold::read {
namespace {

using Product = unsigned __int128;
constexpr Index kFurthestPower = 330;

// A power of ten is a little more than bits × 2^exponent.
struct Power {
  std::uint64_t high;
  std::uint64_t low;
  int exponent;
};

std::array<Power, 2 * kFurthestPower + 1> makePowers() {
  std::array<Power, 2 * kFurthestPower + 1> powers{};
  for (const Index direction : {1, -1}) {
    // 192 bits, of which the roundings of all the steps reach only the last dozen.
    std::uint32_t limbs[7] = {0, 0, 0, 0, 0, 1U << 31, 0};
    int exponent = -127;
    for (Index power = 0; power <= kFurthestPower; ++power) {
      const auto word = [&](int i) { return (std::uint64_t{limbs[i + 1]} << 32) | limbs[i]; };
      powers[kFurthestPower + direction * power] = {word(4), word(2), exponent};
      std::uint64_t carry = 0;
      for (std::uint32_t& limb : limbs) {
        carry += std::uint64_t{limb} * (direction > 0 ? 10 : 16);
        limb = static_cast<std::uint32_t>(carry);
        carry >>= 32;
      }
      for (int i = 6; direction < 0 && i >= 0; --i) {
        carry = (carry << 32) | limbs[i];
        limbs[i] = static_cast<std::uint32_t>(carry / 10);
        carry %= 10;
      }
      for (exponent -= direction > 0 ? 0 : 4; limbs[6] != 0; ++exponent) {
        for (int i = 0; i < 7; ++i) limbs[i] = (limbs[i] >> 1) | (i < 6 ? limbs[i + 1] << 31 : 0);
      }
    }
  }
  return powers;
}

}  // namespace

double nearestDouble(std::uint64_t digits, Index power) {
  static const auto kPowers = makePowers();
  if (digits == 0) return 0;
  if (magnitude(power) > kFurthestPower) return kNan<double>;
  const Power& ten = kPowers[kFurthestPower + power];
  const int padding = std::countl_zero(digits);
  digits <<= padding;
  // Short of the true product by less than 4.
  const Product product = Product{digits} * ten.high + ((Product{digits} * ten.low) >> 64);
  const int dropped = 74 + static_cast<int>(product >> 127);
  const Product half = Product{1} << (dropped - 1);
  const Product rest = product & (2 * half - 1);
  const int exponent = ten.exponent + 64 - padding + dropped + 1075;
  if ((rest <= half && rest + 4 > half) || exponent < 1 || exponent > 2045) return kNan<double>;
  const std::uint64_t mantissa = static_cast<std::uint64_t>(product >> dropped) + (rest > half ? 1 : 0);
  return bitCast<double>((static_cast<std::uint64_t>(exponent - 1) << 52) + mantissa);
}

}  // namespace ndfold::read

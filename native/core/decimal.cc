#include "core/decimal.h"

#include <array>

namespace ndfold {
namespace {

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

const Power* powersOfTen() {
  static const auto kPowers = makePowers();
  return kPowers.data() + kFurthestPower;
}

}  // namespace ndfold

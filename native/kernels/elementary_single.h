// exp, log, pow, sin and their kin for float32. They work in float64, where rounding does not matter, to a
// relative error below 7e-10: about a hundredth of the last place. Each approximation is the one of its form
// with the least greatest relative error.
#pragma once

#include <numbers>

#include "kernels/elementary.h"

namespace ndfold::NDFOLD_ISA::elementary::single {

// NOLINTBEGIN(modernize-use-std-numbers): some coefficients lie near a named number

// 2^x = scale × (even + odd) / (even - odd). One division does the work of eight more steps.
struct Quotient {
  Real scale;
  Real even;
  Real odd;
};

NDFOLD_INLINE Quotient quotientOf(Real x) {
  // Beyond this, every result is a limit.
  x = clamped(x, -160, 160);
  const Real shifted = x + (kRounder + 1023);
  const Real rest = x - (shifted - (kRounder + 1023));
  const Real square = rest * rest;
  return {bitCast<Real>(bitCast<Bits>(shifted) << 52), square + 0x1.4d1731d07444ap+4,
          rest * (0x1.cdc2f9e58ed03p+2 + square * 0x1.d8aeab592f1d8p-5)};
}

NDFOLD_INLINE Real exp2(Real x) {
  const auto [scale, even, odd] = quotientOf(x);
  return scale * (even + odd) / (even - odd);
}

NDFOLD_INLINE Real exp(Real x) { return exp2(x * std::numbers::log2e); }

// Near zero the scale is 1, so nothing cancels, and -0 stays.
NDFOLD_INLINE Real expm1(Real x) {
  const auto [scale, even, odd] = quotientOf(x * std::numbers::log2e);
  return ((1 + scale) * odd - (1 - scale) * even) / (even - odd);
}

NDFOLD_INLINE Real tanh(Real x) {
  const auto [scale, even, odd] = quotientOf(x * (2 * std::numbers::log2e));
  return ((1 + scale) * odd - (1 - scale) * even) / ((1 + scale) * even - (1 - scale) * odd);
}

// `Factor` × log2 of a positive, finite x. A power multiplies the error by up to 100, and so `IsFine`.
template <const double& Factor, bool IsFine = false>
NDFOLD_INLINE Real logOfPositive(Real x) {
  const auto [whole, part] = binadeOfNormal(x);
  const Real s = (part - 1) / (part + 1);
  const Real z = s * s;
  const auto line = [z](double constant, double slope)
                        __attribute__((always_inline)) { return Factor * constant + z * (Factor * slope); };
  if constexpr (IsFine) {
    return whole * Factor + s * (line(0x1.71547652bede8p+1, 0x1.ec709d12dfbc1p-1) +
                                 z * z *
                                     (line(0x1.27777fdb46ec2p-1, 0x1.a58d8f6730281p-2) +
                                      z * z * (Factor * 0x1.5ce7d371bdeb6p-2)));
  }
  return whole * Factor + s * (line(0x1.7154764e72a03p+1, 0x1.ec70e6086753dp-1) +
                               z * z * line(0x1.27471b6c6440cp-1, 0x1.ba18ff6bf500dp-2));
}

// The logarithm of 2 in each base.
inline constexpr double kBinary = 1;
inline constexpr double kNatural = std::numbers::ln2;
inline constexpr double kDecimal = std::numbers::ln2 / std::numbers::ln10;

template <const double& Base>
NDFOLD_INLINE Real log(Real x) {
  return orLogLimit(x, logOfPositive<Base>(x));
}

NDFOLD_INLINE Real log1p(Real x) {
  return absolute(x) < 0x1p-20 ? x * (1 - 0.5 * x) : orLogLimit(1 + x, logOfPositive<kNatural, true>(1 + x));
}

NDFOLD_INLINE Real logaddexp(Real a, Real b) { return logOfSum<exp, log1p>(a, b); }

template <bool IsPositiveAndFinite>
NDFOLD_INLINE Real powerOfSize(Real size, Real y) {
  const Real logarithm = logOfPositive<kBinary, true>(size);
  return exp2(y * (IsPositiveAndFinite ? logarithm : orLogLimit(size, logarithm)));
}

template <bool IsCosine>
__attribute__((noinline)) Real sineOfAny(Real x) {
  return elementary::sine<IsCosine>(x);
}

template <bool IsCosine>
NDFOLD_INLINE Real sine(Real x) {
  // The cosine is the sine a quarter turn on.
  const Real shifted = (IsCosine ? x * std::numbers::inv_pi + 0.5 : x * std::numbers::inv_pi) + kRounder;
  const Real halfTurns = IsCosine ? (shifted - kRounder) - 0.5 : shifted - kRounder;
  // π. The first part has 33 bits, so its product is exact.
  const Real r = (x - halfTurns * 0x1.921fb544p+1) - halfTurns * 0x1.0b4611a626331p-33;
  const Real z = r * r;
  const Real sum = (0x1.ffffffffd17b5p-1 - z * 0x1.55555541755acp-3) +
                   z * z *
                       ((0x1.11110b74a23e6p-7 - z * 0x1.a017a8fb0d36ep-13) +
                        z * z * (0x1.716ba4a60f5bfp-19 - z * 0x1.9a0e11f47688bp-26));
  const Real result = flipSign(r * sum, bitCast<Bits>(shifted) << 63);
  const auto isFar = absolute(x) > kLargestNearAngle;
  if (simd::isAnySet(isFar)) [[unlikely]]
    return isFar ? sineOfAny<IsCosine>(x) : result;
  return result;
}

// NOLINTEND(modernize-use-std-numbers)

}  // namespace ndfold::NDFOLD_ISA::elementary::single

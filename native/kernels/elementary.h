// exp, log, pow, sin and their kin on vectors of doubles, from Taylor series. They use no table and no fused
// multiply-add, so every instruction set gives the same bits.
#pragma once

#include "simd/intrinsics.h"

namespace ndfold::NDFOLD_ISA::elementary {

using simd::clamped;
using Real = simd::Vec<double>;
using Bits = simd::Vec<std::uint64_t>;

// A number as an unrounded sum.
template <class V = Real>
struct Pair {
  V high;
  V low;
};

// Each high part has 26 bits, so its product with another such is exact.
// NOLINTBEGIN(modernize-use-std-numbers): these are cut short on purpose
inline constexpr Pair<double> kLn2{0x1.62e42f8p-1, 0x1.be8e7bcd5e4f2p-27};
inline constexpr Pair<double> kLog2E{0x1.7154760p+0, 0x1.4ae0bf85ddf44p-26};
inline constexpr Pair<double> kLog10E{0x1.bcb7b10p-2, 0x1.49b9438ca9aaep-28};
// NOLINTEND(modernize-use-std-numbers)
inline constexpr Pair<double> kHalfPi{0x1.921fb50p+0, 0x1.110b4611a6263p-26};
inline constexpr double kInfinity = kHighest<double>;
inline constexpr std::uint64_t kSign = std::uint64_t{1} << 63;
// Adding it rounds to a whole number, which is then the sum's lowest bits.
inline constexpr double kRounder = 0x1.8p52;

NDFOLD_INLINE Real all(double value) { return simd::splat<Real>(value); }
NDFOLD_INLINE Real absolute(Real x) { return bitCast<Real>(bitCast<Bits>(x) & ~kSign); }
NDFOLD_INLINE Real flipSign(Real x, Bits sign) { return bitCast<Real>(bitCast<Bits>(x) ^ (sign & kSign)); }
NDFOLD_INLINE Real rounded(Real x) { return (x + kRounder) - kRounder; }
NDFOLD_INLINE Real twoToThe(Real whole) {
  return bitCast<Real>(bitCast<Bits>(whole + (kRounder + 1023)) << 52);
}

template <int Count = 26, class V>
NDFOLD_INLINE V leadingBits(V x) {
  return bitCast<V>(bitCast<simd::LaneBits<double, V>>(x) & (~std::uint64_t{0} << (53 - Count)));
}

template <class V>
NDFOLD_INLINE Pair<V> exactSum(V a, V b) {
  const V sum = a + b;
  const V taken = sum - a;
  return {sum, (a - (sum - taken)) + (b - taken)};
}

// For an `a` that is zero or the larger.
NDFOLD_INLINE Pair<> exactSumInOrder(Real a, Real b) {
  const Real sum = a + b;
  return {sum, (a - sum) + b};
}

template <class V>
NDFOLD_INLINE Pair<V> times(Pair<V> x, Pair<double> constant) {
  const V head = leadingBits(x.high);
  return {head * constant.high, ((x.high - head) + x.low) * constant.high + (x.high + x.low) * constant.low};
}

constexpr double inverseFactorial(int n) {
  double factorial = 1;
  for (int i = 2; i <= n; ++i) factorial *= i;
  return 1 / factorial;
}
constexpr double sineTerm(int n) { return (n % 2 == 0 ? 1 : -1) * inverseFactorial(2 * n + 1); }
constexpr double cosineTerm(int n) { return (n % 2 == 0 ? 1 : -1) * inverseFactorial(2 * n); }
constexpr double logTerm(int n) { return 2.0 / (2 * n + 1); }

// Term(First) + Term(First + 1) x + …, as a tree (Estrin's scheme) so that its steps overlap.
template <double (*Term)(int), int First, int Count, int Step = 1>
NDFOLD_INLINE Real series(Real x) {
  if constexpr (Count == 1) {
    constexpr double kTerm = Term(First);
    return all(kTerm);
  } else {
    return series<Term, First, (Count + 1) / 2, 2 * Step>(x * x) +
           x * series<Term, First + Step, Count / 2, 2 * Step>(x * x);
  }
}

// 2^whole × (1 + rest).
struct Growth {
  Real whole;
  Pair<> rest;
};

NDFOLD_INLINE Growth growthOf(Real whole, Pair<> r) {
  const Real x = r.high + r.low;
  return {whole, {r.high, r.low + x * x * (0.5 + x * series<inverseFactorial, 3, 11>(x))}};
}

NDFOLD_INLINE Growth growthOf(Pair<> x) {
  const Real whole = rounded(x.high * (kLog2E.high + kLog2E.low));
  return growthOf(whole, {x.high - whole * kLn2.high, x.low - whole * kLn2.low});
}

// In two steps, since 2^whole alone may not be a normal number.
NDFOLD_INLINE Real scaled(Real x, Real whole) {
  const Real half = rounded(whole * 0.5);
  return x * twoToThe(half) * twoToThe(whole - half);
}

NDFOLD_INLINE Real valueOf(Growth growth) {
  const Pair<> sum = exactSumInOrder(all(1), growth.rest.high);
  return scaled(sum.high + (sum.low + growth.rest.low), growth.whole);
}

NDFOLD_INLINE Real exp(Real x) { return valueOf(growthOf({clamped(x, -750, 750), all(-0.0)})); }

NDFOLD_INLINE Real exp2(Real x) {
  x = clamped(x, -1080, 1080);
  const Real whole = rounded(x);
  return valueOf(growthOf(whole, times<Real>({x - whole, all(-0.0)}, kLn2)));
}

// (e^x - 1) / 2^whole.
NDFOLD_INLINE Pair<> lessOne(Growth growth) {
  const Pair<> start = exactSum(all(1), -twoToThe(-clamped(growth.whole, -100, 100)));
  const Pair<> sum = exactSum(start.high, growth.rest.high);
  return {sum.high, (sum.low + start.low) + growth.rest.low};
}

NDFOLD_INLINE Real expm1(Real x) {
  const Growth growth = growthOf({clamped(x, -40, 750), all(-0.0)});
  const Pair<> less = lessOne(growth);
  return x == 0 ? x : scaled(less.high + less.low, growth.whole);
}

// (e^2x - 1) / (e^2x + 1).
NDFOLD_INLINE Real tanh(Real x) {
  const Growth growth = growthOf({2 * clamped(absolute(x), 0, 20), all(-0.0)});
  const Real unit = twoToThe(-growth.whole);
  const Pair<> less = lessOne(growth);
  const Pair<> above = exactSumInOrder(less.high, less.low);
  const Pair<> below = exactSum(above.high, 2 * unit);
  const Real inverse = 1 / below.high;
  const Real quotient = leadingBits(above.high * inverse);
  const Real head = leadingBits(below.high);
  const Real left = (above.high - quotient * head) +
                    (above.low - quotient * ((below.high - head) + (below.low + above.low)));
  return absolute(x) < 0x1p-27 ? x : flipSign(quotient + left * inverse, bitCast<Bits>(x));
}

// x = 2^whole × part, with the part between √½ and √2.
struct Binade {
  Real whole;
  Real part;
};

NDFOLD_INLINE Binade binadeOfNormal(Real x, Real bias = all(0x1p52 + 1023)) {
  constexpr std::uint64_t kRootHalf = 0x3FE6A09E667F3BCD;
  constexpr std::uint64_t kOne = 0x3FF0000000000000;
  const Bits moved = bitCast<Bits>(x) + (kOne - kRootHalf);
  return {bitCast<Real>((moved >> 52) | bitCast<std::uint64_t>(0x1p52)) - bias,
          bitCast<Real>((moved & ((std::uint64_t{1} << 52) - 1)) + kRootHalf)};
}

NDFOLD_INLINE Binade binadeOf(Real x) {
  return binadeOfNormal(x < 0x1p-1022 ? x * 0x1p54 : x,
                        x < 0x1p-1022 ? all(0x1p52 + 1023 + 54) : all(0x1p52 + 1023));
}

// `result` where x is positive and finite, and otherwise what every logarithm gives.
NDFOLD_INLINE Real orLogLimit(Real x, Real result) {
  result = x < kInfinity ? result : x;
  return x <= 0 ? (x == 0 ? all(-kInfinity) : all(kNan<double>)) : result;
}

// With f = part - 1 and s = f / (2 + f), the logarithm of the part is 2s + 2s³/3 + …, and 2s = f - sf.
NDFOLD_INLINE Real logPlus(Real x, Real small) {
  const auto [whole, part] = binadeOf(x);
  const Real f = part - 1;
  const Real s = f / (2 + f);
  const Real rest = s * s * series<logTerm, 1, 10>(s * s);
  const Real halfSquare = 0.5 * f * f;
  const Pair<> start = exactSumInOrder(whole * kLn2.high, f);
  return start.high + ((s * (halfSquare + rest) + (whole * kLn2.low + small + start.low)) - halfSquare);
}

// To about 65 bits, which a power needs: its error is that of the logarithm times up to 700.
NDFOLD_INLINE Pair<> preciseLog(Real x) {
  const auto [whole, part] = binadeOf(x);
  const Real inverse = 1 / (part + 1);
  const Real divisor = leadingBits(part + 1);
  const Real head = leadingBits<17>((part - 1) * inverse);
  const Real tail = (((part - 1) - head * divisor) - head * (part - (divisor - 1))) * inverse;
  const Real s = head + tail;
  const Real square = s * s;
  const Real cube = head * head * head;
  const Real second = cube * (2.0 / 3);
  const Real secondLow =
      ((2 * (cube - second) - second) + 2 * tail * (square + head * (s + head))) * (1.0 / 3);
  const Pair<> first = exactSumInOrder(2 * head, second);
  const Pair<> total = exactSumInOrder(whole * kLn2.high, first.high);
  const Real later = square * square * s * series<logTerm, 2, 11>(square);
  return exactSumInOrder(total.high,
                         ((total.low + first.low + secondLow + whole * kLn2.low) + 2 * tail) + later);
}

NDFOLD_INLINE Real log(Real x) { return orLogLimit(x, logPlus(x, all(-0.0))); }

template <bool IsDecimal>
NDFOLD_INLINE Real logInBase(Real x) {
  constexpr Pair<double> kFactor = IsDecimal ? kLog10E : kLog2E;
  const Pair<> result = times(preciseLog(x), kFactor);
  return orLogLimit(x, result.high + result.low);
}

NDFOLD_INLINE Real log1p(Real x) {
  const Pair<> sum = exactSum(all(1), x);
  return absolute(x) < 0x1p-54 ? x : orLogLimit(sum.high, logPlus(sum.high, sum.low / sum.high));
}

template <auto Exp, auto Log1p>
NDFOLD_INLINE Real logOfSum(Real a, Real b) {
  const Real gap = a == b ? all(0) : absolute(a - b);
  return (a < b ? b : a) + Log1p(Exp(-gap));
}

NDFOLD_INLINE Real logaddexp(Real a, Real b) { return logOfSum<exp, log1p>(a, b); }

NDFOLD_INLINE auto isWhole(Real size) { return (size >= 0x1p52) | ((size + 0x1p52) - 0x1p52 == size); }

// e^(y log size).
template <bool IsPositiveAndFinite>
NDFOLD_INLINE Real powerOfSize(Real size, Real y) {
  const Pair<> logarithm = preciseLog(size);
  const Real rough = y * (IsPositiveAndFinite ? logarithm.high : orLogLimit(size, logarithm.high));
  const Real head = leadingBits(logarithm.high);
  const Real yHead = leadingBits(y);
  const Real low = (y - yHead) * head + y * ((logarithm.high - head) + logarithm.low);
  const auto inRange = absolute(rough) < 750;
  return valueOf(growthOf({inRange ? yHead * head : clamped(rough, -750, 750), inRange ? low : all(0)}));
}

// What `power` gives for a positive x, where both are finite.
template <auto OfSize>
NDFOLD_INLINE Real powerOfPositive(Real x, Real y) {
  return y == 2 ? x * x : OfSize(x, y);
}

template <auto OfSize>
NDFOLD_INLINE Real power(Real x, Real y) {
  const Real size = absolute(x);
  Real result = OfSize(size, y);
  const auto whole = isWhole(absolute(y));
  result = (size == 1) & (whole | (x == 1)) ? all(1) : result;
  result = flipSign(result, bitCast<Bits>(x) & bitCast<Bits>(whole & ~isWhole(0.5 * absolute(y))));
  result = (x < 0) & (x > -kInfinity) & ~whole ? all(kNan<double>) : result;
  return y == 0 ? all(1) : y == 2 ? x * x : result;
}

// x = quarters × π/2 + rest.
struct Angle {
  Bits quarters;
  Pair<> rest;
};

inline constexpr double kLargestNearAngle = 0x1p20;

NDFOLD_INLINE Angle nearAngleOf(Real x) {
  // π/2. The first three have 33 bits, so their products with the count are exact.
  constexpr double kParts[] = {0x1.921fb5440p+0, 0x1.0b4611a60p-34, 0x1.3198a2ep-69, 0x1.b839a252049c1p-104};
  const Real shifted = x * (1 / (kHalfPi.high + kHalfPi.low)) + kRounder;
  const Real count = shifted - kRounder;
  const Pair<> first = exactSum(x - count * kParts[0], count * -kParts[1]);
  const Pair<> second = exactSum(first.high, count * -kParts[2]);
  return {bitCast<Bits>(shifted), {second.high, (first.low + second.low) - count * kParts[3]}};
}

// Multiplies by just those bits of 2/π that reach the last two bits of the count, and its fraction (Payne and
// Hanek).
inline void setFarAngle(Angle& angle, int lane, double x) {
  static constexpr std::uint64_t kTwoOverPi[] = {0,
                                                 0xA2F9836E4E441529,
                                                 0xFC2757D1F534DDC0,
                                                 0xDB6295993C439041,
                                                 0xFE5163ABDEBBC561,
                                                 0xB7246E3A424DD2E0,
                                                 0x06492EEA09D1921C,
                                                 0xFE1DEB1CB129A73E,
                                                 0xE88235F52EBB4484,
                                                 0xE99C7026B45F7E41,
                                                 0x3991D639835339F4,
                                                 0x9C845F8BBDF9283B,
                                                 0x1FF897FFDE05980F,
                                                 0xEF2F118B5A0A6D1F,
                                                 0x6D367ECF27CB09B7,
                                                 0x4F463F669E5FEA2D,
                                                 0x7527BAC7EBE5F17B,
                                                 0x3D0739F78A5292EA,
                                                 0x6BFB5FB11F8D5D08,
                                                 0x56033046FC7B6BAB};
  using Wide = unsigned __int128;
  const auto bits = bitCast<std::uint64_t>(x);
  const std::uint64_t mantissa = (bits << 12 >> 12) | (std::uint64_t{1} << 52);
  const std::uint64_t skipped = ((bits >> 52) & 0x7FF) - 1075 - 2 + 64;
  const auto wordAt = [=](std::uint64_t i) {
    const std::uint64_t* words = kTwoOverPi + skipped / 64 + i;
    return Wide{(words[0] << (skipped % 64)) | (words[1] >> 1 >> (63 - skipped % 64))};
  };
  Wide turns = ((mantissa * wordAt(0)) << 64) + mantissa * wordAt(1) + ((mantissa * wordAt(2)) >> 64);
  if (x < 0) turns = -turns;
  angle.quarters[lane] = static_cast<std::uint64_t>((turns + (Wide{1} << 125)) >> 126);
  const auto fraction = static_cast<__int128>(turns << 2);
  const auto piece = [=](int shift) {
    return static_cast<double>(static_cast<std::int64_t>(fraction >> shift) & ((std::int64_t{1} << 43) - 1));
  };
  const Pair<double> upper =
      exactSum(static_cast<double>(static_cast<std::int64_t>(fraction >> 86)) * 0x1p-42, piece(43) * 0x1p-85);
  const Pair<double> product = times(exactSum(upper.high, upper.low + piece(0) * 0x1p-128), kHalfPi);
  const Pair<double> rest = exactSum(product.high, product.low);
  angle.rest.high[lane] = rest.high;
  angle.rest.low[lane] = rest.low;
}

template <bool IsCosine>
NDFOLD_INLINE Real sine(Real x) {
  Angle angle = nearAngleOf(x);
  const auto far = bitCast<Bits>((absolute(x) > kLargestNearAngle) & (absolute(x) < kInfinity));
  if (simd::joinLanes<std::uint64_t>(far, [](Bits a, Bits b) { return a | b; }) != 0) [[unlikely]] {
    Angle mended = angle;
    for (int lane = 0; lane < simd::kLanes<double>; ++lane) {
      if (far[lane] != 0) setFarAngle(mended, lane, x[lane]);
    }
    angle = mended;
  }
  const Bits quarters = angle.quarters + (IsCosine ? 1 : 0);
  const Real r = angle.rest.high;
  const Real low = angle.rest.low;
  const Real square = r * r;
  const Pair<> start = exactSumInOrder(all(1), -0.5 * square);
  const Real odd =
      r + (r * square * (sineTerm(1) + square * series<sineTerm, 2, 7>(square)) + low * start.high);
  const Real even = start.high + (start.low + (square * square * series<cosineTerm, 2, 7>(square) - r * low));
  const Real result = flipSign((quarters & 1) == 0 ? odd : even, quarters << 62);
  return IsCosine ? result : x == 0 ? x : result;
}

}  // namespace ndfold::NDFOLD_ISA::elementary

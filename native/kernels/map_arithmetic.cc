// Rounding, signs and bits.
#include <numbers>

#include "kernels/map_loop.h"
#include "kernels/operators.h"
#include "kernels/rounding.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

using Flag = std::uint8_t;

// clang-format off
template <class T> NDFOLD_INLINE T same(T a) { return a; }
template <class T> NDFOLD_INLINE T square(T a) { return Multiply<T>::apply(a, a); }
template <class T> NDFOLD_INLINE T bitwiseAnd(T a, T b) { return a & b; }
template <class T> NDFOLD_INLINE T bitwiseOr(T a, T b) { return a | b; }
template <class T> NDFOLD_INLINE T bitwiseXor(T a, T b) { return a ^ b; }
template <class T> NDFOLD_INLINE T invert(T a) { return static_cast<T>(~a); }
template <class T> NDFOLD_INLINE Flag logicalXor(T a, T b) { return (a != T{}) != (b != T{}); }
template <class T> NDFOLD_INLINE Flag signbit(T a) { return (bitCast<BitsOf<T>>(a) & kSignBit<T>) != 0; }
template <class T> NDFOLD_INLINE Flag isinf(T a) { return (a == kHighest<T>) | (a == kLowest<T>); }
template <class T> NDFOLD_INLINE T deg2rad(T a) { return a * (std::numbers::pi_v<T> / 180); }
template <class T> NDFOLD_INLINE T rad2deg(T a) { return a * (180 / std::numbers::pi_v<T>); }
// clang-format on

// A value too large to have the decimals stays as it is.
template <class T>
NDFOLD_INLINE T roundToFraction(T a, T scale) {
  const T scaled = a * scale;
  return copysign(scaled, T{1}) < (sizeof(T) == 4 ? T{0x1p24} : T{0x1p53}) ? rint(scaled) / scale : a;
}

template <class T>
NDFOLD_INLINE T roundToMultiple(T a, T scale) {
  return rint(a / scale) * scale;
}

template <class T>
NDFOLD_INLINE T sign(T a) {
  if constexpr (kIsFloat<T>) return a > 0 ? T{1} : a < 0 ? T{-1} : a + T{0};
  else return static_cast<T>((a > 0 ? 1 : 0) - (a < T{} ? 1 : 0));
}

// For an integer, what 1 / a truncates to, and 0 for 0.
template <class T>
NDFOLD_INLINE T reciprocal(T a) {
  if constexpr (kIsFloat<T>) return 1 / a;
  else return a == 1 || (std::is_signed_v<T> && a == static_cast<T>(-1)) ? a : T{};
}

template <class T, bool IsMax>
NDFOLD_INLINE T extremeOfNumbers(T a, T b) {
  // Chosen by bits: the compiler would work out every combination of the comparisons.
  const auto unlessNan = [](T value, T other) __attribute__((always_inline)) {
    const auto bits = bitCast<BitsOf<T>>(value);
    const BitsOf<T> ifNan =
        0 - ((bitCast<BitsOf<T>>(kHighest<T>) - (bits & ~kSignBit<T>)) >> (8 * sizeof(T) - 1));
    return bitCast<T>(bits ^ ((bits ^ bitCast<BitsOf<T>>(other)) & ifNan));
  };
  return Extreme<T, IsMax>::tidy(Extreme<T, IsMax>::apply(unlessNan(a, b), unlessNan(b, a)));
}

template <class T>
NDFOLD_INLINE T clip(T a, T low, T high) {
  const T raised = ((a < low) | isNan(low)) ? low : a;
  return ((raised > high) | isNan(high)) ? high : raised;
}

template <class T>
NDFOLD_INLINE T leftShift(T a, T by) {
  return by < 8 * sizeof(T) ? static_cast<T>((1U * a) << by) : T{};
}

template <class T>
NDFOLD_INLINE T rightShift(T a, T by) {
  constexpr BitsOf<T> kLast = 8 * sizeof(T) - 1;
  const auto count = static_cast<BitsOf<T>>(by);
  return std::is_signed_v<T> || count <= kLast ? static_cast<T>(a >> lesser(count, kLast)) : T{};
}

template <class T>
NDFOLD_INLINE T integerPower(T base, T exponent) {
  T result = 1;
  for (; exponent != 0; exponent >>= 1, base = square(base))
    result = Multiply<T>::apply(result, (exponent & 1) != 0 ? base : T{1});
  return result;
}

// With one exponent for all, each step of the squaring is a pass on vectors.
template <class T>
void integerPowers(void* out, const MapInput* inputs, Index count) {
  if (count == 0 || inputs[0].repeats || !inputs[1].repeats || *inputs[1].from<T>(0) < 2)
    return MapLoop<integerPower<T>>::run(out, inputs, count);
  const std::uint64_t exponent = *inputs[1].from<T>(0);
  const MapFn multiply = selectMap(MapOp::multiply, kDTypeOf<T>, kDTypeOf<T>).run;
  constexpr Index kBlock = 4096 / sizeof(T);
  alignas(64) T powers[kBlock];
  for (Index start = 0; start < count; start += kBlock) {
    const Index length = lesser(kBlock, count - start);
    const MapInput bases{inputs[0].from<T>(start)};
    MapInput sofar = bases;
    const auto multiplyBy = [&](MapInput factors, bool isLast) {
      const MapInput pair[] = {sofar, factors};
      multiply(isLast ? static_cast<T*>(out) + start : powers, pair, length);
      sofar = {powers};
    };
    for (int bit = 62 - __builtin_clzll(exponent); bit >= 0; --bit) {
      const bool isSet = ((exponent >> bit) & 1) != 0;
      multiplyBy(sofar, bit == 0 && !isSet);
      if (isSet) multiplyBy(bases, bit == 0);
    }
  }
}

template <class T>
NDFOLD_INLINE BitsOf<T> magnitudeOf(T a) {
  const auto bits = static_cast<BitsOf<T>>(a);
  return a < T{} ? static_cast<BitsOf<T>>(0 - bits) : bits;
}

// Stein's method, which needs no division.
__attribute__((noinline)) std::uint64_t commonDivisor(std::uint64_t a, std::uint64_t b) {
  if (a == 0 || b == 0) return a | b;
  const int twos = __builtin_ctzll(a | b);
  a >>= __builtin_ctzll(a);
  for (b >>= __builtin_ctzll(b); a != b;) {
    const std::uint64_t gap = greater(a, b) - lesser(a, b);
    const int shift = __builtin_ctzll(a - b);
    a = lesser(a, b);
    b = gap >> shift;
  }
  return a << twos;
}

template <class T>
NDFOLD_INLINE T gcd(T a, T b) {
  return static_cast<T>(commonDivisor(magnitudeOf(a), magnitudeOf(b)));
}

template <class T>
NDFOLD_INLINE T lcm(T a, T b) {
  const std::uint64_t divisor = commonDivisor(magnitudeOf(a), magnitudeOf(b));
  return static_cast<T>(divisor == 0 ? 0 : magnitudeOf(a) / divisor * magnitudeOf(b));
}

// Of the magnitude. Sums of ever wider fields vectorise, where the CPU's own count would not.
template <class T>
NDFOLD_INLINE std::uint8_t bitwiseCount(T a) {
  using U = BitsOf<T>;
  U bits = magnitudeOf(a);
  bits -= (bits >> 1) & (kHighest<U> / 3);
  bits = (bits & (kHighest<U> / 5)) + ((bits >> 2) & (kHighest<U> / 5));
  bits = (bits + (bits >> 4)) & (kHighest<U> / 17);
  if constexpr (sizeof(T) > 1) bits += bits >> 8;
  if constexpr (sizeof(T) > 2) bits += bits >> 16;
  if constexpr (sizeof(T) > 4) bits += bits >> 32;
  return static_cast<std::uint8_t>(bits);
}

// On the bits of a float whose infinity has the bits `Infinity`.
template <class Bits, Bits Infinity>
NDFOLD_INLINE Bits nextafter(Bits from, Bits to) {
  using Signed = std::make_signed_t<Bits>;
  const auto sizeOf = [](Bits bits) { return static_cast<Signed>(bits & ~kSignBit<Bits>); };
  const bool shrinks = static_cast<Signed>(from ^ to) < 0 || sizeOf(to) < sizeOf(from);
  const auto next =
      static_cast<Bits>(sizeOf(from) == 0 ? (to & kSignBit<Bits>) | 1 : from + (shrinks ? -1 : 1));
  const bool isThere = from == to || sizeOf(from | to) == 0 || sizeOf(to) > Signed{Infinity};
  // Between two zeros, NumPy keeps the first for float16, and C the second.
  const bool stays = sizeOf(from) > Signed{Infinity} || (sizeof(Bits) == 2 && sizeOf(from | to) == 0);
  return stays ? from : isThere ? to : next;
}

template <class T>
MapKernel floatKernel(MapOp op, DType work) {
  switch (op) {
    case MapOp::floor: return kernelOf<floor<T>>(work, work);
    case MapOp::ceil: return kernelOf<ceil<T>>(work, work);
    case MapOp::trunc: return kernelOf<trunc<T>>(work, work);
    case MapOp::rint: return kernelOf<rint<T>>(work, work);
    case MapOp::roundToFraction: return kernelOf<roundToFraction<T>>(work, work);
    case MapOp::roundToMultiple: return kernelOf<roundToMultiple<T>>(work, work);
    case MapOp::deg2rad: return kernelOf<deg2rad<T>>(work, work);
    case MapOp::rad2deg: return kernelOf<rad2deg<T>>(work, work);
    case MapOp::copysign: return kernelOf<copysign<T>>(work, work);
    case MapOp::signbit: return kernelOf<signbit<T>>(work, DType::kBool);
    case MapOp::isinf: return kernelOf<isinf<T>>(work, DType::kBool);
    case MapOp::nextafter:
      return kernelOf<nextafter<BitsOf<T>, __builtin_bit_cast(BitsOf<T>, kHighest<T>)>>(work, work);
    case MapOp::fmin: return kernelOf<extremeOfNumbers<T, false>>(work, work);
    case MapOp::fmax: return kernelOf<extremeOfNumbers<T, true>>(work, work);
    default: return selectElementaryMap(op, work);
  }
}

template <class T>
MapKernel integerKernel(MapOp op, DType work) {
  using U = BitsOf<T>;
  switch (op) {
    case MapOp::floor:
    case MapOp::ceil:
    case MapOp::trunc: return kernelOf<same<U>>(work, work);
    case MapOp::fmin: return selectMap(MapOp::minimum, work, work);
    case MapOp::fmax: return selectMap(MapOp::maximum, work, work);
    case MapOp::power: return {integerPowers<U>, 2, {work, work}, work, kSlowCost};
    case MapOp::gcd: return slowKernel<gcd<T>>(work);
    case MapOp::lcm: return slowKernel<lcm<T>>(work);
    case MapOp::bitwiseCount: return kernelOf<bitwiseCount<T>>(work, DType::kUint8);
    case MapOp::bitwiseAnd: return kernelOf<bitwiseAnd<U>>(work, work);
    case MapOp::bitwiseOr: return kernelOf<bitwiseOr<U>>(work, work);
    case MapOp::bitwiseXor: return kernelOf<bitwiseXor<U>>(work, work);
    case MapOp::invert: return kernelOf<invert<U>>(work, work);
    case MapOp::leftShift: return kernelOf<leftShift<U>>(work, work);
    case MapOp::rightShift: return kernelOf<rightShift<T>>(work, work);
    default: return {};
  }
}

template <class T>
MapKernel numberKernel(MapOp op, DType work) {
  switch (op) {
    case MapOp::positive: return kernelOf<same<BitsOf<T>>>(work, work);
    case MapOp::square: return kernelOf<square<Signless<T>>>(work, work);
    case MapOp::reciprocal: return kernelOf<reciprocal<T>>(work, work);
    case MapOp::sign: return kernelOf<sign<T>>(work, work);
    case MapOp::clip: return kernelOf<clip<T>>(work, work);
    case MapOp::floorDivide:
    case MapOp::remainder:
    case MapOp::fmod: return selectDivision(op, work);
    case MapOp::logicalXor: return kernelOf<logicalXor<Signless<T>>>(work, DType::kBool);
    default:
      if constexpr (kIsFloat<T>) return floatKernel<T>(op, work);
      else return integerKernel<T>(op, work);
  }
}

MapKernel boolKernel(MapOp op) {
  constexpr DType kBool = DType::kBool;
  switch (op) {
    case MapOp::bitwiseAnd: return selectMap(MapOp::logicalAnd, kBool, kBool);
    case MapOp::bitwiseOr: return selectMap(MapOp::logicalOr, kBool, kBool);
    case MapOp::bitwiseXor: return numberKernel<Flag>(MapOp::logicalXor, kBool);
    case MapOp::invert: return selectMap(MapOp::logicalNot, kBool, kBool);
    default: return numberKernel<Flag>(op, kBool);
  }
}

}  // namespace

MapKernel selectArithmeticMap(MapOp op, DType work) {
  // The next float32 would round back to the same float16.
  if (op == MapOp::nextafter && work == DType::kFloat16)
    return kernelOf<nextafter<std::uint16_t, 0x7C00>>(work, work);
  work = computedAs(work);
  return withType(work, [=]<class T>(T) {
    if constexpr (kIsBool<T>) return boolKernel(op);
    else return numberKernel<T>(op, work);
  });
}

}  // namespace ndfold::NDFOLD_ISA

// Division with a remainder.
#include "kernels/map_loop.h"
#include "kernels/rounding.h"
#include "kernels/selectors.h"
#include "runtime/c_math.h"

namespace ndfold::NDFOLD_ISA {
namespace {

// For positive numbers whose quotient is below 2^26. Its product with either half of the divisor is then
// exact.
NDFOLD_INLINE double smallLeftOver(double a, double b) {
  const auto quotient = static_cast<double>(static_cast<std::int32_t>(a / b));
  const auto head = bitCast<double>(bitCast<std::uint64_t>(b) >> 27 << 27);
  const double left = (a - quotient * head) - quotient * (b - head);
  return left < 0 ? left + b : left;
}

// C's fmod, which takes a step for each bit of the quotient.
NDFOLD_INLINE double leftOver(double a, double b) {
  const double divisor = copysign(b, 1.0);
  double left = copysign(a, 1.0);
  if (!(divisor > 0x1p-900 && divisor < 0x1p900 && left < divisor * 0x1p50)) return c_math::fmod(a, b);
  if (left >= divisor * 0x1p25) left = smallLeftOver(left, divisor * 0x1p25);
  return copysign(smallLeftOver(left, divisor), a);
}

template <class T>
struct Division {
  T quotient;
  T remainder;
};

// Toward zero. Dividing by 0 gives zeros, and the lowest integer over -1 wraps; neither may reach the CPU.
template <class T>
NDFOLD_INLINE Division<T> divideTruncating(T a, T b) {
  const bool negates = std::is_signed_v<T> && b == static_cast<T>(-1);
  const T divisor = ((b == 0) | negates) ? T{1} : b;
  T quotient;
  // Floats divide on vectors, and are exact here.
  if constexpr (sizeof(T) < 4)
    quotient = static_cast<T>(static_cast<std::int32_t>(static_cast<float>(a) / static_cast<float>(divisor)));
  else if constexpr (sizeof(T) == 4)
    quotient = static_cast<T>(static_cast<double>(a) / static_cast<double>(divisor));
  else quotient = a / divisor;
  const auto opposite = static_cast<T>(BitsOf<T>{0} - static_cast<BitsOf<T>>(a));
  return {b == 0 ? T{} : negates ? opposite : quotient, static_cast<T>(a - quotient * divisor)};
}

// The remainder has the divisor's sign.
template <class T>
NDFOLD_INLINE Division<T> divideFlooring(T a, T b) {
  if constexpr (kIsFloat<T>) {
    const auto left = static_cast<T>(leftOver(a, b));
    if (b == 0) return {a / b, left};
    const bool overshot = left != 0 && (left < 0) != (b < 0);
    const T quotient = (a - left) / b - (overshot ? 1 : 0);
    const T whole = floor(quotient) + (quotient - floor(quotient) > T{0.5} ? 1 : 0);
    return {quotient == 0 ? copysign(T{}, a / b) : whole, left == 0  ? copysign(T{}, b)
                                                          : overshot ? left + b
                                                                     : left};
  } else {
    const auto [quotient, left] = divideTruncating(a, b);
    const bool overshot =
        std::is_signed_v<T> & (left != 0) & (static_cast<std::make_signed_t<T>>(left ^ b) < 0);
    return {static_cast<T>(quotient - (overshot ? 1 : 0)), static_cast<T>(left + (overshot ? b : T{}))};
  }
}

// clang-format off
template <class T> NDFOLD_INLINE T floorDivide(T a, T b) { return divideFlooring(a, b).quotient; }
template <class T> NDFOLD_INLINE T remainder(T a, T b) { return divideFlooring(a, b).remainder; }
template <class T> NDFOLD_INLINE T fmod(T a, T b) { if constexpr (kIsFloat<T>) return static_cast<T>(leftOver(a, b)); else return divideTruncating(a, b).remainder; }
// clang-format on

// No CPU divides 64-bit integers on vectors, but most of them are exact as doubles.
template <MapOp Op, auto General>
void divideLongs(void* out, const MapInput* inputs, Index count) {
  constexpr Index kStretch = kRepeatedBytes / 8;
  // Adding it to a whole number below 2^51 leaves that number in the sum's lowest bits.
  constexpr double kShift = 0x1.8p52;
  constexpr auto kShiftBits = __builtin_bit_cast(std::uint64_t, kShift);
  constexpr std::uint64_t kOffset = std::is_signed_v<decltype(General(0, 0))> ? std::uint64_t{1} << 49 : 0;
  for (Index start = 0; start < count; start += kStretch) {
    const Index length = lesser(kStretch, count - start);
    const auto* a = inputs[0].from<std::uint64_t>(start);
    const auto* b = inputs[1].from<std::uint64_t>(start);
    auto* results = static_cast<std::uint64_t*>(out) + start;
    std::uint64_t unfit = 0;
    for (Index i = 0; i < length; ++i)
      unfit |= (a[i] + kOffset) | (b[i] + kOffset) | (~b[i] & (b[i] - 1) & kSignBit<double>);
    if (unfit >> 50 != 0) {
      const MapInput some[] = {{a}, {b}};
      MapLoop<General>::run(results, some, length);
      continue;
    }
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = 0; i < length; ++i) {
      const double x = bitCast<double>(a[i] + kShiftBits) - kShift;
      const double y = bitCast<double>(b[i] + kShiftBits) - kShift;
      const double exact = x / y;
      const double nearest = (exact + kShift) - kShift;
      const double quotient = nearest > exact ? nearest - 1 : nearest;
      results[i] = bitCast<std::uint64_t>((Op == MapOp::floorDivide ? quotient : x - quotient * y) + kShift) -
                   kShiftBits;
    }
  }
}

template <class T, MapOp Op, auto Function>
MapKernel flooringKernel(DType work) {
  if constexpr (kIsFloat<T> || sizeof(T) < 8) return slowKernel<Function>(work);
  else return {divideLongs<Op, Function>, 2, {work, work}, work, kSlowCost};
}

}  // namespace

MapKernel selectDivision(MapOp op, DType work) {
  return withType(work, [=]<class Stored>(Stored) {
    using T = std::conditional_t<kIsBool<Stored>, std::uint8_t, Stored>;
    if (op == MapOp::floorDivide) return flooringKernel<T, MapOp::floorDivide, floorDivide<T>>(work);
    if (op == MapOp::remainder) return flooringKernel<T, MapOp::remainder, remainder<T>>(work);
    return slowKernel<fmod<T>>(work);
  });
}

}  // namespace ndfold::NDFOLD_ISA

#include "core/wrap_flag.h"
#include "kernels/half.h"
#include "kernels/map_loop.h"
#include "kernels/rounding.h"
#include "kernels/selectors.h"
#include "simd/intrinsics.h"

namespace ndfold::NDFOLD_ISA {
namespace {

// C++ leaves a float outside the integer's range undefined, and CPUs disagree. Every instruction
// set gives x64's answer here: the lowest integer.
template <class Int, class Float>
NDFOLD_INLINE Int truncate(Float value) {
  constexpr auto kBound = static_cast<Float>(kLowest<Int>);
  const Float inRange = value > kBound ? value : kBound;
  return static_cast<Int>(inRange < -kBound ? inRange : kBound);
}

template <class From>
NDFOLD_INLINE std::uint8_t toBool(From value) {
  return value != From{};
}

template <class To, class From>
NDFOLD_INLINE To convert(From value) {
  if constexpr (!kIsFloat<From> || kIsFloat<To>) {
    return static_cast<To>(value);  // NOLINT(bugprone-signed-char-misuse): int8 is a number here
  } else if constexpr (std::is_same_v<To, std::uint64_t>) {
    constexpr auto kHalf = static_cast<From>(0x1p63);
    const bool high = value >= kHalf;
    return static_cast<To>(truncate<std::int64_t>(high ? value - kHalf : value)) ^
           (static_cast<To>(high) << 63);
  } else if constexpr (sizeof(To) == 8 || std::is_same_v<To, std::uint32_t>) {
    return static_cast<To>(truncate<std::int64_t>(value));
  } else {
    return static_cast<To>(truncate<std::int32_t>(value));
  }
}

template <class To>
NDFOLD_INLINE To fromBool(std::uint8_t value) {
  return static_cast<To>(static_cast<std::int32_t>(value != 0));
}

template <class To, class From>
MapFn castLoop() {
  if constexpr (kIsBool<To>) return MapLoop<toBool<Signless<From>>>::run;
  else if constexpr (kIsBool<From>) return MapLoop<fromBool<Signless<To>>>::run;
  else if constexpr (kIsFloat<From> || kIsFloat<To>) return MapLoop<convert<To, From>>::run;
  else if constexpr (sizeof(To) <= sizeof(From)) return MapLoop<convert<BitsOf<To>, BitsOf<From>>>::run;
  else return MapLoop<convert<BitsOf<To>, From>>::run;
}

template <class To>
NDFOLD_INLINE auto widenHalf(std::uint16_t half) {
  if constexpr (kIsBool<To>) return toBool(fromHalf(half));
  else return convert<To>(fromHalf(half));
}

// An integer that float32 would round is beyond float16's range anyway.
template <class From>
NDFOLD_INLINE std::uint16_t narrowToHalf(From value) {
  if constexpr (kIsFloat<From>) return toHalf(value);
  else return toHalf(static_cast<float>(kIsBool<From> ? From{value != From{}} : value));
}

// The number of values, from the start and in whole groups, that int32 holds for certain. Those need no more
// than the CPU's own conversion.
template <class To, class From>
Index castWhileInRange(To* results, const From* values, Index count) {
  constexpr Index kLanes = simd::kLanes<From>;
  constexpr Index kGroup = 8 * kLanes;
  using Bits = simd::Vec<BitsOf<From>>;
  // The bits of a size below 2^31 cannot carry into the sign when this is added.
  constexpr BitsOf<From> kHeadroom = kSignBit<From> - __builtin_bit_cast(BitsOf<From>, From{0x1p31});
  Index at = 0;
  for (; at + kGroup <= count; at += kGroup) {
    Bits outside = {};
#pragma GCC unroll 8
    for (Index i = at; i < at + kGroup; i += kLanes)
      outside |= (simd::load<Bits>(values + i) & ~kSignBit<From>)+kHeadroom;
    if (simd::isAnySet(outside & kSignBit<From>)) break;
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = at; i < at + kGroup; ++i)
      results[i] = static_cast<To>(static_cast<std::int32_t>(values[i]));
  }
  return at;
}

// Raises the wrap flag at a value that has no integer in the width that `convert` goes through.
template <class To, class From>
void castChecked(void* out, const MapInput* inputs, Index count) {
  constexpr From kLow = sizeof(To) == 8 || std::is_same_v<To, std::uint32_t> ? -0x1p63 : -0x1p31;
  // Compared by their bits, among which NaN is larger than any number. Comparisons of floats do not vectorise
  // here.
  using Bits = BitsOf<From>;
  constexpr int kTop = 8 * sizeof(From) - 1;
  constexpr auto kLargestNegative = __builtin_bit_cast(Bits, -kLow);
  constexpr auto kLargestPositive =
      __builtin_bit_cast(Bits, -kLow * (std::is_same_v<To, std::uint64_t> ? 2 : 1)) - 1;
  constexpr Index kStretch = kRepeatedBytes / Index{sizeof(From)};
  Bits outside = 0;
  for (Index start = 0; start < count; start += kStretch) {
    const From* values = inputs[0].from<From>(start);
    To* results = static_cast<To*>(out) + start;
    const Index length = lesser(kStretch, count - start);
    const Index done = castWhileInRange(results, values, length);
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = done; i < length; ++i) {
      const auto bits = bitCast<Bits>(values[i]);
      const Bits largest = kLargestPositive + ((0 - (bits >> kTop)) & (kLargestNegative - kLargestPositive));
      outside |= largest - (bits << 1 >> 1);
      results[i] = convert<To>(bitCast<From>(bits));
    }
  }
  if (outside >> kTop != 0) raiseWrapFlag();
}

}  // namespace

MapKernel selectCheckedCast(DType from, DType to) {
  return withType(to, [=]<class To>(To) -> MapKernel {
    if constexpr (kIsFloat<To> || kIsBool<To>) return {};
    else if (from == DType::kFloat32) return {castChecked<To, float>, 1, {from}, to};
    else return {castChecked<To, double>, 1, {DType::kFloat64}, to};
  });
}

MapFn selectCast(DType from, DType to) {
  if (from == DType::kFloat16 && to == from) return castLoop<std::uint16_t, std::uint16_t>();
  if (from == DType::kFloat16)
    return withType(to, []<class To>(To) -> MapFn { return MapLoop<widenHalf<To>>::run; });
  if (to == DType::kFloat16)
    return withType(from, []<class From>(From) -> MapFn { return MapLoop<narrowToHalf<From>>::run; });
  return withType(from, [to]<class From>(From) {
    return withType(to, []<class To>(To) { return castLoop<To, From>(); });
  });
}

}  // namespace ndfold::NDFOLD_ISA

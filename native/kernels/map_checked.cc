// Integer arithmetic with one constant, which wraps as ever but says so. The values that do not wrap are one
// range, so the check is a subtraction and a maximum in the same pass.

#include "core/wrap_flag.h"
#include "kernels/operators.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <class T>
struct SafeRange {
  T lowest = kLowest<T>;
  T highest = kHighest<T>;
};

template <MapOp Op, class T>
SafeRange<T> safeRange(T c) {
  constexpr T kMin = kLowest<T>;
  constexpr T kMax = kHighest<T>;
  const bool negative = std::is_signed_v<T> && c < 1 && c != 0;
  const auto range = [](auto lowest, auto highest) {
    return SafeRange<T>{static_cast<T>(lowest), static_cast<T>(highest)};
  };
  if constexpr (Op == MapOp::addConstant) return negative ? range(kMin - c, kMax) : range(kMin, kMax - c);
  if constexpr (Op == MapOp::subtractConstant)
    return negative ? range(kMin, kMax + c) : range(kMin + c, kMax);
  if constexpr (Op == MapOp::subtractFromConstant) {
    if constexpr (std::is_unsigned_v<T>) return range(0, c);
    else return negative ? range(kMin, c - kMin) : range(c - kMax, kMax);
  }
  if (c == 0) return {};
  if (!negative) return range(kMin / c, kMax / c);
  return range(kMax / c, c + 1 == 0 ? kMax : kMin / c);
}

template <MapOp Op, class U>
NDFOLD_INLINE U apply(U x, U c) {
  if constexpr (Op == MapOp::addConstant) return static_cast<U>(x + c);
  else if constexpr (Op == MapOp::subtractConstant) return static_cast<U>(x - c);
  else if constexpr (Op == MapOp::subtractFromConstant) return static_cast<U>(c - x);
  else return Multiply<U>::apply(x, c);
}

// Returns how far above `lowest` the furthest value is, with those below it furthest of all.
template <MapOp Op, class U>
U applyAll(U* out, MapInput input, U c, U lowest, Index count) {
  constexpr Index kStretch = kRepeatedBytes / sizeof(U);
  U furthest = 0;
  for (Index start = 0; start < count; start += kStretch) {
    const U* x = input.from<U>(start);
    const Index length = lesser(kStretch, count - start);
    if (count > simd::kLongestTile) simd::prefetchAhead<kRepeatedBytes>(out + start);
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = 0; i < length; ++i) {
      furthest = greater(furthest, static_cast<U>(x[i] - lowest));
      out[start + i] = apply<Op>(x[i], c);
    }
  }
  return furthest;
}

template <MapOp Op, class T>
void run(void* out, const MapInput* inputs, Index count) {
  using U = BitsOf<T>;
  const T c = *inputs[1].from<T>(0);
  const auto [lowest, highest] = safeRange<Op>(c);
  const U furthest = applyAll<Op>(static_cast<U*>(out), inputs[0], bitCast<U>(c), bitCast<U>(lowest), count);
  if (furthest > static_cast<U>(bitCast<U>(highest) - bitCast<U>(lowest))) raiseWrapFlag();
}

}  // namespace

MapKernel selectCheckedMap(MapOp op, DType work) {
  return withType(work, [=]<class T>(T) -> MapKernel {
    if constexpr (std::is_integral_v<T>) {
      const auto with = [=](MapFn function) { return MapKernel{function, 2, {work, work}, work}; };
      switch (op) {
        case MapOp::addConstant: return with(run<MapOp::addConstant, T>);
        case MapOp::subtractConstant: return with(run<MapOp::subtractConstant, T>);
        case MapOp::subtractFromConstant: return with(run<MapOp::subtractFromConstant, T>);
        case MapOp::multiplyByConstant: return with(run<MapOp::multiplyByConstant, T>);
        default: break;
      }
    }
    return {};
  });
}

}  // namespace ndfold::NDFOLD_ISA

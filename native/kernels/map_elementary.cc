// Elementwise functions that only floats have.
#include "kernels/elementary.h"
#include "kernels/elementary_single.h"
#include "kernels/map_loop.h"
#include "kernels/selectors.h"
#include "runtime/c_math.h"

namespace ndfold::NDFOLD_ISA {
namespace {

using elementary::Real;
namespace single = elementary::single;

// As the bytes that could be streamed meanwhile.
constexpr Index kSeriesCost = 48;

// A series is one long chain of steps, so several vectors go through it side by side.
template <class T, auto Function>
struct VectorLoop {
  static constexpr int kArity = std::is_invocable_v<decltype(Function), Real> ? 1 : 2;
  static constexpr Index kLanes = simd::kLanes<double>;
  static constexpr Index kSideBySide = sizeof(T) == 4 ? 4 : 2;
  static constexpr Index kStep = kSideBySide * kLanes;
  using Stored = simd::Vec<T, kLanes>;

  NDFOLD_INTERLEAVED static void run(void* out, const MapInput* inputs, Index count) {
    const MapInput first = inputs[0];
    const MapInput second = inputs[kArity - 1];
    Index done = 0;
    for (; done + kStep <= count; done += kStep) {
      Stored results[kSideBySide];
#pragma GCC unroll 4
      for (Index k = 0; k < kSideBySide; ++k) results[k] = resultAt(first, second, done + k * kLanes);
#pragma GCC unroll 4
      for (Index k = 0; k < kSideBySide; ++k)
        simd::store(static_cast<T*>(out) + done + k * kLanes, results[k]);
    }
    if (done == count) return;
    T last[2][kStep] = {};
    for (Index i = 0; i < ((count - done) & (kStep - 1)); ++i) {
      last[0][i] = first.from<T>(done)[i];
      last[1][i] = second.from<T>(done)[i];
    }
    const MapInput padded[] = {{last[0]}, {last[1]}};
    run(last[0], padded, kStep);
    __builtin_memcpy(static_cast<T*>(out) + done, last[0], (count - done) * sizeof(T));
  }

 private:
  static NDFOLD_INLINE Real realAt(MapInput input, Index i) {
    if constexpr (sizeof(T) == 4) return simd::toDoubles(simd::load<Stored>(input.from<T>(i)));
    else return simd::load<Real>(input.from<T>(i));
  }

  static NDFOLD_INLINE Stored resultAt(MapInput first, MapInput second, Index i) {
    if constexpr (kArity == 1) return __builtin_convertvector(Function(realAt(first, i)), Stored);
    else return __builtin_convertvector(Function(realAt(first, i), realAt(second, i)), Stored);
  }
};

// Runs `OfPositive` on stretches whose first input is positive, and whose inputs are finite. It has to give
// what `OfAny` does.
template <class T, auto OfPositive, auto OfAny>
void runByStretch(void* out, const MapInput* inputs, Index count) {
  constexpr int kLast = VectorLoop<T, OfAny>::kArity - 1;
  constexpr Index kStretch = kRepeatedBytes / sizeof(T);
  constexpr auto kInfinity = __builtin_bit_cast(BitsOf<T>, kHighest<T>);
  for (Index start = 0; start < count; start += kStretch) {
    const auto* x = inputs[0].from<BitsOf<T>>(start);
    const auto* y = inputs[kLast].from<BitsOf<T>>(start);
    const Index length = lesser(kStretch, count - start);
    // The top bit is set by an x that is not positive, and by anything that is not finite.
    BitsOf<T> unusual = 0;
    for (Index i = 0; i < length; ++i)
      unusual |= (x[i] - 1) | (kInfinity - 1 - x[i]) | (kLast > 0 ? kInfinity - 1 - (y[i] << 1 >> 1) : 0);
    const MapInput some[] = {{x}, {y}};
    (unusual >> (8 * sizeof(T) - 1) == 0 ? VectorLoop<T, OfPositive>::run : VectorLoop<T, OfAny>::run)(
        static_cast<T*>(out) + start, some, length);
  }
}

template <class T, auto OfPositiveSize, auto OfAnySize>
void power(void* out, const MapInput* inputs, Index count) {
  // Squares are common, and the general route gives their product too.
  if (count > 0 && inputs[1].repeats && *inputs[1].from<T>(0) == 2)
    return selectArithmeticMap(MapOp::square, kDTypeOf<T>).run(out, inputs, count);
  runByStretch<T, elementary::powerOfPositive<OfPositiveSize>, elementary::power<OfAnySize>>(out, inputs,
                                                                                             count);
}

template <auto Function>
constexpr MapFn kOnSingles = VectorLoop<float, Function>::run;
template <auto Function>
constexpr MapFn kOnDoubles = VectorLoop<double, Function>::run;
template <const double& Base>
constexpr MapFn kLogOfSingles = runByStretch<float, single::logOfPositive<Base>, single::log<Base>>;

// For float32 and for float64. Null for a function that is not ours.
std::pair<MapFn, MapFn> ownLoops(MapOp op) {
  namespace full = elementary;
  switch (op) {
    case MapOp::exp: return {kOnSingles<single::exp>, kOnDoubles<full::exp>};
    case MapOp::exp2: return {kOnSingles<single::exp2>, kOnDoubles<full::exp2>};
    case MapOp::expm1: return {kOnSingles<single::expm1>, kOnDoubles<full::expm1>};
    case MapOp::log: return {kLogOfSingles<single::kNatural>, kOnDoubles<full::log>};
    case MapOp::log2: return {kLogOfSingles<single::kBinary>, kOnDoubles<full::logInBase<false>>};
    case MapOp::log10: return {kLogOfSingles<single::kDecimal>, kOnDoubles<full::logInBase<true>>};
    case MapOp::log1p: return {kOnSingles<single::log1p>, kOnDoubles<full::log1p>};
    case MapOp::logaddexp: return {kOnSingles<single::logaddexp>, kOnDoubles<full::logaddexp>};
    case MapOp::sin: return {kOnSingles<single::sine<false>>, kOnDoubles<full::sine<false>>};
    case MapOp::cos: return {kOnSingles<single::sine<true>>, kOnDoubles<full::sine<true>>};
    case MapOp::tanh: return {kOnSingles<single::tanh>, kOnDoubles<full::tanh>};
    case MapOp::power:
      return {power<float, single::powerOfSize<true>, single::powerOfSize<false>>,
              power<double, full::powerOfSize<true>, full::powerOfSize<false>>};
    default: return {};
  }
}

template <class T, auto Function>
MapKernel fromCLibrary() {
  constexpr int kArity = std::is_invocable_v<decltype(Function), double> ? 1 : 2;
  const MapFn run = [](void* out, const MapInput* inputs, Index count) {
    for (Index i = 0; i < count; ++i) {
      if constexpr (kArity == 1) static_cast<T*>(out)[i] = static_cast<T>(Function(*inputs[0].from<T>(i)));
      else static_cast<T*>(out)[i] = static_cast<T>(Function(*inputs[0].from<T>(i), *inputs[1].from<T>(i)));
    }
  };
  return {run, kArity, {kDTypeOf<T>, kDTypeOf<T>}, kDTypeOf<T>, 4 * kSeriesCost};
}

template <class T>
MapKernel kernelOf(MapOp op) {
  constexpr DType kDType = kDTypeOf<T>;
  if (const MapFn run = std::get<sizeof(T) / 8>(ownLoops(op))) {
    const int arity = op == MapOp::power || op == MapOp::logaddexp ? 2 : 1;
    return {run, arity, {kDType, kDType}, kDType, arity * kSeriesCost};
  }
  switch (op) {
    case MapOp::tan: return fromCLibrary<T, c_math::tan>();
    case MapOp::arcsin: return fromCLibrary<T, c_math::arcsin>();
    case MapOp::arccos: return fromCLibrary<T, c_math::arccos>();
    case MapOp::arctan: return fromCLibrary<T, c_math::arctan>();
    case MapOp::arctan2: return fromCLibrary<T, c_math::arctan2>();
    case MapOp::sinh: return fromCLibrary<T, c_math::sinh>();
    case MapOp::cosh: return fromCLibrary<T, c_math::cosh>();
    case MapOp::arcsinh: return fromCLibrary<T, c_math::arcsinh>();
    case MapOp::arccosh: return fromCLibrary<T, c_math::arccosh>();
    case MapOp::arctanh: return fromCLibrary<T, c_math::arctanh>();
    case MapOp::cbrt: return fromCLibrary<T, c_math::cbrt>();
    case MapOp::hypot: return fromCLibrary<T, c_math::hypot>();
    default: return {};
  }
}

}  // namespace

MapKernel selectElementaryMap(MapOp op, DType work) {
  return work == DType::kFloat32 ? kernelOf<float>(op) : kernelOf<double>(op);
}

}  // namespace ndfold::NDFOLD_ISA

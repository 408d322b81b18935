// Elementwise functions that only floats have.
#include "kernels/elementary.h"
#include "kernels/map_loop.h"
#include "kernels/selectors.h"
#include "runtime/c_math.h"

namespace ndfold::NDFOLD_ISA {
namespace {

using elementary::Real;

// As the bytes that could be streamed meanwhile.
constexpr Index kSeriesCost = 48;

// A series is one long chain of steps, so two vectors go through it side by side.
template <class T, auto Function>
struct VectorLoop {
  static constexpr int kArity = std::is_invocable_v<decltype(Function), Real> ? 1 : 2;
  static constexpr Index kLanes = simd::kLanes<double>;
  static constexpr Index kStep = 2 * kLanes;
  using Stored = simd::Vec<T, kLanes>;

  NDFOLD_INTERLEAVED static void run(void* out, const MapInput* inputs, Index count) {
    const MapInput first = inputs[0];
    const MapInput second = inputs[kArity - 1];
    Index done = 0;
    for (; done + kStep <= count; done += kStep) {
      const Stored results[] = {resultAt(first, second, done), resultAt(first, second, done + kLanes)};
      simd::store(static_cast<T*>(out) + done, results[0]);
      simd::store(static_cast<T*>(out) + done + kLanes, results[1]);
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
    return __builtin_convertvector(simd::load<Stored>(input.from<T>(i)), Real);
  }

  static NDFOLD_INLINE Stored resultAt(MapInput first, MapInput second, Index i) {
    if constexpr (kArity == 1) return __builtin_convertvector(Function(realAt(first, i)), Stored);
    else return __builtin_convertvector(Function(realAt(first, i), realAt(second, i)), Stored);
  }
};

template <class T, auto Function>
MapKernel onVectors() {
  constexpr DType kDType = kDTypeOf<T>;
  return {
      VectorLoop<T, Function>::run, VectorLoop<T, Function>::kArity, {kDType, kDType}, kDType, kSeriesCost};
}

template <class T>
void power(void* out, const MapInput* inputs, Index count) {
  // Squares are common, and the general route gives their product too.
  if (count > 0 && inputs[1].repeats && *inputs[1].from<T>(0) == 2)
    return selectArithmeticMap(MapOp::square, kDTypeOf<T>).run(out, inputs, count);
  constexpr Index kStretch = kRepeatedBytes / sizeof(T);
  constexpr auto kInfinity = __builtin_bit_cast(BitsOf<T>, kHighest<T>);
  for (Index start = 0; start < count; start += kStretch) {
    const auto* x = inputs[0].from<BitsOf<T>>(start);
    const auto* y = inputs[1].from<BitsOf<T>>(start);
    const Index length = lesser(kStretch, count - start);
    // The top bit is set by a base that is not positive, and by anything that is not finite.
    BitsOf<T> unusual = 0;
    for (Index i = 0; i < length; ++i)
      unusual |= (x[i] - 1) | (kInfinity - 1 - x[i]) | (kInfinity - 1 - (y[i] << 1 >> 1));
    const MapInput some[] = {{x}, {y}};
    (unusual >> (8 * sizeof(T) - 1) == 0
         ? VectorLoop<T, elementary::powerOfPositive<sizeof(T) == 4>>::run
         : VectorLoop<T, elementary::power<sizeof(T) == 4>>::run)(static_cast<T*>(out) + start, some, length);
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
  constexpr bool kSingle = sizeof(T) == 4;
  constexpr DType kDType = kDTypeOf<T>;
  switch (op) {
    case MapOp::exp: return onVectors<T, elementary::exp<kSingle>>();
    case MapOp::exp2: return onVectors<T, elementary::exp2<kSingle>>();
    case MapOp::expm1: return onVectors<T, elementary::expm1<kSingle>>();
    case MapOp::log: return onVectors<T, elementary::log<kSingle>>();
    case MapOp::log2: return onVectors<T, elementary::logInBase<kSingle, false>>();
    case MapOp::log10: return onVectors<T, elementary::logInBase<kSingle, true>>();
    case MapOp::log1p: return onVectors<T, elementary::log1p<kSingle>>();
    case MapOp::logaddexp: return onVectors<T, elementary::logaddexp<kSingle>>();
    case MapOp::sin: return onVectors<T, elementary::sine<kSingle, false>>();
    case MapOp::cos: return onVectors<T, elementary::sine<kSingle, true>>();
    case MapOp::tanh: return onVectors<T, elementary::tanh<kSingle>>();
    case MapOp::power: return {power<T>, 2, {kDType, kDType}, kDType, 2 * kSeriesCost};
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

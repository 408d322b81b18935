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

template <class T, auto Function>
struct VectorLoop {
  static constexpr int kArity = std::is_invocable_v<decltype(Function), Real> ? 1 : 2;
  static constexpr Index kLanes = simd::kLanes<double>;
  using Stored = simd::Vec<T, kLanes>;

  __attribute__((noinline)) static void run(void* out, const MapInput* inputs, Index count) {
    const MapInput first = inputs[0];
    const MapInput second = inputs[kArity - 1];
    const auto at = [](MapInput input, Index i) __attribute__((always_inline)) {
      return __builtin_convertvector(simd::load<Stored>(input.from<T>(i)), Real);
    };
    Index done = 0;
    for (; done + kLanes <= count; done += kLanes) {
      Real result;
      if constexpr (kArity == 1) result = Function(at(first, done));
      else result = Function(at(first, done), at(second, done));
      simd::store(static_cast<T*>(out) + done, __builtin_convertvector(result, Stored));
    }
    if (done == count) return;
    T last[2][kLanes] = {};
    for (Index i = 0; i < ((count - done) & (kLanes - 1)); ++i) {
      last[0][i] = first.from<T>(done)[i];
      last[1][i] = second.from<T>(done)[i];
    }
    const MapInput padded[] = {{last[0]}, {last[1]}};
    run(last[0], padded, kLanes);
    __builtin_memcpy(static_cast<T*>(out) + done, last[0], (count - done) * sizeof(T));
  }
};

template <class T, auto Function>
MapKernel onVectors() {
  constexpr DType kDType = kDTypeOf<T>;
  return {
      VectorLoop<T, Function>::run, VectorLoop<T, Function>::kArity, {kDType, kDType}, kDType, kSeriesCost};
}

// Squares are common, and the general route gives their product too.
template <class T>
void power(void* out, const MapInput* inputs, Index count) {
  if (count == 0 || !inputs[1].repeats || *inputs[1].from<T>(0) != 2)
    return VectorLoop<T, elementary::power<sizeof(T) == 4>>::run(out, inputs, count);
  selectArithmeticMap(MapOp::square, kDTypeOf<T>).run(out, inputs, count);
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

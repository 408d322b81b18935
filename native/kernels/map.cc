#include "core/flags.h"
#include "kernels/map_loop.h"
#include "kernels/operators.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

using Flag = std::uint8_t;

// clang-format off
template <class T> NDFOLD_INLINE T add(T a, T b) { return Add<T>::apply(a, b); }
template <class T> NDFOLD_INLINE T subtract(T a, T b) { return static_cast<T>(a - b); }
template <class T> NDFOLD_INLINE T multiply(T a, T b) { return Multiply<T>::apply(a, b); }
template <class T> NDFOLD_INLINE T divide(T a, T b) { return a / b; }
template <class T> NDFOLD_INLINE T negative(T a) { return static_cast<T>(-a); }
template <class T> NDFOLD_INLINE Flag equal(T a, T b) { return a == b; }
template <class T> NDFOLD_INLINE Flag notEqual(T a, T b) { return a != b; }
template <class T> NDFOLD_INLINE Flag less(T a, T b) { return a < b; }
template <class T> NDFOLD_INLINE Flag lessEqual(T a, T b) { return a <= b; }
template <class T> NDFOLD_INLINE Flag logicalNot(T a) { return a == T{}; }
template <class T> NDFOLD_INLINE Flag nanFlag(T a) { return isNan(a); }
template <class T> NDFOLD_INLINE T replaceNan(T a, T b) { return isNan(a) ? b : a; }
// clang-format on

// Where a mask is sparse, most of the first choice need never be read.
template <class T>
void select(void* out, const MapInput* inputs, Index count) {
  constexpr Index kGroup = kFlagsPerWord;
  static_assert(kGroup * sizeof(T) <= kRepeatedBytes);
  auto* result = static_cast<T*>(out);
  const MapInput flags = inputs[0];
  const MapInput first = inputs[1];
  const MapInput second = inputs[2];
  const auto choose = [=](Index start, Index length) __attribute__((always_inline)) {
    const auto* take = flags.from<Flag>(start);
    const auto* a = first.from<T>(start);
    const auto* b = second.from<T>(start);
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = 0; i < length; ++i) {
      const T choices[] = {a[i], b[i]};
      result[start + i] = take[i] != 0 ? choices[0] : choices[1];
    }
  };
  Index at = 0;
  for (; at + kGroup <= count; at += kGroup) {
    if (isAllFalse(flags.from<Flag>(at))) {
      for (Index i = 0; i < kGroup; i += simd::kLanes<T>)
        simd::store(result + at + i, simd::load<simd::Vec<T>>(second.from<T>(at) + i));
    } else {
      for (Index line = 0; line < kGroup * Index{sizeof(T)}; line += 64)
        simd::prefetch(first.from<T>(at), 4 * simd::kStretchBytes + line);
      choose(at, kGroup);
    }
  }
  choose(at, count - at);
}

template <class T, bool IsAny>
NDFOLD_INLINE Flag logical(T a, T b) {
  return Logical<IsAny>::template apply<Flag>(a != T{}, b != T{});
}

template <class T, bool IsMax>
NDFOLD_INLINE T extreme(T a, T b) {
  return Extreme<T, IsMax>::tidy(Extreme<T, IsMax>::apply(a, b));
}

template <class T>
NDFOLD_INLINE T absolute(T a) {
  if constexpr (kIsFloat<T>) return bitCast<T>(bitCast<BitsOf<T>>(a) & (kHighest<BitsOf<T>> >> 1));
  else if constexpr (std::is_signed_v<T>)
    return a < 0 ? static_cast<T>(negative(static_cast<BitsOf<T>>(a))) : a;
  else return a;
}

template <class T>
NDFOLD_INLINE T squareRoot(T a) {
  if constexpr (sizeof(T) == 4) return __builtin_sqrtf(a);
  else return __builtin_sqrt(a);
}

template <class T>
NDFOLD_INLINE Flag finiteFlag(T a) {
  return absolute(a) < kHighest<T>;
}

template <class T, bool SkipsNan>
NDFOLD_INLINE T squaredDeviation(T a, T center) {
  const T deviation = a - center;
  return SkipsNan && isNan(a) ? T{} : deviation * deviation;
}

// No dtype holds both int64 and uint64, so they are compared as they are.
template <Flag (*Compare)(std::uint64_t, std::uint64_t), bool SignedFirst>
NDFOLD_INLINE Flag compareMixed(std::uint64_t a, std::uint64_t b) {
  const bool belowZero = static_cast<std::int64_t>(SignedFirst ? a : b) < 0;
  return belowZero ? Compare(!SignedFirst, SignedFirst) : Compare(a, b);
}

template <bool SignedFirst>
MapKernel mixedComparison(MapOp op) {
  using Bits = std::uint64_t;
  static constexpr DType kFirst = SignedFirst ? DType::kInt64 : DType::kUint64;
  static constexpr DType kSecond = SignedFirst ? DType::kUint64 : DType::kInt64;
  const auto with = [](MapFn run) { return MapKernel{run, 2, {kFirst, kSecond}, DType::kBool}; };
  switch (op) {
    case MapOp::equal: return with(MapLoop<compareMixed<equal<Bits>, SignedFirst>>::run);
    case MapOp::notEqual: return with(MapLoop<compareMixed<notEqual<Bits>, SignedFirst>>::run);
    case MapOp::less: return with(MapLoop<compareMixed<less<Bits>, SignedFirst>>::run);
    case MapOp::lessEqual: return with(MapLoop<compareMixed<lessEqual<Bits>, SignedFirst>>::run);
    default: return {};
  }
}

template <class T>
MapKernel floatKernel(MapOp op, DType work) {
  switch (op) {
    case MapOp::divide: return kernelOf<divide<T>>(work, work);
    case MapOp::sqrt: return kernelOf<squareRoot<T>>(work, work);
    case MapOp::isnan: return kernelOf<nanFlag<T>>(work, DType::kBool);
    case MapOp::isfinite: return kernelOf<finiteFlag<T>>(work, DType::kBool);
    case MapOp::replaceNan: return kernelOf<replaceNan<T>>(work, work);
    case MapOp::squaredDeviation: return kernelOf<squaredDeviation<T, false>>(work, work);
    case MapOp::nanSquaredDeviation: return kernelOf<squaredDeviation<T, true>>(work, work);
    default: return {};
  }
}

template <class T>
MapKernel numberKernel(MapOp op, DType work) {
  using S = Signless<T>;
  switch (op) {
    case MapOp::select: return {select<BitsOf<T>>, 3, {DType::kBool, work, work}, work};
    case MapOp::add: return kernelOf<add<S>>(work, work);
    case MapOp::subtract: return kernelOf<subtract<S>>(work, work);
    case MapOp::multiply: return kernelOf<multiply<S>>(work, work);
    case MapOp::minimum: return kernelOf<extreme<T, false>>(work, work);
    case MapOp::maximum: return kernelOf<extreme<T, true>>(work, work);
    case MapOp::negative: return kernelOf<negative<S>>(work, work);
    case MapOp::abs: return kernelOf<absolute<T>>(work, work);
    case MapOp::equal: return kernelOf<equal<S>>(work, DType::kBool);
    case MapOp::notEqual: return kernelOf<notEqual<S>>(work, DType::kBool);
    case MapOp::less: return kernelOf<less<T>>(work, DType::kBool);
    case MapOp::lessEqual: return kernelOf<lessEqual<T>>(work, DType::kBool);
    case MapOp::logicalAnd: return kernelOf<logical<S, false>>(work, DType::kBool);
    case MapOp::logicalOr: return kernelOf<logical<S, true>>(work, DType::kBool);
    case MapOp::logicalNot: return kernelOf<logicalNot<S>>(work, DType::kBool);
    default:
      if constexpr (kIsFloat<T>) return floatKernel<T>(op, work);
      else return selectCheckedMap(op, work);
  }
}

template <Flag (*Compare)(Flag, Flag)>
NDFOLD_INLINE Flag compareTruth(Flag a, Flag b) {
  return Compare(a != 0, b != 0);
}

MapKernel boolKernel(MapOp op) {
  constexpr DType kBool = DType::kBool;
  switch (op) {
    case MapOp::add:
    case MapOp::maximum: return numberKernel<Flag>(MapOp::logicalOr, kBool);
    case MapOp::multiply:
    case MapOp::minimum: return numberKernel<Flag>(MapOp::logicalAnd, kBool);
    case MapOp::subtract:
    case MapOp::negative: return {};
    case MapOp::equal: return kernelOf<compareTruth<equal<Flag>>>(kBool, kBool);
    case MapOp::notEqual: return kernelOf<compareTruth<notEqual<Flag>>>(kBool, kBool);
    case MapOp::less: return kernelOf<compareTruth<less<Flag>>>(kBool, kBool);
    case MapOp::lessEqual: return kernelOf<compareTruth<lessEqual<Flag>>>(kBool, kBool);
    default: return numberKernel<Flag>(op, kBool);
  }
}

}  // namespace

MapKernel selectMap(MapOp op, DType work, DType secondWork) {
  if (op == MapOp::castChecked) return selectCheckedCast(computedAs(work), secondWork);
  if (op >= MapOp::square) return selectArithmeticMap(op, work);
  work = computedAs(work);
  if (work == DType::kInt64 && secondWork == DType::kUint64) return mixedComparison<true>(op);
  if (work == DType::kUint64 && secondWork == DType::kInt64) return mixedComparison<false>(op);
  return withType(work, [=]<class T>(T) {
    if constexpr (kIsBool<T>) return boolKernel(op);
    else return numberKernel<T>(op, work);
  });
}

}  // namespace ndfold::NDFOLD_ISA

#include "kernels/pairwise.h"
#include "kernels/reduce_loops.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

struct WrappingTotal {
  using State = std::uint64_t;
  static constexpr State kIdentity = 0;
  template <class V>
  static NDFOLD_INLINE V combine(V a, V b) {
    return static_cast<V>(a + b);
  }
};

// Integers of up to 32 bits, added in lanes only twice as wide.
template <class T>
struct WideningSum : WrappingTotal {
  using In = T;
  using Partial = simd::Widened<T>;
  static constexpr Index kPartialTerms = Index{1} << (8 * sizeof(T) - 1);
  static constexpr Grouping kGrouping = Grouping::kFree;
  static constexpr T kNeutral = 0;
  // NOLINTNEXTLINE(bugprone-signed-char-misuse): int8 is a number here
  static NDFOLD_INLINE Partial lift(T value) { return value; }
  static NDFOLD_INLINE simd::Vec<Partial> liftVector(simd::Vec<T> value) { return simd::addPairs<T>(value); }
};

template <class T, bool OfNumbers>
struct Count : WrappingTotal, FlagLift<T, OfNumbers> {
  static constexpr Index kPartialTerms = sizeof(T) == 1 ? 0xFF : 0xFFFF;
  static constexpr T kNeutral = OfNumbers ? kNan<T> : T{};
};

template <bool IsAny>
ReduceKernel truth(DType source) {
  return withType(source, [=]<class T>(T) {
    return ReduceLoops<TruthFold<Signless<T>, IsAny>>::kernel(source, DType::kBool);
  });
}

ReduceKernel countNonzero(DType source) {
  return withType(source, [=]<class T>(T) {
    return ReduceLoops<Count<Signless<T>, false>>::kernel(source, DType::kInt64);
  });
}

ReduceKernel countNumbers(DType source) {
  if (source == DType::kFloat32) return ReduceLoops<Count<float, true>>::kernel(source, DType::kInt64);
  return ReduceLoops<Count<double, true>>::kernel(DType::kFloat64, DType::kInt64);
}

ReduceKernel sum(DType source, DType work) {
  // A wrapped total is the same whether integers are cast before they are added or after.
  const DType input = isInteger(work) && !isFloat(source) ? source : work;
  if (work == DType::kBool) return truth<true>(source);
  return withType(input, [=]<class T>(T) {
    if constexpr (kIsFloat<T>) return pairwiseKernel<T>(input);
    else if constexpr (kIsBool<T>) return countNonzero(input);
    else if constexpr (sizeof(T) == 8)
      return ReduceLoops<PlainFold<BitsOf<T>, Add<BitsOf<T>>>>::kernel(input, input);
    else return ReduceLoops<WideningSum<T>>::kernel(input, DType::kInt64);
  });
}

ReduceKernel product(DType source, DType work) {
  if (work == DType::kBool) return truth<false>(source);
  return withType(work, [=]<class T>(T) {
    // Regrouping a float product moves its overflows: 1e200, 1e-200, … would become NaN.
    constexpr Grouping kGrouping = kIsFloat<T> ? Grouping::kSequential : Grouping::kFree;
    return ReduceLoops<PlainFold<Signless<T>, Multiply<Signless<T>>, kGrouping>>::kernel(work, work);
  });
}

}  // namespace

ReduceKernel selectReduce(ReduceOp op, DType source, DType work) {
  source = computedAs(source);
  work = computedAs(work);
  switch (op) {
    case ReduceOp::sum: return sum(source, work);
    case ReduceOp::prod: return product(source, work);
    case ReduceOp::any: return truth<true>(source);
    case ReduceOp::all: return truth<false>(source);
    case ReduceOp::countNonzero: return countNonzero(source);
    case ReduceOp::countNumbers: return countNumbers(source);
    case ReduceOp::checkedSum: return selectCheckedSum(source, work);
    case ReduceOp::exactSum: return selectExactSum(work);
    case ReduceOp::argmin:
    case ReduceOp::argmax:
    case ReduceOp::nanargmin:
    case ReduceOp::nanargmax: return selectExtreme(op, source);
    default: return selectExtreme(op, work);
  }
}

}  // namespace ndfold::NDFOLD_ISA

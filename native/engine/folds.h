// The folds that run by key and over windows, each written once. A fold has:
//   In, Out, State   a value-initialised State has no terms
//   add(state, value, row), merge(state, other)   in neither does the order of the terms matter, but for
//   rounding finish(state, FoldEnd&)
#pragma once

#include <cmath>

#include "core/exact_sum.h"
#include "engine/keyed.h"
#include "engine/lanes.h"
#include "engine/order_key.h"

namespace ndfold {

using DoublePair = double __attribute__((vector_size(16)));

struct FoldEnd {
  Limits limits;
  double ddof;
  bool takesRoot;
  bool skipsNan;
  bool isSingle;  // The result will be rounded to float32.
  bool failed = false;
};

struct PlainTotal {
  double total = 0;

  void add(double term) { total += term; }
  void add(const PlainTotal& other) { total += other.total; }
  [[nodiscard]] double value(bool /*isSingle*/) const { return total; }
};

// Keeps the exact rounding error of each addition (Knuth's two-sum).
struct CompensatedTotal {
  double total = 0;
  double error = 0;

  NDFOLD_INLINE void add(double term) {
    const double sum = total + term;
    const double taken = sum - total;
    error += (total - (sum - taken)) + (term - taken);
    total = sum;
  }
  // `add` for two different totals at once, with the same bits.
  static NDFOLD_INLINE void addToBoth(CompensatedTotal& first, CompensatedTotal& second,
                                      const double* terms) {
    const auto a = bitCast<DoublePair>(first);
    const auto b = bitCast<DoublePair>(second);
    const DoublePair totals{a[0], b[0]};
    const DoublePair both{terms[0], terms[1]};
    const DoublePair sums = totals + both;
    const DoublePair taken = sums - totals;
    const DoublePair errors = DoublePair{a[1], b[1]} + ((totals - (sums - taken)) + (both - taken));
    first = {sums[0], errors[0]};
    second = {sums[1], errors[1]};
  }
  void add(const CompensatedTotal& other) {
    add(other.total);
    error += other.error;
  }
  // The error is NaN once the total is infinite.
  [[nodiscard]] double value(bool /*isSingle*/) const { return std::isfinite(error) ? total + error : total; }
};

struct ExactTotal : ExactSum {
  [[nodiscard]] double value(bool isSingle) const { return isSingle ? round<float>() : round<double>(); }
};

template <class Total>
struct SumFold {
  using In = double;
  using Out = double;
  using State = Total;
  static NDFOLD_INLINE void add(State& state, In value, Index /*row*/) { state.add(value); }
  static NDFOLD_INLINE void merge(State& state, const State& other) { state.add(other); }
  static NDFOLD_INLINE Out finish(const State& state, FoldEnd& end) { return state.value(end.isSingle); }
};

template <class Total>
struct MeanFold {
  using In = double;
  using Out = double;
  struct State {
    Total total;
    Index count = 0;
  };
  static NDFOLD_INLINE void add(State& state, In value, Index /*row*/) {
    state.total.add(value);
    ++state.count;
  }
  static NDFOLD_INLINE void merge(State& state, const State& other) {
    state.total.add(other.total);
    state.count += other.count;
  }
  static NDFOLD_INLINE Out finish(const State& state, FoldEnd& /*end*/) {
    return state.total.value(false) / static_cast<double>(state.count);
  }
};

// Sums of distances from one of the terms, so that equal terms give exactly 0 and a large mean costs nothing.
struct VarianceFold {
  using In = double;
  using Out = double;
  struct State {
    double origin = kNan<double>;  // The first term, unless one is set.
    double count = 0;
    double distances = 0;
    double squares = 0;
  };
  static NDFOLD_INLINE void add(State& state, In value, Index /*row*/) {
    if (__builtin_isnan(state.origin)) [[unlikely]]
      state.origin = value;
    const double distance = value - state.origin;
    state.count += 1;
    state.distances += distance;
    state.squares += distance * distance;
  }
  static NDFOLD_INLINE void merge(State& state, const State& other) {
    if (other.count == 0) return;
    if (state.count == 0) state.origin = other.origin;
    const double shift = other.origin - state.origin;
    const double moved = other.distances + other.count * shift;
    state.count += other.count;
    state.distances += moved;
    state.squares += other.squares + shift * (other.distances + moved);
  }
  static NDFOLD_INLINE double spread(const State& state) {
    return state.squares - state.distances * (state.distances / state.count);
  }
  static NDFOLD_INLINE Out finish(const State& state, FoldEnd& end) {
    const double freedom = state.count - end.ddof;
    // With no degree of freedom left, NumPy's nan forms give NaN where the others divide by zero.
    if (freedom <= 0 && end.skipsNan) return kNan<double>;
    const double squares =
        state.squares == kHighest<double> && std::isfinite(state.distances) ? state.squares : spread(state);
    const double variance = greater(squares, 0.0) / greater(freedom, 0.0);
    return end.takesRoot ? std::sqrt(variance) : variance;
  }
};

template <class T, bool Multiplies>
struct ArithmeticFold {
  using In = T;
  using Out = T;
  struct State {
    T value = Multiplies ? 1 : 0;
  };
  static NDFOLD_INLINE void add(State& state, In value, Index /*row*/) {
    state.value = Multiplies ? state.value * value : state.value + value;
  }
  static NDFOLD_INLINE void merge(State& state, const State& other) { add(state, other.value, 0); }
  static NDFOLD_INLINE Out finish(const State& state, FoldEnd& /*end*/) { return state.value; }
};

template <class T>
struct CheckedFold {
  using In = T;
  using Out = T;
  struct State {
    __int128 value = 0;
  };
  static NDFOLD_INLINE void add(State& state, In value, Index /*row*/) { state.value += value; }
  static NDFOLD_INLINE void merge(State& state, const State& other) { state.value += other.value; }
  static NDFOLD_INLINE Out finish(const State& state, FoldEnd& end) {
    end.failed |= state.value < end.limits.lowest || state.value > end.limits.highest;
    return static_cast<T>(state.value);
  }
};

// The greatest key wins, and NaN has the greatest of all.
template <class T, bool IsMax>
NDFOLD_INLINE std::uint64_t winningKey(T value) {
  if constexpr (kIsFloat<T>) return OrderKey<T>::of(IsMax ? value : -value);
  else return IsMax ? OrderKey<T>::of(value) : ~OrderKey<T>::of(value);
}

// No terms give NaN, or for integers the far end of their range.
template <class T, bool IsMax>
struct ExtremeFold {
  using In = T;
  using Out = T;
  struct State {
    std::uint64_t key = 0;
  };
  static NDFOLD_INLINE void add(State& state, In value, Index /*row*/) {
    merge(state, {winningKey<T, IsMax>(value)});
  }
  static NDFOLD_INLINE void merge(State& state, const State& other) {
    state.key = greater(state.key, other.key);
  }
  static NDFOLD_INLINE Out finish(const State& state, FoldEnd& /*end*/) {
    if constexpr (kIsFloat<T>) {
      const T value = OrderKey<T>::valueOf(state.key);
      return __builtin_isnan(value) ? kNan<T> : IsMax ? value : -value;
    } else {
      return OrderKey<T>::valueOf(IsMax ? state.key : ~state.key);
    }
  }
};

// No terms give -1.
template <class T, bool IsMax>
struct PositionFold {
  using In = T;
  using Out = Index;
  struct State {
    std::uint64_t key = 0;
    std::uint64_t row = ~std::uint64_t{0};
  };
  static NDFOLD_INLINE void add(State& state, In value, Index row) {
    merge(state, {winningKey<T, IsMax>(value + T{0}), static_cast<std::uint64_t>(row)});
  }
  static NDFOLD_INLINE void merge(State& state, const State& other) {
    const bool wins = (other.key > state.key) | ((other.key == state.key) & (other.row < state.row));
    state.row = wins ? other.row : state.row;
    state.key = greater(state.key, other.key);
  }
  static NDFOLD_INLINE Out finish(const State& state, FoldEnd& end) {
    end.failed |= static_cast<Index>(state.row) < 0;
    return static_cast<Index>(state.row);
  }
};

// Calls `visit` with the fold for an operation on terms of `work`. Floats are added up in `Total`.
template <class Total, class Visit>
void withFold(KeyedOp op, DType work, const Visit& visit) {
  const auto onWidest = [&]<template <class, bool> class Fold, bool IsMax>() {
    withWidest(work, [&]<class T>(T) { visit(Fold<T, IsMax>{}); });
  };
  switch (op) {
    case KeyedOp::sum:
      return isFloat(work) ? visit(SumFold<Total>{}) : visit(ArithmeticFold<std::uint64_t, false>{});
    case KeyedOp::prod:
      return isFloat(work) ? visit(ArithmeticFold<double, true>{})
                           : visit(ArithmeticFold<std::uint64_t, true>{});
    case KeyedOp::checkedSum:
      return work == DType::kUint64 ? visit(CheckedFold<std::uint64_t>{}) : visit(CheckedFold<Index>{});
    case KeyedOp::exactSum: return visit(SumFold<ExactTotal>{});
    case KeyedOp::mean: return visit(MeanFold<Total>{});
    case KeyedOp::min: return onWidest.template operator()<ExtremeFold, false>();
    case KeyedOp::max: return onWidest.template operator()<ExtremeFold, true>();
    case KeyedOp::argmin: return onWidest.template operator()<PositionFold, false>();
    case KeyedOp::argmax: return onWidest.template operator()<PositionFold, true>();
    default: return visit(VarianceFold{});
  }
}

inline FoldEnd endOf(const KeyedFold& fold, const View& out) {
  return {commonLimits(fold.work, out.dtype), fold.ddof, fold.op == KeyedOp::std, fold.skipsNan,
          fold.work == DType::kFloat32};
}

// Empty if there is none.
template <class Fold>
std::optional<typename Fold::State> initialState(const KeyedFold& fold) {
  if (!fold.initial) return {};
  require(fold.initial->ndim == 0, "the initial value must be a scalar");
  typename Fold::In value{};
  castElement(&value, kDTypeOf<typename Fold::In>, fold.initial->data, fold.initial->dtype);
  typename Fold::State state{};
  Fold::add(state, value, 0);
  return state;
}

}  // namespace ndfold

// What a fold is. Each file here defines some, and lists them in a `Folds` of a namespace with its own name.
//
// A state is plain data, templated on V: double, or a vector of doubles that holds one state in each lane.
//   add(term), merge(other)   the order of the terms may change only the rounding
//   start()                   optional: makes a state of all zeros the one for no terms
//   kOrder                    optional
//   count()                   optional: of its terms, which windows then need not keep
//   Gathered<V>, addRest()    optional: by key, its first two fields are added to in vectors, and then the
//   rest
// A state that measures its terms from an origin also has
//   dropTerms()               no terms, and the same origin
//   lostDigits()              whether the origin is too far from the terms
//   centred()                 a state with no terms, whose origin is their mean
//
// A fold derives from one of the bases below, and has
//   kName, State<V>, finish(state, ending)
//   MovingState<V>            optional: for windows, if it differs
//   LastingState              optional: for rows that come in batches, if their order could show in State
//
// Kernels of every instruction set include these files, so every function is always inlined.
#pragma once

#include "kernels/fold_kernel.h"

namespace ndfold::folds {

// An int64 for each lane.
template <class V>
using IntegersLike = std::conditional_t<std::is_arithmetic_v<V>, Index, decltype(V{} < V{})>;

template <class V>
struct Term {
  V x;
  V y;  // For a fold of pairs.
  Index row;
};

// For terms of type T, one at a time.
template <class T, class Result = T>
struct ScalarFold {
  using In = T;
  using Out = Result;
  static constexpr int kInputs = 1;
  static constexpr bool kTakesVectors = false;
  static constexpr bool kGivesRows = false;
};

struct FloatFold : ScalarFold<double> {
  static constexpr bool kTakesVectors = true;
};

struct PairFold : FloatFold {
  static constexpr int kInputs = 2;
};

// Its result is the number of a row, or -1.
template <class T>
struct RowFold : ScalarFold<T, Index> {
  static constexpr bool kGivesRows = true;
};

template <class... Members>
struct List {
  template <class... Others>
  List<Members..., Others...> operator+(List<Others...> others) const;
};

template <class... Lists>
using Joined = decltype((Lists{} + ...));

template <class State>
NDFOLD_INLINE State emptyState() {
  State state{};
  if constexpr (requires { state.start(); }) state.start();
  return state;
}

template <class V, class T>
NDFOLD_INLINE V filled(T value) {
  return value - V{};
}

// `value`, or `otherwise` where it is NaN.
template <class V>
NDFOLD_INLINE V numberOr(V value, V otherwise) {
  return value == value ? value : otherwise;  // NOLINT(misc-redundant-expression): a test for NaN
}

// Otherwise NaN.
template <class V>
NDFOLD_INLINE V zeroIfFinite(V value) {
  return value - value;  // NOLINT(misc-redundant-expression)
}

// NaN stays.
template <class V>
NDFOLD_INLINE V atLeastZero(V value) {
  return value < 0 ? V{} : value;
}

template <class V>
NDFOLD_INLINE V rootOf(V value) {
  if constexpr (kIsFloat<V>) {
    return __builtin_sqrt(value);
  } else {
    for (std::size_t lane = 0; lane < sizeof value / sizeof(double); ++lane)
      value[lane] = __builtin_sqrt(value[lane]);
    return value;
  }
}

}  // namespace ndfold::folds

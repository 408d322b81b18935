#pragma once

#include "folds/fold.h"

namespace ndfold::folds::product {

template <class T>
struct Product : ScalarFold<T> {
  static constexpr const char* kName = "prod";
  template <class>
  struct State {
    // Regrouping floats moves their overflows: 1e200, 1e-200, … would become NaN.
    static constexpr TermOrder kOrder = kIsFloat<T> ? TermOrder::kSequential : TermOrder::kAny;
    T value;

    NDFOLD_INLINE void start() { value = 1; }
    NDFOLD_INLINE void add(const Term<T>& term) { value *= term.x; }
    NDFOLD_INLINE void merge(const State& other) { value *= other.value; }
  };

  static NDFOLD_INLINE T finish(const State<T>& state, Ending& /*ending*/) { return state.value; }
};

using Folds = List<Product<double>, Product<std::uint64_t>>;

}  // namespace ndfold::folds::product

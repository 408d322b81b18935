#pragma once

#include "folds/fold.h"

namespace ndfold::folds::count {

// Of the terms that are not left out.
struct Count : ScalarFold<double, std::uint64_t> {
  static constexpr const char* kName = "count";
  template <class>
  struct State {
    std::uint64_t count;

    NDFOLD_INLINE void add(const Term<In>& /*term*/) { ++count; }
    NDFOLD_INLINE void merge(const State& other) { count += other.count; }
  };

  static NDFOLD_INLINE Out finish(const State<In>& state, Ending& /*ending*/) { return state.count; }
};

using Folds = List<Count>;

}  // namespace ndfold::folds::count

#pragma once

#include "folds/moments.h"

namespace ndfold::folds::skew {

// The option says whether it keeps the bias of a sample.
struct Skew : FloatFold {
  static constexpr const char* kName = "skew";
  template <class V>
  using State = moments::Moments<V, 3>;

  template <class V>
  static NDFOLD_INLINE V finish(const State<V>& state, Ending& ending) {
    const State<V> central = state.central();
    const V biased = central.sums[3] / (central.sums[2] * rootOf(central.sums[2]));
    if (ending.option != 0) return biased;
    const V n = state.count();
    return n > 2 ? biased * rootOf(n * (n - 1)) / (n - 2) : filled<V>(kNan<double>);
  }
};

using Folds = List<Skew>;

}  // namespace ndfold::folds::skew

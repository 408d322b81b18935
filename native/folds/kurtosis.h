#pragma once

#include "folds/moments.h"

namespace ndfold::folds::kurtosis {

// Excess kurtosis. The option says whether it keeps the bias of a sample.
struct Kurtosis : FloatFold {
  static constexpr const char* kName = "kurtosis";
  template <class V>
  using State = moments::Moments<V, 4>;

  template <class V>
  static NDFOLD_INLINE V finish(const State<V>& state, Ending& ending) {
    const State<V> central = state.central();
    const V ratio = central.sums[4] / (central.sums[2] * central.sums[2]);
    if (ending.option != 0) return ratio - 3;
    const V n = state.count();
    return n > 3 ? ((n + 1) * ratio - 3 * (n - 1)) * (n - 1) / ((n - 2) * (n - 3)) : filled<V>(kNan<double>);
  }
};

using Folds = List<Kurtosis>;

}  // namespace ndfold::folds::kurtosis

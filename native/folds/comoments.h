// How two arrays vary together.
#pragma once

#include "folds/moments.h"

namespace ndfold::folds::comoments {

template <class V>
struct Comoments {
  moments::Moments<V, 2> x;
  moments::Moments<V, 2> y;
  V products;  // Of the distances from the two origins.

  NDFOLD_INLINE void start() {
    x.start();
    y.start();
  }
  NDFOLD_INLINE void dropTerms() {
    x.dropTerms();
    y.dropTerms();
    products = V{};
  }

  NDFOLD_INLINE void add(const Term<V>& term) {
    x.add(term);
    y.add({term.y, V{}, 0});
    products += (term.x - x.origin) * (term.y - y.origin);
  }

  NDFOLD_INLINE void merge(const Comoments& other) {
    x.merge(other.x);
    y.merge(other.y);
    const V count = other.x.count();
    const V shiftX = count == 0 ? V{} : other.x.origin - x.origin;
    const V shiftY = count == 0 ? V{} : other.y.origin - y.origin;
    // In this order, equal arrays get the very bits of their squares.
    const V movedX = other.x.sums[1] + count * shiftX;
    const V movedY = other.y.sums[1] + count * shiftY;
    products +=
        other.products + (shiftX * (other.y.sums[1] + movedY) + shiftY * (other.x.sums[1] + movedX)) / 2;
  }

  // The sum of the products of the distances from the means.
  [[nodiscard]] NDFOLD_INLINE V jointSpread() const { return products - x.sums[1] * y.meanDistance(); }

  [[nodiscard]] NDFOLD_INLINE bool lostDigits() const { return x.lostDigits() || y.lostDigits(); }
  [[nodiscard]] NDFOLD_INLINE Comoments centred() const { return {x.centred(), y.centred(), {}}; }
};

struct ComomentFold : PairFold {
  template <class V>
  using State = Comoments<V>;

  // NaN for a constant, and for squares that have overflowed, where dividing by them would give 0.
  template <class V>
  static NDFOLD_INLINE V divisorOf(const moments::Moments<V, 2>& moments) {
    const V spread = moments.spread();
    return spread > 0 ? spread + zeroIfFinite(spread) : filled<V>(kNan<double>);
  }
};

// The option is ddof.
struct Covariance : ComomentFold {
  static constexpr const char* kName = "covariance";

  template <class V>
  static NDFOLD_INLINE V finish(const State<V>& state, Ending& ending) {
    const V freedom = state.x.count() - ending.option;
    return state.jointSpread() / (freedom > 0 ? freedom : filled<V>(kNan<double>));
  }
};

struct Correlation : ComomentFold {
  static constexpr const char* kName = "correlation";

  template <class V>
  static NDFOLD_INLINE V finish(const State<V>& state, Ending& /*ending*/) {
    const V x = divisorOf(state.x);
    const V y = divisorOf(state.y);
    // One root of the product gives exactly 1 for equal arrays. Powers of two keep that product in range.
    const V scale = x * y > 0x1p1000    ? filled<V>(0x1p-520)
                    : x * y < 0x1p-1000 ? filled<V>(0x1p520)
                                        : filled<V>(1.0);
    const V ratio = state.jointSpread() * scale / rootOf((x * scale) * (y * scale));
    return ratio > 1 ? filled<V>(1.0) : ratio < -1 ? filled<V>(-1.0) : ratio;
  }
};

struct Slope : ComomentFold {
  static constexpr const char* kName = "slope";

  template <class V>
  static NDFOLD_INLINE V finish(const State<V>& state, Ending& /*ending*/) {
    return state.jointSpread() / divisorOf(state.x);
  }
};

using Folds = List<Covariance, Correlation, Slope>;

}  // namespace ndfold::folds::comoments

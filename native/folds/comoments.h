// How two arrays vary together.
#pragma once

#include "folds/moments.h"

namespace ndfold::folds::comoments {

// The moments of x and of y, field by field, so that one state's pairs of fields are vectors. It fills a
// cache line.
template <class V>
struct Comoments {
  V origins[2];
  V sums[2];
  V squares[2];
  V terms;
  V products;  // Of the distances from the two origins.

  using Single = moments::Moments<V, 2>;

  [[nodiscard]] NDFOLD_INLINE V count() const { return terms; }
  [[nodiscard]] NDFOLD_INLINE Single x() const { return {origins[0], {terms, sums[0], squares[0]}}; }
  [[nodiscard]] NDFOLD_INLINE Single y() const { return {origins[1], {terms, sums[1], squares[1]}}; }

  NDFOLD_INLINE void start() { origins[0] = origins[1] = filled<V>(kNan<double>); }
  NDFOLD_INLINE void dropTerms() { *this = {{origins[0], origins[1]}, {}, {}, V{}, V{}}; }

  NDFOLD_INLINE void add(const Term<V>& term) {
    if constexpr (kIsFloat<V>) {
      // With a branch, the next term of this group need not wait for a store of the origins.
      if (__builtin_isunordered(origins[0], origins[1])) [[unlikely]] {
        origins[0] = numberOr(origins[0], term.x);
        origins[1] = numberOr(origins[1], term.y);
      }
      using Pair = double __attribute__((vector_size(16), aligned(8)));
      auto* pairs = reinterpret_cast<Pair*>(this);
      const Pair distances = Pair{term.x, term.y} - pairs[0];
      pairs[1] += distances;
      pairs[2] += distances * distances;
      pairs[3] += Pair{1, distances[0] * distances[1]};
    } else {
      Single first = x();
      Single second = y();
      first.add(term);
      second.add({term.y, V{}, 0});
      *this = joined(first, second, products + (term.x - first.origin) * (term.y - second.origin));
    }
  }

  NDFOLD_INLINE void merge(const Comoments& other) {
    Single first = x();
    Single second = y();
    first.merge(other.x());
    second.merge(other.y());
    const V shiftX = other.terms == 0 ? V{} : other.origins[0] - first.origin;
    const V shiftY = other.terms == 0 ? V{} : other.origins[1] - second.origin;
    // In this order, equal arrays get the very bits of their squares.
    const V movedX = other.sums[0] + other.terms * shiftX;
    const V movedY = other.sums[1] + other.terms * shiftY;
    const V added =
        other.products + (shiftX * (other.sums[1] + movedY) + shiftY * (other.sums[0] + movedX)) / 2;
    *this = joined(first, second, products + added);
  }

  // The sum of the products of the distances from the means.
  [[nodiscard]] NDFOLD_INLINE V jointSpread() const { return products - sums[0] * y().meanDistance(); }

  [[nodiscard]] NDFOLD_INLINE bool lostDigits() const { return x().lostDigits() || y().lostDigits(); }
  [[nodiscard]] NDFOLD_INLINE Comoments centred() const { return joined(x().centred(), y().centred(), V{}); }

 private:
  static NDFOLD_INLINE Comoments joined(const Single& x, const Single& y, V products) {
    return {{x.origin, y.origin}, {x.sums[1], y.sums[1]}, {x.sums[2], y.sums[2]}, x.count(), products};
  }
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
    const V freedom = state.count() - ending.option;
    return state.jointSpread() / (freedom > 0 ? freedom : filled<V>(kNan<double>));
  }
};

struct Correlation : ComomentFold {
  static constexpr const char* kName = "correlation";

  template <class V>
  static NDFOLD_INLINE V finish(const State<V>& state, Ending& /*ending*/) {
    const V x = divisorOf(state.x());
    const V y = divisorOf(state.y());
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
    return state.jointSpread() / divisorOf(state.x());
  }
};

using Folds = List<Covariance, Correlation, Slope>;

}  // namespace ndfold::folds::comoments

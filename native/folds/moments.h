// Moments about the mean, and the variance.
#pragma once

#include "folds/fold.h"

namespace ndfold::folds::moments {

// Sums of powers of the distances from one of the terms, so that equal terms give exactly 0 and a large mean
// costs nothing.
template <class V, int Order>
struct Moments {
  V origin;  // The first term, unless one is set.
  V sums[Order + 1];

  NDFOLD_INLINE void start() { origin = filled<V>(kNan<double>); }
  NDFOLD_INLINE void dropTerms() { *this = {origin, {}}; }

  NDFOLD_INLINE void add(const Term<V>& term) {
    if constexpr (!kIsFloat<V>) {
      origin = numberOr(origin, term.x);
    } else if (__builtin_isnan(origin)) [[unlikely]] {
      // With a branch, the next term of this group need not wait for a store of the origin.
      origin = term.x;
    }
    const V distance = term.x - origin;
    const V square = distance * distance;
    sums[0] += 1;
    sums[1] += distance;
    sums[2] += square;
    if constexpr (Order >= 3) sums[3] += square * distance;
    if constexpr (Order >= 4) sums[4] += square * square;
  }

  NDFOLD_INLINE void merge(const Moments& other) {
    origin = numberOr(origin, other.origin);
    const Moments moved = other.withDistancesGrownBy(other.count() == 0 ? V{} : other.origin - origin);
#pragma GCC unroll 8
    for (int power = 0; power <= Order; ++power) sums[power] += moved.sums[power];
  }

  [[nodiscard]] NDFOLD_INLINE V count() const { return sums[0]; }
  [[nodiscard]] NDFOLD_INLINE V meanDistance() const { return sums[1] / count(); }
  [[nodiscard]] NDFOLD_INLINE V spread() const { return sums[2] - sums[1] * meanDistance(); }

  // The mean of each power of the distances from the mean.
  [[nodiscard]] NDFOLD_INLINE Moments central() const {
    const V perTerm = 1 / count();
    Moments about = withDistancesGrownBy(-(sums[1] * perTerm));
#pragma GCC unroll 8
    for (int power = 2; power <= Order; ++power) about.sums[power] *= perTerm;
    return about;
  }

  [[nodiscard]] NDFOLD_INLINE bool lostDigits() const { return sums[2] > 32 * spread(); }
  [[nodiscard]] NDFOLD_INLINE Moments centred() const { return {origin + meanDistance(), {}}; }

 private:
  // The binomial theorem.
  [[nodiscard]] NDFOLD_INLINE Moments withDistancesGrownBy(V shift) const {
    Moments moved = *this;
    const V all = count() * shift;
    moved.sums[1] += all;
    moved.sums[2] += shift * (sums[1] + moved.sums[1]);
    if constexpr (Order >= 3) moved.sums[3] += shift * (3 * sums[2] + shift * (3 * sums[1] + all));
    if constexpr (Order >= 4)
      moved.sums[4] += shift * (4 * sums[3] + shift * (6 * sums[2] + shift * (4 * sums[1] + all)));
    return moved;
  }
};

// Released variances must keep their bits, which rest on the order of the terms.
template <class V>
struct Squares : Moments<V, 2> {
  static constexpr TermOrder kOrder = TermOrder::kInParts;
};

// The option is ddof.
template <bool TakesRoot>
struct Variance : FloatFold {
  static constexpr const char* kName = TakesRoot ? "std" : "var";
  template <class V>
  using State = Squares<V>;

  static NDFOLD_INLINE auto finish(const auto& state, Ending& ending) {
    using V = decltype(state.count());
    const V distances = state.sums[1];
    // Finite terms whose squares overflow give infinity. Infinite terms give NaN.
    const V squares = state.sums[2] + zeroIfFinite(distances);
    // Released bits rest on these two roundings too.
    const V mean = ending.isWholeWindow ? distances * (1 / state.count()) : state.meanDistance();
    const V spread = squares == kHighest<double> ? squares : atLeastZero(state.sums[2] - distances * mean);
    // With no degree of freedom left, NumPy's nan forms give NaN where the others divide by zero.
    const V freedom = state.count() - ending.option;
    const V variance = spread / (freedom > 0 ? freedom : filled<V>(ending.skipsNan ? kNan<double> : 0.0));
    return TakesRoot ? rootOf(variance) : variance;
  }
};

using Folds = List<Variance<false>, Variance<true>>;

}  // namespace ndfold::folds::moments

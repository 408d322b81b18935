// The least and the greatest term, and their rows.
#pragma once

#include "folds/fold.h"

namespace ndfold::folds::extremes {

// Maps terms to signed integers, of which the greatest wins. NaN beats all, and -0 is less than 0.
template <class V, bool IsMax>
struct Ranking {
  using Rank = IntegersLike<V>;

  static NDFOLD_INLINE Rank rankOf(V value) {
    if constexpr (std::is_integral_v<V>) {
      return static_cast<Index>(value) ^ kIntegerFlip;
    } else {
      const Rank rank = flipNegative(bitCast<Rank>(IsMax ? value : -value));
      return value == value ? rank : filled<Rank>(kHighest<Index>);  // NOLINT(misc-redundant-expression)
    }
  }

  // The lowest rank, which stands for no terms, gives NaN, or for integers the far end of their range.
  static NDFOLD_INLINE V valueOf(Rank rank) {
    if constexpr (std::is_integral_v<V>) {
      return static_cast<V>(rank ^ kIntegerFlip);
    } else {
      const V value = bitCast<V>(flipNegative(rank));
      return numberOr(IsMax ? value : -value, filled<V>(kNan<double>));
    }
  }

 private:
  static constexpr Index kIntegerFlip = (std::is_signed_v<V> ? 0 : kLowest<Index>)^(IsMax ? 0 : -1);

  static NDFOLD_INLINE Rank flipNegative(Rank bits) { return bits < 0 ? bits ^ kHighest<Index> : bits; }
};

template <class T, bool IsMax>
struct Extreme : std::conditional_t<kIsFloat<T>, FloatFold, ScalarFold<T>> {
  static constexpr const char* kName = IsMax ? "max" : "min";
  template <class V>
  struct State {
    using Ranks = Ranking<V, IsMax>;
    typename Ranks::Rank best;

    NDFOLD_INLINE void start() { best = filled<typename Ranks::Rank>(kLowest<Index> + 1) - 1; }
    NDFOLD_INLINE void add(const Term<V>& term) { merge({Ranks::rankOf(term.x)}); }
    NDFOLD_INLINE void merge(const State& other) { best = other.best > best ? other.best : best; }
  };

  template <class V>
  static NDFOLD_INLINE V finish(const State<V>& state, Ending& ending) {
    // Integers have no NaN to show that there were no terms, so this says when that may be.
    if constexpr (std::is_integral_v<V>) ending.failed |= state.best == kLowest<Index>;
    return Ranking<V, IsMax>::valueOf(state.best);
  }
};

// The two zeros tie here, as in NumPy. Fails for no terms.
template <class T, bool IsMax>
struct Position : RowFold<T> {
  static constexpr const char* kName = IsMax ? "argmax" : "argmin";
  template <class>
  struct State {
    Index best;
    std::uint64_t row;

    NDFOLD_INLINE void start() { *this = {kLowest<Index>, kHighest<std::uint64_t>}; }
    NDFOLD_INLINE void add(const Term<T>& term) {
      merge({Ranking<T, IsMax>::rankOf(term.x + T{0}), static_cast<std::uint64_t>(term.row)});
    }
    NDFOLD_INLINE void merge(const State& other) {
      const bool wins = (other.best > best) | ((other.best == best) & (other.row < row));
      row = wins ? other.row : row;
      best = greater(best, other.best);
    }
  };

  static NDFOLD_INLINE Index finish(const State<T>& state, Ending& ending) {
    ending.failed |= static_cast<Index>(state.row) < 0;
    return static_cast<Index>(state.row);
  }
};

template <class... T>
using BothWays = List<Extreme<T, false>..., Extreme<T, true>..., Position<T, false>..., Position<T, true>...>;

using Folds = BothWays<double, std::int64_t, std::uint64_t>;

}  // namespace ndfold::folds::extremes

// Sums and means.
#pragma once

#include "core/exact_sum.h"
#include "folds/binned_total.h"

namespace ndfold::folds::sum {

// Windows are too short for rounding errors to pile up.
template <class V>
struct PlainTotal {
  V total;

  NDFOLD_INLINE void add(const Term<V>& term) { total += term.x; }
  NDFOLD_INLINE void merge(const PlainTotal& other) { total += other.total; }
  [[nodiscard]] NDFOLD_INLINE V value() const { return total; }
};

// Keeps the exact rounding error of each addition (Knuth's two-sum).
template <class V>
struct CompensatedTotal {
  V total;
  V error;

  // Six additions for two fields: even scattered states are worth gathering into vectors.
  template <class Wide>
  using Gathered = CompensatedTotal<Wide>;

  NDFOLD_INLINE void add(const Term<V>& term) {
    const V sum = total + term.x;
    const V taken = sum - total;
    error += (total - (sum - taken)) + (term.x - taken);
    total = sum;
  }
  NDFOLD_INLINE void merge(const CompensatedTotal& other) {
    add({other.total, V{}, 0});
    error += other.error;
  }
  // The error is NaN once the total is infinite.
  [[nodiscard]] NDFOLD_INLINE V value() const { return total + (zeroIfFinite(error) == 0 ? error : V{}); }
};

template <class V>
struct CountedTotal {
  PlainTotal<V> sum;
  V terms;

  NDFOLD_INLINE void add(const Term<V>& term) {
    sum.add(term);
    terms += 1;
  }
  NDFOLD_INLINE void merge(const CountedTotal& other) {
    sum.merge(other.sum);
    terms += other.terms;
  }
  [[nodiscard]] NDFOLD_INLINE V count() const { return terms; }
  [[nodiscard]] NDFOLD_INLINE V mean() const { return sum.value() / terms; }
};

// The count is an integer here, to leave the float units to the total.
template <class V>
struct CountedCompensatedTotal {
  CompensatedTotal<V> sum;
  IntegersLike<V> count;

  template <class Wide>
  using Gathered = CompensatedTotal<Wide>;

  NDFOLD_INLINE void addRest() { count += 1; }
  NDFOLD_INLINE void add(const Term<V>& term) {
    sum.add(term);
    addRest();
  }
  NDFOLD_INLINE void merge(const CountedCompensatedTotal& other) {
    sum.merge(other.sum);
    count += other.count;
  }
  [[nodiscard]] NDFOLD_INLINE V mean() const { return sum.value() / static_cast<V>(count); }
};

struct Sum : FloatFold {
  static constexpr const char* kName = "sum";
  template <class V>
  using State = CompensatedTotal<V>;
  template <class V>
  using MovingState = PlainTotal<V>;
  using LastingState = BinnedTotal;

  static NDFOLD_INLINE auto finish(const auto& state, Ending& /*ending*/) { return state.value(); }
};

struct Mean : FloatFold {
  static constexpr const char* kName = "mean";
  template <class V>
  using State = CountedCompensatedTotal<V>;
  template <class V>
  using MovingState = CountedTotal<V>;
  using LastingState = BinnedTotal;

  static NDFOLD_INLINE auto finish(const auto& state, Ending& /*ending*/) { return state.mean(); }
};

// The same mean, for fewer than 2^31 integers of up to 32 bits. Their total is exact with less work.
struct WholeMean : ScalarFold<Index, double> {
  static constexpr const char* kName = "wholeMean";
  template <class>
  struct State {
    Index total;
    Index count;

    NDFOLD_INLINE void add(const Term<In>& term) { merge({term.x, 1}); }
    NDFOLD_INLINE void merge(const State& other) {
      // As a vector, both take one load and one store.
      using Pair = std::uint64_t __attribute__((vector_size(16)));
      *this = bitCast<State>(bitCast<Pair>(*this) + Pair{static_cast<std::uint64_t>(other.total),
                                                         static_cast<std::uint64_t>(other.count)});
    }
  };

  static NDFOLD_INLINE Out finish(const State<In>& state, Ending& /*ending*/) {
    return static_cast<double>(state.total) / static_cast<double>(state.count);
  }
};

// Wrapping ignores the sign, so this serves all integers.
struct WrappingSum : ScalarFold<std::uint64_t> {
  static constexpr const char* kName = "sum";
  template <class>
  using State = PlainTotal<In>;

  static NDFOLD_INLINE Out finish(const State<In>& state, Ending& /*ending*/) { return state.total; }
};

// Fails if the total passes the limits.
template <class T>
struct CheckedSum : ScalarFold<T> {
  static constexpr const char* kName = "checkedSum";
  template <class>
  struct State {
    // Two words rather than an __int128, which kept states are not aligned for.
    std::uint64_t low;
    std::uint64_t high;

    NDFOLD_INLINE void add(const Term<T>& term) {
      merge({static_cast<std::uint64_t>(term.x),
             static_cast<std::uint64_t>(static_cast<__int128>(term.x) >> 64)});
    }
    NDFOLD_INLINE void merge(const State& other) {
      high += other.high + (__builtin_add_overflow(low, other.low, &low) ? 1 : 0);
    }
  };

  static NDFOLD_INLINE T finish(const State<T>& state, Ending& ending) {
    const auto total = static_cast<__int128>(static_cast<unsigned __int128>(state.high) << 64 | state.low);
    ending.failed |= total < ending.limits.lowest || total > ending.limits.highest;
    return static_cast<T>(total);
  }
};

struct RoundedOnce : ScalarFold<double> {
  static constexpr const char* kName = "exactSum";
  template <class>
  struct State {
    static constexpr TermOrder kOrder = TermOrder::kInParts;
    ExactSum sum;

    NDFOLD_INLINE void add(const Term<double>& term) { sum.add(term.x); }
    NDFOLD_INLINE void merge(const State& other) { sum.add(other.sum); }
    [[nodiscard]] NDFOLD_INLINE bool isSound() const { return sum.isSound(); }
  };

  static NDFOLD_INLINE double finish(const State<double>& state, Ending& ending) {
    return ending.isSingle ? state.sum.round<float>() : state.sum.round<double>();
  }
};

using Folds =
    List<Sum, Mean, WholeMean, WrappingSum, CheckedSum<std::int64_t>, CheckedSum<std::uint64_t>, RoundedOnce>;

}  // namespace ndfold::folds::sum

// The loops that add a run of terms to one state, for any fold.
#pragma once

#include "folds/fold.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {

using Doubles = simd::Vec<double>;
inline constexpr int kWidth = simd::kLanes<double>;

template <class Fold, class V = typename Fold::In>
using StateOf = typename Fold::template State<V>;

template <class State>
constexpr TermOrder orderOf() {
  if constexpr (requires { State::kOrder; }) return State::kOrder;
  else return TermOrder::kAny;
}

template <class State>
concept HasOrigin = requires(State state) { state.dropTerms(); };

// A state with no terms, which is cheap and accurate to merge with `state`.
template <class State>
NDFOLD_INLINE State emptyBeside(State state) {
  if constexpr (HasOrigin<State>) state.dropTerms();
  else state = folds::emptyState<State>();
  return state;
}

// Any state that takes vectors, as a list of them.
template <class State, class V>
struct Fields {
  static constexpr int kCount = sizeof(State) / sizeof(V);
  V each[kCount];
};

template <int Count, class Visit>
NDFOLD_INLINE void unrolled(const Visit& visit) {
  [&]<int... I>(std::integer_sequence<int, I...>)
      __attribute__((always_inline)) { (visit(I), ...); }(std::make_integer_sequence<int, Count>{});
}

// Adds the term to the lanes in which `gap` is not NaN.
template <class State>
NDFOLD_INLINE void addUnlessGap(State& state, const folds::Term<Doubles>& term, Doubles gap) {
  using All = Fields<State, Doubles>;
  const auto before = bitCast<All>(state);
  state.add(term);
  auto after = bitCast<All>(state);
  unrolled<All::kCount>([&](int i) __attribute__((always_inline)) {
    // NOLINTNEXTLINE(misc-redundant-expression): a test for NaN
    after.each[i] = gap == gap ? after.each[i] : before.each[i];
  });
  state = bitCast<State>(after);
}

template <class In, int Inputs>
NDFOLD_INLINE folds::Term<In> termAt(const TermBlock& terms, Index i) {
  folds::Term<In> term{static_cast<const In*>(terms.x)[i], {}, terms.first + i};
  if constexpr (Inputs == 2) term.y = terms.y[i];
  return term;
}

template <class V, int Inputs>
NDFOLD_INLINE folds::Term<V> termsAt(const double* x, const double* y, Index inX, Index inY) {
  return {simd::load<V>(x + inX), Inputs == 2 ? simd::load<V>(y + inY) : V{}, 0};
}

template <class State, class In, int Inputs>
void addInOrder(void* memory, const TermBlock& given) {
  const TermBlock terms = given;
  const auto addAll = [&](State& state) __attribute__((always_inline)) {
    for (Index i = 0; i < terms.count; ++i) {
      if (terms.gaps == nullptr || !__builtin_isnan(terms.gaps[i])) state.add(termAt<In, Inputs>(terms, i));
    }
  };
  auto& kept = *static_cast<State*>(memory);
  if constexpr (sizeof(State) > 128) {
    addAll(kept);
  } else {
    State inRegisters = kept;
    addAll(inRegisters);
    kept = inRegisters;
  }
}

// Eight accumulators on every instruction set, so that all give the same bits.
template <class State, class Wide, int Inputs>
void addInVectors(void* memory, const TermBlock& given) {
  constexpr int kAccumulators = 8;
  constexpr int kVectors = kAccumulators / kWidth;
  const TermBlock terms = given;
  const Index whole =
      terms.count < Index{8} * kAccumulators ? 0 : terms.count / kAccumulators * kAccumulators;
  if (whole > 0) {
    using Narrow = Fields<State, double>;
    using All = Fields<Wide, Doubles>;
    auto& state = *static_cast<State*>(memory);
    const auto empty = bitCast<Narrow>(emptyBeside(state));
    All start;
    for (int field = 0; field < All::kCount; ++field) {
      for (int lane = 0; lane < kWidth; ++lane) start.each[field][lane] = empty.each[field];
    }
    Wide wide[kVectors];
    for (Wide& each : wide) each = bitCast<Wide>(start);
    const auto* x = static_cast<const double*>(terms.x);
    for (Index i = 0; i < whole; i += kAccumulators) {
      simd::prefetch(x + i, 4096);
      unrolled<kVectors>([&](Index k) __attribute__((always_inline)) {
        const Index at = i + k * kWidth;
        const auto term = termsAt<Doubles, Inputs>(x, terms.y, at, at);
        if (terms.gaps == nullptr) wide[k].add(term);
        else addUnlessGap(wide[k], term, simd::load<Doubles>(terms.gaps + at));
      });
    }
    All done[kVectors];
    unrolled<kVectors>([&](int k) __attribute__((always_inline)) { done[k] = bitCast<All>(wide[k]); });
#pragma GCC unroll 1
    for (int k = 0; k < kAccumulators; ++k) {
      Narrow one;
      for (int field = 0; field < All::kCount; ++field)
        one.each[field] = done[k / kWidth].each[field][k % kWidth];
      state.merge(bitCast<State>(one));
    }
  }
  addInOrder<State, double, Inputs>(memory, terms.slice(whole, terms.count - whole));
}

}  // namespace ndfold::NDFOLD_ISA

// The form of a fold for rows that come in batches, and that cannot be read again.
#pragma once

#include "kernels/fold_loops.h"

namespace ndfold::folds {

// For states that were made apart, and may lie far from each other.
template <class State>
NDFOLD_INLINE void mergeApart(State& state, const State& other) {
  if constexpr (NDFOLD_ISA::HasOrigin<State>) {
    const State before = state;
    state.merge(other);
    if (!state.lostDigits()) return;
    state = State{state.centred()};
    state.merge(before);
  }
  state.merge(other);
}

// No second pass can mend a bad origin here. So terms go to a state whose origin is the mean of the earlier
// ones, and that is merged whenever it has a few times the root of their number. This also keeps rounding
// errors from piling up. Only a group's own terms decide when, so batches leave no trace.
template <class State>
struct Staged {
  static constexpr TermOrder kOrder = TermOrder::kSequential;
  State recent;
  State earlier;

  NDFOLD_INLINE void start() { recent = earlier = emptyState<State>(); }

  NDFOLD_INLINE void add(const Term<double>& term) {
    recent.add(term);
    if (recent.count() * recent.count() >= 16 * earlier.count() + 1024) [[unlikely]]
      mergeWhole(emptyState<State>());
  }

  NDFOLD_INLINE void merge(const Staged& other) {
    if (isEmpty()) *this = other;
    else if (!other.isEmpty()) mergeWhole(other.whole());
  }

  NDFOLD_INLINE void absorb(const State& plain) { mergeWhole(plain); }

  [[nodiscard]] __attribute__((noinline)) State whole() const { return joined(earlier, recent); }

 private:
  [[nodiscard]] NDFOLD_INLINE bool isEmpty() const { return recent.count() + earlier.count() == 0; }

  __attribute__((noinline)) static State joined(State first, const State& second) {
    if (first.count() == 0) return second;
    if (second.count() != 0) mergeApart(first, second);
    return first;
  }

  __attribute__((noinline)) void mergeWhole(const State& other) {
    earlier = joined(whole(), other);
    recent = State{earlier.centred()};
  }
};

template <class Fold>
struct WithLastingState : Fold {
  template <class>
  using State = typename Fold::LastingState;
};

template <class Fold>
struct InStages : Fold {
  template <class>
  using State = Staged<NDFOLD_ISA::StateOf<Fold>>;

  static NDFOLD_INLINE double finish(const State<double>& state, Ending& ending) {
    return Fold::finish(state.whole(), ending);
  }
};

template <class Fold>
using Lasting = std::conditional_t<
    requires { typename Fold::LastingState; }, WithLastingState<Fold>,
    std::conditional_t<NDFOLD_ISA::HasOrigin<NDFOLD_ISA::StateOf<Fold>>, InStages<Fold>, Fold>>;

}  // namespace ndfold::folds

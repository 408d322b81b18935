// A window is the end of one block and the start of the next. Folding each block from both sides gives every
// window in one merge, with no subtraction, so a term leaves no trace once it is out. Every window of a whole
// block holds the block's last row, so that row is the origin of both sides.
#pragma once

#include "kernels/keyed_loops.h"

namespace ndfold::NDFOLD_ISA {

template <class Fold, class V>
auto pickMovingState() {
  if constexpr (requires { typename Fold::template MovingState<V>; })
    return typename Fold::template MovingState<V>{};
  else return StateOf<Fold, V>{};
}

template <class Fold, class V = typename Fold::In>
using MovingStateOf = decltype(pickMovingState<Fold, V>());

template <class State, class V, class In>
NDFOLD_INLINE State initialState(const void* initial) {
  auto state = folds::emptyState<State>();
  if (initial != nullptr) state.add({folds::filled<V>(*static_cast<const In*>(initial)), V{}, 0});
  return state;
}

// A state of vectors, and where there are gaps its number of terms, unless it has that already.
template <class State, bool HasGaps>
struct Counted {
  static constexpr bool kKeepsCount = HasGaps && !requires(State state) { state.count(); };
  struct Nothing {};

  State state;
  [[no_unique_address]] std::conditional_t<kKeepsCount, Doubles, Nothing> kept;

  [[nodiscard]] NDFOLD_INLINE Doubles count() const {
    if constexpr (kKeepsCount) return kept;
    else return state.count();
  }
};

// Each addition waits for the one before, so a block's prefixes and the next one's suffixes are folded side
// by side. A new suffix takes the place of the one just used, and so blocks lie forwards and backwards in
// turn.
template <class Fold, bool HasGaps>
__attribute__((noinline)) void slideVectors(const WindowColumns& given, const void* initial, Ending ending,
                                            void* scratch) {
  using State = MovingStateOf<Fold, Doubles>;
  using Side = Counted<State, HasGaps>;
  const WindowColumns in = given;
  const auto add = [&](Side& to, Index row) __attribute__((always_inline)) {
    if (static_cast<std::uint64_t>(row) >= static_cast<std::uint64_t>(in.rows)) [[unlikely]]
      return;
    const auto term =
        termsAt<Doubles, Fold::kInputs>(in.x.data, in.y.data, row * in.x.pitch, row * in.y.pitch);
    if constexpr (HasGaps) {
      const auto gap = simd::load<Doubles>(in.gaps.data + row * in.gaps.pitch);
      addUnlessGap(to.state, term, gap);
      // NOLINTNEXTLINE(misc-redundant-expression): a test for NaN
      if constexpr (Side::kKeepsCount) to.kept += gap == gap ? folds::filled<Doubles>(1.0) : Doubles{};
    } else {
      to.state.add(term);
    }
  };
  const Side start{initialState<State, Doubles, double>(initial), {}};
  auto* slot = static_cast<Side*>(scratch) + 1;
  Side suffix = start;
  for (Index i = in.size - 1; i >= 0; --i) {
    add(suffix, i - in.lead);
    slot[i] = suffix;
  }
  for (Index first = 0, step = 1; first < in.results; first += in.size, slot -= step, step = -step) {
    const Index base = first - in.lead;
    const bool hasNext = first + in.size < in.results;
    ending.isWholeWindow = !HasGaps && first >= in.wholeStart && first + in.size <= in.wholeEnd;
    const bool mayBeShort = in.minCount > static_cast<double>(ending.isWholeWindow ? in.size : 0);
    Side prefix{
        ending.isWholeWindow ? emptyBeside(slot[(in.size - 1) * step].state) : folds::emptyState<State>(),
        {}};
    suffix = start;
    for (Index i = 0, count = lesser(in.size, in.results - first); i < count; ++i, slot += step) {
      State whole = slot->state;
      whole.merge(prefix.state);
      Doubles result = Fold::finish(whole, ending);
      if (mayBeShort) {
        Doubles taken;
        if constexpr (HasGaps) taken = slot->count() + prefix.count();
        else
          taken = folds::filled<Doubles>(
              static_cast<double>(lesser(base + i + in.size, in.rows) - greater<Index>(base + i, 0)));
        result = taken < in.minCount ? folds::filled<Doubles>(kNan<double>) : result;
      }
      for (const void* soon : in.neededSoon) simd::prefetch(soon, (first + i) * simd::kBytes);
      simd::store(in.out.data + (first + i) * in.out.pitch, result);
      add(prefix, base + in.size + i);
      if (hasNext) [[likely]] {
        add(suffix, base + 2 * in.size - 1 - i);
        *slot = suffix;
      }
    }
  }
}

template <class Fold>
void slideColumns(const WindowColumns& columns, const void* initial, Ending& ending, void* scratch) {
  if (columns.gaps.data != nullptr) slideVectors<Fold, true>(columns, initial, ending, scratch);
  else slideVectors<Fold, false>(columns, initial, ending, scratch);
}

template <class Fold>
constexpr FoldLoops loopsOf() {
  using In = typename Fold::In;
  using State = StateOf<Fold>;
  constexpr auto kInOrder = addInOrder<State, In, Fold::kInputs>;
  FoldLoops loops{kInOrder, kInOrder, addByKey<State, In, Fold::kInputs>, nullptr, nullptr};
  if constexpr (Fold::kTakesVectors) {
    loops.addLane = addInVectors<State, StateOf<Fold, Doubles>, Fold::kInputs>;
    if constexpr (orderOf<State>() == TermOrder::kAny) loops.addRun = loops.addLane;
    loops.addColumns = addColumns<StateOf<Fold, Doubles>, Fold::kInputs>;
    loops.slideColumns = slideColumns<Fold>;
  }
  return loops;
}

}  // namespace ndfold::NDFOLD_ISA

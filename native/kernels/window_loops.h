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

// Now and then in a long run of terms, moves the origin to their mean, before more of them lose it more
// digits. Vectors take only shorter windows, so the loops for those give the same bits.
template <class State>
NDFOLD_INLINE void recentreAfter(Index terms, State& state) {
  if constexpr (HasOrigin<State>) {
    if (terms % 1024 != 0 || terms < kMostWindowStateBytes / Index{sizeof(State)} || !state.lostDigits())
        [[likely]]
      return;
    State centred{state.centred()};
    centred.merge(state);
    state = centred;
  }
}

// Two states as the lanes of one.
template <class Wide, class State>
NDFOLD_INLINE Wide paired(const State& first, const State& second) {
  using Narrow = Fields<State, double>;
  Fields<Wide, simd::Vec<double, 2>> both;
  unrolled<Narrow::kCount>([&](int i) __attribute__((always_inline)) {
    both.each[i] = simd::Vec<double, 2>{bitCast<Narrow>(first).each[i], bitCast<Narrow>(second).each[i]};
  });
  return bitCast<Wide>(both);
}

// The usual block, of `size` windows with all their terms, needs no look at the bounds.
template <class Fold, class State>
NDFOLD_INLINE void slideWholeBlock(typename Fold::Out* out, const TermBlock& terms, Index size,
                                   const State& start, Ending& ending, State* suffixes) {
  const auto add = [&](State& state, Index i, Index earlier) __attribute__((always_inline)) {
    recentreAfter(earlier, state);
    state.add(termAt<typename Fold::In, Fold::kInputs>(terms, i));
  };
  State suffix = start;
  for (Index i = size - 1; i >= 0; --i) {
    add(suffix, i, size - 1 - i);
    suffixes[i] = suffix;
  }
  State prefix = emptyBeside(suffixes[size - 1]);
  Index i = 0;
  if constexpr (Fold::kTakesVectors) {
    using Wide = MovingStateOf<Fold, simd::Vec<double, 2>>;
    for (; i + 2 < size; i += 2) {
      const State shorter = prefix;
      add(prefix, size + i, i);
      auto whole = paired<Wide>(suffixes[i], suffixes[i + 1]);
      whole.merge(paired<Wide>(shorter, prefix));
      simd::store(out + i, Fold::finish(whole, ending));
      add(prefix, size + i + 1, i + 1);
    }
  }
  for (; i < size; ++i) {
    State whole = suffixes[i];
    whole.merge(prefix);
    out[i] = Fold::finish(whole, ending);
    if (i + 1 < size) add(prefix, size + i, i);
  }
}

template <class Fold>
void slide(void* results, const WindowRun& givenRun, const TermBlock& givenTerms, const void* initial,
           Ending& givenEnding, void* scratch) {
  using In = typename Fold::In;
  using State = MovingStateOf<Fold>;
  const WindowRun run = givenRun;
  const TermBlock terms = givenTerms;
  Ending ending = givenEnding;
  auto* out = static_cast<typename Fold::Out*>(results);
  auto* suffixes = static_cast<State*>(scratch);
  const auto start = initialState<State, In, In>(initial);
  const auto add = [&](State& state, Index row, Index earlier) __attribute__((always_inline)) {
    const Index i = row - terms.first;
    recentreAfter(earlier, state);
    if (terms.gaps == nullptr || !__builtin_isnan(terms.gaps[i]))
      state.add(termAt<In, Fold::kInputs>(terms, i));
  };
  for (Index row = run.start; row < run.end;) {
    const Index base = run.firstOf(row);
    const Index border = run.endOf(row);
    const Index size = border - base;
    if (terms.gaps == nullptr && run.firsts == nullptr && size > 0 && row >= run.wholeStart() &&
        row + size <= run.wholeEnd()) {
      ending.isWholeWindow = true;
      slideWholeBlock<Fold>(out, terms.slice(base - terms.first, 2 * size - 1), size, start, ending,
                            suffixes);
      out += size;
      row += size;
      continue;
    }
    ending.isWholeWindow = false;
    State suffix = suffixes[size] = start;
    for (Index i = border - 1; i >= base; --i) {
      add(suffix, i, border - 1 - i);
      suffixes[i - base] = suffix;
    }
    auto prefix = folds::emptyState<State>();
    Index next = border;
    do {
      for (const Index end = run.endOf(row); next < end; ++next) add(prefix, next, next - border);
      State whole = suffixes[run.firstOf(row) - base];
      whole.merge(prefix);
      *out++ = Fold::finish(whole, ending);
      ++row;
    } while (row < run.end && run.reachOf(row) < border);
  }
  givenEnding.failed = ending.failed;
}

template <class Fold, bool HasGaps>
__attribute__((noinline)) void slideVectors(const WindowColumns& given, const void* initial, Ending ending,
                                            void* scratch) {
  using State = MovingStateOf<Fold, Doubles>;
  struct Uncounted {};
  struct Counted {
    State state;
    [[no_unique_address]] std::conditional_t<HasGaps, Doubles, Uncounted> count;
  };
  const WindowColumns in = given;
  auto* suffixes = static_cast<Counted*>(scratch);
  const auto add = [&](Counted& to, Index row) __attribute__((always_inline)) {
    if (static_cast<std::uint64_t>(row) >= static_cast<std::uint64_t>(in.rows)) [[unlikely]]
      return;
    const auto term =
        termsAt<Doubles, Fold::kInputs>(in.x.data, in.y.data, row * in.x.pitch, row * in.y.pitch);
    if constexpr (HasGaps) {
      const auto gap = simd::load<Doubles>(in.gaps.data + row * in.gaps.pitch);
      addUnlessGap(to.state, term, gap);
      to.count += gap == gap ? folds::filled<Doubles>(1.0) : Doubles{};  // NOLINT(misc-redundant-expression)
    } else {
      to.state.add(term);
    }
  };
  const auto start = initialState<State, Doubles, double>(initial);
  for (Index first = 0; first < in.results; first += in.size) {
    const Index base = first - in.lead;
    Counted suffix{start, {}};
    for (Index i = in.size - 1; i >= 0; --i) {
      add(suffix, base + i);
      suffixes[i] = suffix;
    }
    ending.isWholeWindow = !HasGaps && first >= in.wholeStart && first + in.size <= in.wholeEnd;
    Counted prefix{
        ending.isWholeWindow ? emptyBeside(suffixes[in.size - 1].state) : folds::emptyState<State>(), {}};
    for (Index i = 0, count = lesser(in.size, in.results - first); i < count; ++i) {
      State whole = suffixes[i].state;
      whole.merge(prefix.state);
      Doubles result = Fold::finish(whole, ending);
      if (in.minCount > 0) {
        Doubles taken;
        if constexpr (HasGaps) taken = suffixes[i].count + prefix.count;
        else
          taken = folds::filled<Doubles>(
              static_cast<double>(lesser(base + i + in.size, in.rows) - greater<Index>(base + i, 0)));
        result = taken < in.minCount ? folds::filled<Doubles>(kNan<double>) : result;
      }
      for (const void* soon : in.neededSoon) simd::prefetch(soon, (first + i) * simd::kBytes);
      simd::store(in.out.data + (first + i) * in.out.pitch, result);
      add(prefix, base + in.size + i);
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

// The windows of window_loops.h a row at a time, for any fold and any bounds.
#pragma once

#include "kernels/window_loops.h"
#include "runtime/tiles.h"

namespace ndfold::NDFOLD_ISA {

inline constexpr Index kRecentredEvery = 1024;

// Now and then in a long run of terms, moves the origin to their mean, before more of them lose it more
// digits. Vectors take only shorter windows, so the loops for those give the same bits.
template <class State>
NDFOLD_INLINE void recentreAfter(Index terms, State& state) {
  if constexpr (HasOrigin<State>) {
    if (terms % kRecentredEvery != 0 || terms < kMostWindowStateBytes / Index{sizeof(State)} ||
        !state.lostDigits()) [[likely]]
      return;
    State centred{state.centred()};
    centred.merge(state);
    state = centred;
  }
}

// Two states as the lanes of one.
template <class Wide, class State>
NDFOLD_INLINE Wide paired(const State* first, const State* second) {
  Fields<Wide, Doubles> both;
  unrolled<Fields<Wide, Doubles>::kCount>([&](int i) __attribute__((always_inline)) {
    both.each[i] =
        Doubles{reinterpret_cast<const double*>(first)[i], reinterpret_cast<const double*>(second)[i]};
  });
  return bitCast<Wide>(both);
}

template <class State, class Wide>
NDFOLD_INLINE State firstLaneOf(Wide wide) {
  Fields<State, double> first;
  unrolled<Fields<State, double>::kCount>([&](int i) __attribute__((always_inline)) {
    first.each[i] = bitCast<Fields<Wide, Doubles>>(wide).each[i][0];
  });
  return bitCast<State>(first);
}

// Folds the windows of one group, a row at a time.
template <class Fold>
class RowSlider {
 public:
  using In = typename Fold::In;
  using Out = typename Fold::Out;
  using State = MovingStateOf<Fold>;

  NDFOLD_INLINE RowSlider(const WindowRun& run, const TermBlock& terms, const Ending& ending, void* scratch)
      : run_(run), terms_(terms), ending_(ending), suffixes_(static_cast<State*>(scratch)) {}

  // False if a result has failed.
  NDFOLD_INLINE bool slide(Out* results, const State& start) {
    for (Index row = run_.start; row < run_.end;) {
      const Range block{run_.firstOf(row), run_.endOf(row) - run_.firstOf(row)};
      foldSuffixes(block, start);
      Out* out = results + (row - run_.start);
      row = run_.firsts != nullptr ? finishBySpan(out, row, block) : finishByCount(out, row, block);
    }
    return !ending_.failed;
  }

 private:
  NDFOLD_INLINE void add(State& state, Index row) const {
    const Index i = row - terms_.first;
    if (terms_.gaps == nullptr || !__builtin_isnan(terms_.gaps[i]))
      state.add(termAt<In, Fold::kInputs>(terms_, i));
  }

  NDFOLD_INLINE Out resultOf(State suffix, const State& prefix) {
    suffix.merge(prefix);
    return Fold::finish(suffix, ending_);
  }

  NDFOLD_INLINE void foldSuffixes(Range block, const State& start) {
    State suffix = suffixes_[block.count] = start;
    for (Index i = block.count - 1; i >= 0;) {
      recentreAfter(block.count - 1 - i, suffix);
      for (const auto last = greater<Index>(0, i + 1 - kRecentredEvery); i >= last; --i) {
        add(suffix, block.start + i);
        suffixes_[i] = suffix;
      }
    }
  }

  // These two do the windows that start in the block, and return the next row.
  NDFOLD_INLINE Index finishBySpan(Out* out, Index row, Range block) {
    auto prefix = folds::emptyState<State>();
    Index next = block.end();
    do {
      for (const Index end = run_.endOf(row); next < end; ++next) {
        recentreAfter(next - block.end(), prefix);
        add(prefix, next);
      }
      *out++ = resultOf(suffixes_[run_.firstOf(row) - block.start], prefix);
      ++row;
    } while (row < run_.end && run_.reachOf(row) < block.end());
    return row;
  }

  // It goes in stretches where each window differs from the one before in the same way.
  NDFOLD_INLINE Index finishByCount(Out* out, Index row, Range block) {
    const Index end = greater(row + 1, lesser(run_.end, block.end() + run_.before));
    ending_.isWholeWindow = terms_.gaps == nullptr && block.count > 0 && row >= run_.wholeStart() &&
                            row + block.count <= run_.wholeEnd();
    State prefix =
        ending_.isWholeWindow ? emptyBeside(suffixes_[block.count - 1]) : folds::emptyState<State>();
    *out++ = resultOf(suffixes_[0], prefix);
    for (Index next = block.end(); ++row < end;) {
      const bool loses = row > run_.wholeStart();
      const bool gains = next < run_.groupEnd;
      Index count = loses ? end - row : lesser(end, run_.wholeStart() + 1) - row;
      if (gains) {
        const Index earlier = next - block.end();
        count = lesser(count, lesser(run_.groupEnd - next, kRecentredEvery - earlier % kRecentredEvery));
        recentreAfter(earlier, prefix);
      }
      finishStretch(out, count, suffixes_ + (run_.firstOf(row) - block.start), loses, prefix, next, gains);
      out += count;
      row += count - 1;
      next += gains ? count : 0;
    }
    return end;
  }

  NDFOLD_INLINE void finishStretch(Out* out, Index count, const State* suffix, bool loses, State& prefix,
                                   Index next, bool gains) {
    const Index step = loses ? 1 : 0;
    Index i = 0;
    // A state of several fields has a division to finish it, and two of those take the time of one. Vectors
    // are wider here only if the whole build was given a newer CPU.
    if constexpr (kWidth == 2 && Fold::kTakesVectors && sizeof(State) > sizeof(double)) {
      if (count >= 8) i = finishPairs(out, count, suffix, step, prefix, next, gains);
      suffix += i * step;
    }
    for (; i < count; ++i, suffix += step) {
      if (gains) add(prefix, next + i);
      out[i] = resultOf(*suffix, prefix);
    }
  }

  // The second lane is a term ahead of the first. Returns how many it has done.
  NDFOLD_INLINE Index finishPairs(Out* out, Index count, const State* suffix, Index step, State& prefix,
                                  Index next, bool gains) {
    using Wide = MovingStateOf<Fold, Doubles>;
    State both[] = {prefix, prefix};
    if (gains) add(both[1], next);
    auto prefixes = paired<Wide>(both, both + 1);
    const auto addPair = [&](Index row) __attribute__((always_inline)) {
      const Index at = row - terms_.first;
      const auto term =
          termsAt<Doubles, Fold::kInputs>(static_cast<const double*>(terms_.x), terms_.y, at, at);
      if (terms_.gaps == nullptr) prefixes.add(term);
      else addUnlessGap(prefixes, term, simd::load<Doubles>(terms_.gaps + at));
    };
    Index i = 0;
    for (; i + 2 < count; i += 2, suffix += 2 * step) {
      if (gains) addPair(next + i);
      auto whole = paired<Wide>(suffix, suffix + step);
      whole.merge(prefixes);
      simd::store(out + i, Fold::finish(whole, ending_));
      if (gains) addPair(next + i + 1);
    }
    prefix = firstLaneOf<State>(prefixes);
    return i;
  }

  const WindowRun run_;
  const TermBlock terms_;
  Ending ending_;
  State* suffixes_;
};

template <class Fold>
void slide(void* results, const WindowRun& run, const TermBlock& terms, const void* initial, Ending& ending,
           void* scratch) {
  using In = typename Fold::In;
  const auto start = initialState<MovingStateOf<Fold>, In, In>(initial);
  ending.failed =
      !RowSlider<Fold>(run, terms, ending, scratch).slide(static_cast<typename Fold::Out*>(results), start);
}

}  // namespace ndfold::NDFOLD_ISA

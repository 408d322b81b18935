#pragma once

// The loops of every reduction whose state is one number. A fold is a struct with:
//   In, State     the element and the running result
//   Partial       a type, often narrower than State, that can hold kPartialTerms vectors' worth
//   kIdentity, kNeutral, kGrouping
//   lift(In), liftVector(Vec<In>)   an element or a vector as Partial
//   combine(a, b)                   on Partial, State and vectors of Partial
// and optionally tidy(State), settled(State), and tryQuickly(values, vectors, State&) for a long run.

#include "kernels/kernel_set.h"
#include "kernels/operators.h"

namespace ndfold::NDFOLD_ISA {

inline constexpr Index kUnlimitedTerms = Index{1} << 40;

// The fold of an operator that needs no wider state.
template <class T, class Operator, Grouping Order = Grouping::kFree>
struct PlainFold {
  using In = T;
  using Partial = T;
  using State = T;
  static constexpr Index kPartialTerms = kUnlimitedTerms;
  static constexpr Grouping kGrouping = Order;
  static constexpr T kIdentity = Operator::kIdentity;
  static constexpr T kNeutral = Operator::kIdentity;
  static NDFOLD_INLINE T lift(T value) { return value; }
  static NDFOLD_INLINE simd::Vec<T> liftVector(simd::Vec<T> value) { return value; }
  template <class V>
  static NDFOLD_INLINE V combine(V a, V b) {
    return Operator::apply(a, b);
  }
};

// Lifts an element to 1 when it is not zero or, for `OfNumbers`, when it is not NaN.
template <class T, bool OfNumbers = false>
struct FlagLift {
  using In = T;
  using Partial = BitsOf<T>;
  static constexpr Grouping kGrouping = Grouping::kFree;
  static NDFOLD_INLINE Partial lift(T value) { return OfNumbers ? !isNan(value) : value != T{}; }
  static NDFOLD_INLINE simd::Vec<Partial> liftVector(simd::Vec<T> value) {
    // NOLINTNEXTLINE(misc-redundant-expression): a test for NaN
    if constexpr (OfNumbers) return bitCast<simd::Vec<Partial>>(value == value) & 1;
    else return bitCast<simd::Vec<Partial>>(value != T{}) & 1;
  }
};

template <class T, bool IsAny>
struct TruthFold : FlagLift<T> {
  using State = std::uint8_t;
  static constexpr Index kPartialTerms = kUnlimitedTerms;
  static constexpr State kIdentity = Logical<IsAny>::kIdentity;
  static constexpr T kNeutral = kIdentity;
  template <class V>
  static NDFOLD_INLINE V combine(V a, V b) {
    return Logical<IsAny>::apply(a, b);
  }
  static NDFOLD_INLINE bool settled(State state) { return state != kIdentity; }
  static NDFOLD_INLINE bool beats(State value, State best) { return settled(value) && !settled(best); }
};

template <class Fold>
struct ReduceLoops {
  using In = typename Fold::In;
  using Partial = typename Fold::Partial;
  using State = typename Fold::State;

  static NDFOLD_INLINE State foldLane(State state, const In* values, Index count) {
    Index done = 0;
    if constexpr (Fold::kGrouping == Grouping::kFree) {
      if (count >= 64 * kLanes) {
        // A load across two cache lines costs two, which shows on long lanes.
        const Index head = (-reinterpret_cast<std::uintptr_t>(values) / sizeof(In)) & (kLanes - 1);
        for (; done < head; ++done)
          state = Fold::combine(state, static_cast<State>(Fold::lift(values[done])));
      }
      while (count - done >= kLanes) {
        const Index vectors = lesser((count - done) / kLanes, Fold::kPartialTerms);
        state = Fold::combine(state, foldVectors(values + done, vectors));
        done += vectors * kLanes;
      }
    }
    // The mask changes nothing, but shows the compiler a tail too short to vectorise.
    const Index left = Fold::kGrouping == Grouping::kFree ? (count - done) & (kLanes - 1) : count;
    for (Index i = 0; i < left; ++i)
      state = Fold::combine(state, static_cast<State>(Fold::lift(values[done + i])));
    return state;
  }

  static void reset(void* states, Index count, const void* initial) {
    const State start = initial != nullptr ? *static_cast<const State*>(initial) : Fold::kIdentity;
    for (Index i = 0; i < count; ++i) static_cast<State*>(states)[i] = start;
  }

  static void lanes(void* states, const Tile& tile, Index /*position*/) {
    auto* state = static_cast<State*>(states);
    for (Index row = 0; row < tile.rows; ++row)
      state[row] = foldLane(state[row], tile.row<In>(row), tile.cols);
  }

  static void columns(void* states, const Tile& tile, void* scratch) {
    constexpr Index kWideRow = 256;
    const Index cols = tile.cols;
    Index done = 0;
    if (Fold::kGrouping == Grouping::kFree && tile.pitch == cols && cols <= kWideRow / 4 &&
        tile.rows * cols >= 4 * kWideRow) {
      // Narrow rows cannot fill a vector, so a power of two of them is read as one wide row.
      Index group = 1;
      while (2 * group * cols <= kWideRow) group *= 2;
      auto* wide = static_cast<State*>(scratch);
      reset(wide, group * cols, nullptr);
      foldRows(wide, tile.row<In>(0), group * cols, tile.rows / group, group * cols);
      for (Index half = group / 2; half > 0; half /= 2) merge(wide, wide + half * cols, half * cols);
      merge(states, wide, cols);
      done = tile.rows / group * group;
    }
    if (done < tile.rows)
      foldRows(static_cast<State*>(states), tile.row<In>(done), tile.pitch, tile.rows - done, cols);
  }

  __attribute__((noinline)) static void merge(void* states, const void* later, Index count) {
    auto* __restrict state = static_cast<State*>(states);
    const auto* __restrict other = static_cast<const State*>(later);
    for (Index i = 0; i < count; ++i) state[i] = Fold::combine(state[i], other[i]);
  }

  static ReduceKernel kernel(DType input, DType result) {
    ReduceKernel kernel{.input = input,
                        .result = result,
                        .grouping = Fold::kGrouping,
                        .stateSize = sizeof(State),
                        .neutral = bitsOf(Fold::kNeutral),
                        .reset = reset,
                        .lanes = lanes,
                        .columns = columns,
                        .merge = merge};
    if constexpr (kIsFloat<State> && requires { Fold::tidy(State{}); }) kernel.finish = finish;
    if constexpr (requires { Fold::settled(State{}); }) {
      kernel.settled = [](const void* state) { return Fold::settled(*static_cast<const State*>(state)); };
    }
    return kernel;
  }

 private:
  static constexpr Index kLanes = simd::kLanes<In>;

  static NDFOLD_INLINE State foldVectors(const In* values, Index vectors) {
    if constexpr (requires(State result) { Fold::tryQuickly(values, vectors, result); }) {
      if (State result; vectors >= 16 && Fold::tryQuickly(values, vectors, result)) return result;
    }
    const auto at = [values](Index vector) __attribute__((always_inline)) {
      return Fold::liftVector(simd::load<simd::Vec<In>>(values + vector * kLanes));
    };
    auto total = at(0);
    Index vector = 1;
    // Four vectors are joined before they meet the total, which hides the operator's latency.
    for (; vector + 4 <= vectors; vector += 4) {
      total = Fold::combine(total, Fold::combine(Fold::combine(at(vector), at(vector + 1)),
                                                 Fold::combine(at(vector + 2), at(vector + 3))));
    }
    for (; vector < vectors; ++vector) total = Fold::combine(total, at(vector));
    return join<Partial>(total);
  }

  template <class T>
  static NDFOLD_INLINE State join(simd::Vec<T> total) {
    if constexpr (sizeof(T) < sizeof(State)) {
      return join<simd::Widened<T>>(simd::addPairs<T>(total));  // Only sums have a narrow Partial.
    } else {
      return static_cast<State>(
          simd::joinLanes<T>(total, [](auto a, auto b) { return Fold::combine(a, b); }));
    }
  }

  template <int Rows>
  static NDFOLD_INLINE void foldRowGroup(State* __restrict states, const In* __restrict values, Index pitch,
                                         Index cols) {
    for (Index col = 0; col < cols; ++col) {
      Partial partial = Fold::lift(values[col]);
      if constexpr (Fold::kGrouping == Grouping::kSequential) partial = Fold::combine(states[col], partial);
#pragma GCC unroll 8
      for (int row = 1; row < Rows; ++row)
        partial = Fold::combine(partial, Fold::lift(values[row * pitch + col]));
      if constexpr (Fold::kGrouping == Grouping::kSequential) states[col] = partial;
      else states[col] = Fold::combine(states[col], static_cast<State>(partial));
    }
  }

  // Several rows at a time, so that the states are loaded and stored less often.
  __attribute__((noinline)) static void foldRows(State* states, const In* values, Index pitch, Index rows,
                                                 Index cols) {
    constexpr int kGroup = 4;
    Index row = 0;
    for (; row + kGroup <= rows; row += kGroup)
      foldRowGroup<kGroup>(states, values + row * pitch, pitch, cols);
    for (; row < rows; ++row) foldRowGroup<1>(states, values + row * pitch, pitch, cols);
  }

  static bool finish(void* results, const void* states, Index count, Limits /*limits*/) {
    for (Index i = 0; i < count; ++i)
      static_cast<State*>(results)[i] = Fold::tidy(static_cast<const State*>(states)[i]);
    return true;
  }
};

}  // namespace ndfold::NDFOLD_ISA

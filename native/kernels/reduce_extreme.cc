// min, max, their positions, and the forms of each that skip NaN.

#include "kernels/reduce_loops.h"
#include "kernels/rounding.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <class T, bool IsMax, bool SkipsNan>
struct ExtremeFold : PlainFold<T, Extreme<T, IsMax, SkipsNan>> {
  using Operator = Extreme<T, IsMax, SkipsNan>;
  static NDFOLD_INLINE T tidy(T value) { return Operator::tidy(value); }
  static NDFOLD_INLINE bool beats(T value, T best) { return Operator::beats(value, best); }

  // A plain choice is one instruction and passes over NaN, but cannot tell the zeros apart, nor an infinity
  // from no number at all. False if that matters.
  __attribute__((noinline)) static bool tryQuickly(const T* values, Index vectors, T& result)
    requires SkipsNan
  {
    using V = simd::Vec<T>;
    using Bits = simd::Vec<BitsOf<T>>;
    constexpr T kStart = Extreme<T, IsMax>::kIdentity;
    constexpr Index kChains = 4;
    const auto choose = [](V value, V best) { return Operator::precedes(value, best) ? value : best; };
    V best[kChains];
    for (V& each : best) each = simd::splat<V>(kStart);
    Bits anyBits = {};
    for (Index at = 0; at < vectors; at += kChains) {
#pragma GCC unroll 4
      for (Index k = 0; k < kChains; ++k) {
        const V value = simd::load<V>(values + (lesser(at, vectors - kChains) + k) * simd::kLanes<T>);
        best[k] = choose(value, best[k]);
        anyBits |= bitCast<Bits>(value);
      }
    }
    result = simd::joinLanes<T>(choose(choose(best[0], best[1]), choose(best[2], best[3])), choose);
    if (result != 0 || IsMax) return result != 0 && result != kStart;
    return simd::joinLanes<BitsOf<T>>(anyBits, [](Bits a, Bits b) { return a | b; }) < kSignBit<T>;
  }
};

// Folds blocks at full speed, then looks for the position in the winning block alone.
template <class Fold, bool NeedsNumber>
struct PositionLoops {
  using In = typename Fold::In;
  using Value = typename Fold::State;
  struct State {
    Value value;
    Index position;  // -1 before the first term.
  };

  static NDFOLD_INLINE void offer(State& state, State later) {
    if (later.position >= 0 && (state.position < 0 || Fold::beats(later.value, state.value))) state = later;
  }

  static NDFOLD_INLINE State bestOfFew(const In* values, Index count) {
    State best{Fold::lift(values[0]), 0};
    for (Index i = 1; i < count; ++i) {
      const Value value = Fold::lift(values[i]);
      // Arithmetic, since a branch on random data would mispredict.
      best.position += (i - best.position) & -static_cast<Index>(Fold::beats(value, best.value));
      best.value = Fold::combine(best.value, value);
    }
    return best;
  }

  static NDFOLD_INLINE State bestOfMany(const In* values, Index count) {
    // Each level searches the winner of the level above, in blocks a sixteenth as long.
    Index start = 0;
    for (Index block = 64 * simd::kLanes<In>; block >= simd::kLanes<In>; block /= 16) {
      if (count <= block) continue;
      State best{Fold::kIdentity, -1};
      for (Index at = 0; at < count; at += block) {
        offer(best,
              {ReduceLoops<Fold>::foldLane(Fold::kIdentity, values + start + at, lesser(block, count - at)),
               at});
      }
      start += best.position;
      count = lesser(block, count - best.position);
    }
    const Value best = ReduceLoops<Fold>::foldLane(Fold::kIdentity, values + start, count);
    Index at = 0;
    while (at < count - 1 && Fold::beats(best, Fold::lift(values[start + at]))) ++at;
    return {best, start + at};
  }

  static void reset(void* states, Index count, const void* /*initial*/) {
    for (Index i = 0; i < count; ++i) static_cast<State*>(states)[i] = {Fold::kIdentity, -1};
  }

  static void lanes(void* states, const Tile& tile, Index position) {
    for (Index row = 0; row < tile.rows; ++row) {
      const In* values = tile.row<In>(row);
      State best = tile.cols < 16 ? bestOfFew(values, tile.cols) : bestOfMany(values, tile.cols);
      best.position += position;
      offer(static_cast<State*>(states)[row], best);
    }
  }

  static void merge(void* states, const void* later, Index count) {
    for (Index i = 0; i < count; ++i)
      offer(static_cast<State*>(states)[i], static_cast<const State*>(later)[i]);
  }

  static bool finish(void* results, const void* states, Index count, Limits /*limits*/) {
    bool found = true;
    for (Index i = 0; i < count; ++i) {
      const State state = static_cast<const State*>(states)[i];
      static_cast<Index*>(results)[i] = state.position;
      if (state.position < 0 || (NeedsNumber && isNan(state.value))) found = false;
    }
    return found;
  }

  static ReduceKernel kernel(DType input) {
    ReduceKernel kernel{.input = input,
                        .result = DType::kInt64,
                        .positional = true,
                        .stateSize = sizeof(State),
                        .neutral = bitsOf(Fold::kNeutral),
                        .reset = reset,
                        .lanes = lanes,
                        .merge = merge,
                        .finish = finish};
    if constexpr (requires { Fold::settled(Value{}); }) {
      kernel.settled = [](const void* state) {
        return Fold::settled(static_cast<const State*>(state)->value);
      };
    }
    return kernel;
  }
};

template <bool IsMax, bool SkipsNan>
ReduceKernel extreme(DType work, bool positional) {
  return withType(work, [=]<class T>(T) {
    constexpr bool kSkips = SkipsNan && kIsFloat<T>;
    using Fold =
        std::conditional_t<kIsBool<T>, TruthFold<std::uint8_t, IsMax>, ExtremeFold<T, IsMax, kSkips>>;
    return positional ? PositionLoops<Fold, kSkips>::kernel(work) : ReduceLoops<Fold>::kernel(work, work);
  });
}

}  // namespace

ReduceKernel selectExtreme(ReduceOp op, DType work) {
  switch (op) {
    case ReduceOp::min:
    case ReduceOp::argmin: return extreme<false, false>(work, op == ReduceOp::argmin);
    case ReduceOp::max:
    case ReduceOp::argmax: return extreme<true, false>(work, op == ReduceOp::argmax);
    case ReduceOp::nanmin:
    case ReduceOp::nanargmin: return extreme<false, true>(work, op == ReduceOp::nanargmin);
    case ReduceOp::nanmax:
    case ReduceOp::nanargmax: return extreme<true, true>(work, op == ReduceOp::nanargmax);
    default: return {};
  }
}

}  // namespace ndfold::NDFOLD_ISA

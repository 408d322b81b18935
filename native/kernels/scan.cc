// Running results. A step is a struct with In, Out, State, kStart, kNeutral and
// advance(State&, In), which returns the next result; a checked step also has fits(State, Limits).

#include "kernels/checked.h"
#include "kernels/operators.h"
#include "kernels/prefix_sums.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <class T, class Operator>
struct PlainStep {
  using In = T;
  using Out = T;
  using State = T;
  static constexpr State kStart = Operator::kIdentity;
  static constexpr In kNeutral = Operator::kIdentity;
  static NDFOLD_INLINE Out advance(State& state, In value) { return state = Operator::apply(state, value); }
};

template <class T, bool IsMax>
struct ExtremeStep : PlainStep<T, Extreme<T, IsMax>> {
  static NDFOLD_INLINE T advance(T& state, T value) {
    using Operator = Extreme<T, IsMax>;
    // A float's full rule is slow as a chain, and the record seldom changes.
    if (!kIsFloat<T> || !Operator::precedes(state, value))
      state = Operator::tidy(Operator::apply(state, value));
    return state;
  }
};

template <bool IsAny>
struct TruthStep : PlainStep<std::uint8_t, Logical<IsAny>> {
  static NDFOLD_INLINE std::uint8_t advance(std::uint8_t& state, std::uint8_t value) {
    return state = Logical<IsAny>::template apply<std::uint8_t>(state, value != 0);
  }
};

template <class T>
struct CheckedStep {
  using In = T;
  using Out = std::uint64_t;
  using State = TrueTotal;
  static constexpr State kStart{};
  static constexpr In kNeutral = 0;
  static NDFOLD_INLINE Out advance(State& state, In value) {
    state.add(value);
    return static_cast<Out>(state.value);
  }
  static NDFOLD_INLINE bool fits(const State& state, Limits limits) { return state.fits(limits); }
};

// Keeps the exact rounding error of each addition (Knuth's two-sum) and adds it to each result.
template <class T>
struct CompensatedStep {
  using In = T;
  using Out = T;
  struct State {
    double total;
    double error;
  };
  static constexpr State kStart{-0.0, 0.0};
  static constexpr In kNeutral = Add<T>::kIdentity;
  static NDFOLD_INLINE Out advance(State& state, In value) {
    const double total = state.total + value;
    const double taken = total - state.total;
    state.error += (state.total - (total - taken)) + (value - taken);
    state.total = total;
    // The error is NaN once the total is infinite, and a zero error must not flip -0.
    return static_cast<T>(__builtin_fabs(state.error) > 0 ? total + state.error : total);
  }
};

template <class Step, bool Streams = false>
class ScanLoops {
 public:
  using In = typename Step::In;
  using Out = typename Step::Out;
  using State = typename Step::State;

  static ScanKernel kernel(DType input, DType result) {
    return {input, result, sizeof(State), bitsOf(Step::kNeutral), reset, {lanes, columns}};
  }

  static ScanLoopPair loops() { return {lanes, columns}; }

 private:
  struct Strides {
    Index lane;
    Index step;
  };

  static void reset(void* states, Index count) {
    for (Index i = 0; i < count; ++i) static_cast<State*>(states)[i] = Step::kStart;
  }

  static NDFOLD_INLINE bool fits(const State& state, Limits limits) {
    if constexpr (requires { Step::fits(state, limits); }) return Step::fits(state, limits);
    return true;
  }

  template <int Count>
  static NDFOLD_INLINE bool scanGroup(State* states, Out* out, Strides to, const In* in, Strides from,
                                      Index length, Limits limits) {
    State running[Count];
    for (int lane = 0; lane < Count; ++lane) running[lane] = states[lane];
#pragma GCC unroll 2
    for (Index i = 0; i < length; ++i) {
      In values[Count];
#pragma GCC unroll 4
      for (int lane = 0; lane < Count; ++lane) values[lane] = in[lane * from.lane + i * from.step];
      if (Streams && (from.step != 1 || i % 8 == 0)) {
#pragma GCC unroll 4
        for (int lane = 0; lane < Count; ++lane) {
          if (lane == 0 || from.step == 1)
            simd::prefetch<2>(in + lane * from.lane + i * from.step, 2 * simd::kStretchBytes);
        }
      }
#pragma GCC unroll 4
      for (int lane = 0; lane < Count; ++lane) {
        simd::storeAligned<Streams>(out + lane * to.lane + i * to.step,
                                    Step::advance(running[lane], values[lane]));
        if (!fits(running[lane], limits)) return false;
      }
    }
    for (int lane = 0; lane < Count; ++lane) states[lane] = running[lane];
    return true;
  }

  // Each lane is a chain of dependent steps, so several run at once with their states in registers.
  template <int Count>
  static NDFOLD_INLINE bool scanLanes(State* states, Out* out, Strides to, const In* in, Strides from,
                                      Index count, Index length, Limits limits) {
    Index lane = 0;
    for (; lane + Count <= count; lane += Count) {
      if (!scanGroup<Count>(states + lane, out + lane * to.lane, to, in + lane * from.lane, from, length,
                            limits))
        return false;
    }
    if constexpr (Count > 1) {
      if (lane < count)
        return scanLanes<Count - 1>(states + lane, out + lane * to.lane, to, in + lane * from.lane, from,
                                    count - lane, length, limits);
    }
    return true;
  }

  static bool lanes(void* states, const Tile& out, const Tile& in, Limits limits) {
    return scanLanes<kIsFloat<In> ? 2 : 1>(static_cast<State*>(states), out.row<Out>(0), {out.pitch, 1},
                                           in.row<In>(0), {in.pitch, 1}, in.rows, in.cols, limits);
  }

  static bool columns(void* states, const Tile& out, const Tile& in, Limits limits) {
    auto* state = static_cast<State*>(states);
    const Index cols = in.cols;
    if (cols < 16) {
      return scanLanes<4>(state, out.row<Out>(0), {1, out.pitch}, in.row<In>(0), {1, in.pitch}, cols, in.rows,
                          limits);
    }
    if constexpr (Streams) {
      for (Index row = 0; row < in.rows; ++row)
        streamRow(state, out.row<Out>(row), in.row<In>(row), cols,
                  greater(in.pitch * Index{sizeof(In)}, 2 * simd::kStretchBytes));
      return true;
    }
    // A new result is out of the cache, and the hardware does not see a stream in short rows.
    const Index rowBytes = cols * Index{sizeof(Out)};
    const Index fetchedBytes = rowBytes <= simd::kStretchBytes ? rowBytes : 0;
    bool allFit = true;
    for (Index row = 0; row < in.rows; ++row) {
      Out* results = out.row<Out>(row);
      const In* values = in.row<In>(row);
      for (Index at = 0; at < fetchedBytes; at += 64) simd::prefetch(results, 4 * simd::kStretchBytes + at);
      NDFOLD_INDEPENDENT_ITERATIONS
      for (Index col = 0; col < cols; ++col) {
        results[col] = Step::advance(state[col], values[col]);
        if (!fits(state[col], limits)) allFit = false;
      }
    }
    return allFit;
  }

  // For sums.
  static NDFOLD_INLINE void streamRow(State* totals, Out* results, const In* values, Index cols,
                                      Index bytesAhead) {
    using V = simd::Vec<In>;
    Index col = 0;
    for (const Index end = lesser(cols, simd::countUnaligned(results)); col < end; ++col)
      simd::storeAligned(results + col, totals[col] += values[col]);
    for (; col + simd::kLanes<In> <= cols; col += simd::kLanes<In>) {
      simd::prefetch<2>(values + col, bytesAhead);
      const V sums = simd::load<V>(totals + col) + simd::load<V>(values + col);
      simd::store(totals + col, sums);
      simd::storeAligned(results + col, sums);
    }
    for (; col < cols; ++col) simd::storeAligned(results + col, totals[col] += values[col]);
  }
};

// For adjacent rows so short that a loop along each would be most of the time.
template <class T, Index Length, bool Streams>
void sumShortRows(T* totals, T* out, const T* values, Index rows) {
  for (Index row = 0; row < rows; ++row) {
    simd::prefetch(values + row * Length, 2 * simd::kStretchBytes);
    T total = totals[row];
#pragma GCC unroll 4
    for (Index i = 0; i < Length; ++i)
      simd::storeAligned<Streams>(out + row * Length + i, total += values[row * Length + i]);
    totals[row] = total;
  }
}

template <class T, bool Streams>
ScanLoopPair sumLoops() {
  using Loops = ScanLoops<PlainStep<T, Add<T>>, Streams>;
  ScanLoopPair loops = Loops::loops();
  if constexpr (sizeof(T) >= 4 && simd::kLanes<T> >= 4) {
    loops.lanes = [](void* states, const Tile& out, const Tile& in, Limits limits) {
      if (in.cols >= 2 && in.cols <= 4 && in.isDense() && out.isDense()) {
        (in.cols == 2 ? sumShortRows<T, 2, Streams>
         : in.cols == 3
             ? sumShortRows<T, 3, Streams>
             : sumShortRows<T, 4, Streams>)(static_cast<T*>(states), out.row<T>(0), in.row<T>(0), in.rows);
        return true;
      }
      // Several chains of float additions overlap, and then cost no more, whatever their values.
      if (in.cols < 64 || (kIsFloat<T> && in.rows > 1)) return Loops::loops().lanes(states, out, in, limits);
      auto* totals = static_cast<T*>(states);
      for (Index row = 0; row < in.rows; ++row)
        totals[row] = PrefixSums<T, Streams>::run(out.row<T>(row), in.row<T>(row), in.cols, totals[row]);
      return true;
    };
  }
  return loops;
}

template <class T>
ScanKernel runningSum(DType work) {
  ScanKernel kernel = ScanLoops<PlainStep<T, Add<T>>>::kernel(work, work);
  kernel.loops = sumLoops<T, false>();
  if constexpr (sizeof(T) >= 4) kernel.streaming = sumLoops<T, true>();
  return kernel;
}

template <bool IsAny>
ScanKernel truth() {
  return ScanLoops<TruthStep<IsAny>>::kernel(DType::kBool, DType::kBool);
}

template <class T>
ScanKernel numberKernel(ScanOp op, DType work) {
  using S = Signless<T>;
  switch (op) {
    case ScanOp::sum: return runningSum<S>(work);
    case ScanOp::prod: return ScanLoops<PlainStep<S, Multiply<S>>>::kernel(work, work);
    case ScanOp::min: return ScanLoops<ExtremeStep<T, false>>::kernel(work, work);
    case ScanOp::max: return ScanLoops<ExtremeStep<T, true>>::kernel(work, work);
    default:
      if constexpr (kIsFloat<T>) {
        if (op == ScanOp::compensatedSum) return ScanLoops<CompensatedStep<T>>::kernel(work, work);
      }
      return {};
  }
}

}  // namespace

ScanKernel selectScan(ScanOp op, DType source, DType work) {
  work = computedAs(work);
  if (op == ScanOp::checkedSum) {
    if (!isInteger(work)) return {};
    return withCheckedInput(source, [=]<class T>(T, DType input) {
      return ScanLoops<CheckedStep<T>>::kernel(input, checkedResult(work));
    });
  }
  return withType(work, [=]<class T>(T) {
    if constexpr (kIsBool<T>) {
      return op == ScanOp::sum || op == ScanOp::max || op == ScanOp::any ? truth<true>() : truth<false>();
    } else {
      return numberKernel<T>(op, work);
    }
  });
}

}  // namespace ndfold::NDFOLD_ISA

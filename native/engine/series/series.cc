#include "engine/series/series.h"

#include <atomic>
#include <cmath>
#include <memory>

#include "engine/ordering/stable_order.h"
#include "folds/extremes.h"
#include "folds/sum.h"
#include "runtime/interrupt.h"

namespace ndfold {
namespace {

// Writes step(state, value) for each row in turn, with a state for each group.
template <class In, class Out, class State, class Step>
void runSteps(const Keys& keys, const View& out, const View& values, const State& start, const Step& step,
              bool backward = false, const Carried& carried = {}) {
  require(out.hasShapeOf(values), "the output's shape does not match");
  const Codes codes = keys.codesFor(values);
  State* const kept = carried.states ? carried.states->as<State>() : nullptr;
  require(!carried.states || (codes.exist() && values.ndim == 1 && carried.states->isRun() &&
                              carried.states->dtype == DType::kUint64 && sizeof(State) <= 16 &&
                              carried.states->size() >= 2 * codes.groups() && carried.known >= 0 &&
                              carried.known <= codes.groups()),
          "the states do not match");
  const Index known = carried.states ? carried.known : 0;
  forEachLane({out, values, axisBit(keys.axis, values), {}, kDTypeOf<In>, kDTypeOf<Out>, 24},
              [&](const Lane& lane) {
                const auto* in = static_cast<const In*>(lane.values);
                auto* results = static_cast<Out*>(lane.out);
                const Index first = backward ? lane.length - 1 : 0;
                const Index direction = backward ? -1 : 1;
                const Step next = step;
                if (!codes.exist()) {
                  State state = start;
                  forEachInterruptibly(lane.length, [&](Index i) __attribute__((always_inline)) {
                    results[first + i * direction] = next(state, in[first + i * direction]);
                  });
                  return;
                }
                Scratch memory;
                auto* states = kept != nullptr ? kept : memory.items<State>(codes.groups());
                std::uninitialized_fill_n(states + known, codes.groups() - known, start);
                forEachInterruptibly(lane.length, [=](Index i) __attribute__((always_inline)) {
                  const Index row = first + i * direction;
                  results[row] = next(states[codes[row]], in[row]);
                });
              });
}

// In the dtype's own arithmetic, so that each group gets the bits of a scan of it alone.
template <class T, bool Multiplies>
void scanArithmetic(bool skipsNan, const Keys& keys, const View& out, const View& values,
                    const Carried& carried) {
  const T neutral = Multiplies ? 1 : 0;
  runSteps<T, T>(
      keys, out, values, static_cast<T>(Multiplies ? 1.0 : -0.0),
      [=](T& total, T value) {
        const T term = skipsNan && isNanValue(value) ? neutral : value;
        return total = Multiplies ? total * term : total + term;
      },
      false, carried);
}

template <class Fold>
bool scanFold(Ending ending, const Keys& keys, const View& out, const View& values, const Carried& carried) {
  using In = typename Fold::In;
  using State = typename Fold::template State<In>;
  std::atomic<bool> fits{true};
  runSteps<In, typename Fold::Out>(
      keys, out, values, folds::emptyState<State>(),
      [ending, &fits](State& state, In value) {
        if (!ending.skipsNan || !isNanValue(value)) state.add({value, {}, 0});
        Ending mine = ending;
        const auto result = Fold::finish(state, mine);
        if (mine.failed) fits.store(false);
        return result;
      },
      false, carried);
  return fits;
}

struct Aged {
  double mean = kNan<double>;
  double variance = 0;
  double weight = 0;    // Of all earlier values together.
  double evenness = 0;  // One less the sum of the squares of each value's share.
};

template <bool WithVariance>
void weigh(bool takesRoot, double alpha, bool adjusts, bool ignoresNan, const Keys& keys, const View& out,
           const View& values) {
  const double decay = 1 - alpha;
  const double newest = adjusts ? 1 : alpha;
  runSteps<double, double>(
      keys, out, values, Aged{}, [=](Aged& aged, double value) __attribute__((always_inline)) {
        if (__builtin_isnan(value)) [[unlikely]] {
          if (!ignoresNan) aged.weight *= decay;
        } else if (const double earlier = aged.weight * decay; earlier == 0) [[unlikely]] {
          aged = {value, 0, 1, 0};
        } else {
          const double total = earlier + newest;
          const double inverse = 1 / total;
          const double kept = earlier * inverse;
          const double share = newest * inverse;
          if constexpr (WithVariance) {
            const double distance = value - aged.mean;
            aged.variance = kept * (aged.variance + share * distance * distance);
            aged.evenness = kept * (kept * aged.evenness + 2 * share);
          }
          // Equal values must give that value, whatever the rounding of the shares.
          if (__builtin_expect_with_probability(aged.mean != value, true, 0.9999))
            aged.mean = kept * aged.mean + share * value;
          aged.weight = adjusts ? total : 1;
        }
        if constexpr (WithVariance)
          return takesRoot ? std::sqrt(aged.variance / aged.evenness) : aged.variance / aged.evenness;
        else return aged.mean;
      });
}

template <class T>
void rankAll(double* out, const T* values, const std::uint8_t* mask, Index count, RankMethod method,
             bool descending, int threads) {
  Scratch memory;
  auto* order = memory.items<Index>(count);
  stableOrder(order, values, count, descending, threads);
  const auto isMissing = [=](Index row) {
    return isNanValue(values[row]) || (mask != nullptr && mask[row] == 0);
  };
  Index ranked = 0;
  Index distinct = 0;
  for (Index start = 0, end = 1; start < count; start = end++) {
    if (isMissing(order[start])) {
      out[order[start]] = kNan<double>;
      continue;
    }
    while (method != RankMethod::kOrdinal && end < count && values[order[end]] == values[order[start]]) ++end;
    const Index lowest = ranked + 1;
    ranked += end - start;
    ++distinct;
    const Index twice = method == RankMethod::kAverage ? lowest + ranked
                                                       : 2 * (method == RankMethod::kMin     ? lowest
                                                              : method == RankMethod::kDense ? distinct
                                                                                             : ranked);
    for (Index i = start; i < end; ++i) out[order[i]] = static_cast<double>(twice) / 2;
  }
}

}  // namespace

bool scanByKey(ScanOp op, DType work, bool skipsNan, const Keys& keys, const View& out, const View& values,
               const Carried& carried) {
  const Ending end{commonLimits(work, out.dtype), 0, skipsNan, false};
  if (op == ScanOp::compensatedSum) return scanFold<folds::sum::Sum>(end, keys, out, values, carried);
  if (op == ScanOp::checkedSum)
    return (values.dtype == DType::kUint64
                ? scanFold<folds::sum::CheckedSum<std::uint64_t>>
                : scanFold<folds::sum::CheckedSum<Index>>)(end, keys, out, values, carried);
  if (work != DType::kBool && (op == ScanOp::sum || op == ScanOp::prod)) {
    const auto run = [&]<class T>(T) {
      (op == ScanOp::sum ? scanArithmetic<T, false> : scanArithmetic<T, true>)(skipsNan, keys, out, values,
                                                                               carried);
    };
    if (work == DType::kFloat32) run(float{});
    else if (work == DType::kFloat64) run(double{});
    else run(std::uint64_t{});
    return true;
  }
  const bool isMax = op == ScanOp::max || op == ScanOp::any || op == ScanOp::sum;
  withWidest(work, [&]<class T>(T) {
    (isMax ? scanFold<folds::extremes::Extreme<T, true>>
           : scanFold<folds::extremes::Extreme<T, false>>)(end, keys, out, values, carried);
  });
  return true;
}

void weighByAge(Decaying statistic, double alpha, bool adjusts, bool ignoresNan, const Keys& keys,
                const View& out, const View& values) {
  (statistic == Decaying::kMean ? weigh<false> : weigh<true>)(statistic == Decaying::kDeviation, alpha,
                                                              adjusts, ignoresNan, keys, out, values);
}

void fillGaps(Index limit, bool backward, const Keys& keys, const View& out, const View& values) {
  const auto run = [&]<class T>(T missing) {
    struct Last {
      std::uint64_t bits;
      Index age;
    };
    runSteps<T, T>(
        keys, out, values, Last{bitCast<std::uint64_t>(missing), 0},
        [=](Last& last, T value) {
          // With masks, since gaps come where no branch can foresee them.
          const Index gap = -static_cast<Index>(kIsFloat<T> ? isNanValue(value) : value == missing);
          last = {(last.bits & gap) | (bitCast<std::uint64_t>(value) & ~gap), (last.age + 1) & gap};
          return last.age <= limit ? bitCast<T>(last.bits) : missing;
        },
        backward);
  };
  if (isFloat(values.dtype)) run(kNan<double>);
  else run(kLowest<Index>);
}

void shiftByKey(Index by, const Keys& keys, const View& out, const View& values, const View& filler) {
  require(out.hasShapeOf(values) && filler.ndim == 0, "the arrays do not match");
  const Codes codes = keys.codesFor(values);
  const DType dtype = widestOf(values.dtype);
  std::uint64_t fill = 0;
  castElement(&fill, dtype, filler.data, filler.dtype);
  const Arrangement arrangement(codes, values.shape[keys.axis]);
  forEachLane({out, values, axisBit(keys.axis, values), {}, dtype, dtype}, [&](const Lane& whole) {
    arrangement.mapLane(whole, [&](const Lane& lane) {
      const auto* in = static_cast<const std::uint64_t*>(lane.values);
      arrangement.forEachStretch({0, lane.length}, [&](Range group, Range /*part*/) {
        for (Index i = group.start; i < group.end(); ++i)
          static_cast<std::uint64_t*>(lane.out)[i] =
              i - by >= group.start && i - by < group.end() ? in[i - by] : fill;
      });
    });
  });
}

void rank(RankMethod method, bool descending, const Keys& keys, const View& out, const View& values,
          const std::optional<View>& mask) {
  require(out.hasShapeOf(values), "the output's shape does not match");
  const Codes codes = keys.codesFor(values);
  const Arrangement arrangement(codes, values.shape[keys.axis]);
  forEachLane({out, values, axisBit(keys.axis, values), mask, widestOf(values.dtype), DType::kFloat64, 128},
              [&](const Lane& whole) {
                arrangement.mapLane(whole, [&](const Lane& lane) {
                  arrangement.forEachGroup(lane.threads, [&](Index group, int threads) {
                    const Range rows = arrangement.stretchOf(group);
                    withWidest(values.dtype, [&]<class T>(T) {
                      rankAll(static_cast<double*>(lane.out) + rows.start,
                              static_cast<const T*>(lane.values) + rows.start,
                              lane.mask != nullptr ? lane.mask + rows.start : nullptr, rows.count, method,
                              descending, threads);
                    });
                  });
                });
              });
}

}  // namespace ndfold

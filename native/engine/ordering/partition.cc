#include <algorithm>

#include "drivers/lanes.h"
#include "engine/ordering/order.h"
#include "engine/ordering/quicksort.h"
#include "folds/quantile.h"
#include "runtime/cpu.h"

namespace ndfold {
namespace {

template <class T>
T valueOfRank(const T* values, Index count, Index rank, int threads) {
  Scratch memory;
  if constexpr (kIsFloat<T>) {
    const double fraction = (static_cast<double>(rank) + 0.5) / static_cast<double>(count);
    double found = kNan<double>;
    const auto ranksFor = [&](Index numbers) {
      return std::span<const Index>(&rank, rank < numbers ? 1 : 0);
    };
    if (count >= kLeastSampled && selectBySample(values, count, {&fraction, 1}, threads, ranksFor, &found))
      return found;
    auto* keys = memory.items<double>(count);
    if (rank >= count - kernels().toFloatKeys(keys, values, count, false).nans) return kNan<double>;
    selectKeys(keys, count, {&rank, 1}, threads);
    return keys[rank];
  } else {
    constexpr T kFlip = std::is_signed_v<T> ? 0 : T{1} << 63;
    auto* keys = memory.items<Index>(count);
    for (Index i = 0; i < count; ++i) keys[i] = static_cast<Index>(values[i] ^ kFlip);
    selectKeys(keys, count, {&rank, 1}, threads);
    return static_cast<T>(keys[rank]) ^ kFlip;
  }
}

template <class T>
void orderAround(Index* order, const T* values, Index count, T pivot, int threads) {
  const bool pivotIsNan = pivot != pivot;  // NOLINT(misc-redundant-expression): a test for NaN
  const auto isBelow = [=](T value) {
    return pivotIsNan ? !isNanValue(value) : value < pivot;
  };  // NOLINT(misc-redundant-expression)
  const auto isAbove = [=](T value) { return !pivotIsNan && !(value <= pivot); };
  const auto edge = [=](Index part) { return count * part / threads; };
  // For each part, where its values below, at and above the pivot go.
  std::vector<Index> starts(Index{3} * threads);
  parallelTasks(threads, threads, [&](Index part) {
    starts[part] = std::count_if(values + edge(part), values + edge(part + 1), isBelow);
    starts[Index{2} * threads + part] = std::count_if(values + edge(part), values + edge(part + 1), isAbove);
    starts[threads + part] =
        greater<Index>(0, edge(part + 1) - edge(part) - starts[part] - starts[Index{2} * threads + part]);
  });
  Index next = 0;
  for (Index& start : starts) next += std::exchange(start, next);
  parallelTasks(threads, threads, [&, order, values, count](Index part) {
    Index low = starts[part];
    Index middle = starts[threads + part];
    Index high = starts[Index{2} * threads + part];
    for (Index i = edge(part), end = edge(part + 1); i < end; ++i) {
      const Index below = isBelow(values[i]) ? 1 : 0;
      const Index above = isAbove(values[i]) ? 1 - below : 0;
      // The bound matters only if another thread is changing the values.
      order[lesser(middle + ((low - middle) & -below) + ((high - middle) & -above), count - 1)] = i;
      low += below;
      high += above;
      middle += 1 - below - above;
    }
  });
}

}  // namespace

void partitionOrder(Index rank, const View& out, const View& values) {
  require(values.ndim == 1 && out.hasShapeOf(values) && rank >= 0 && rank < values.size(),
          "the arrays do not match");
  forEachLane({out, values, 1, {}, widestOf(values.dtype), DType::kInt64, 32}, [&](const Lane& lane) {
    withWidest(values.dtype, [&]<class T>(T) {
      const auto* all = static_cast<const T*>(lane.values);
      orderAround(static_cast<Index*>(lane.out), all, lane.length,
                  valueOfRank(all, lane.length, rank, lane.threads), lane.threads);
    });
  });
}

}  // namespace ndfold

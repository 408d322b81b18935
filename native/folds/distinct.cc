#include "folds/distinct.h"

#include <mutex>

#include "drivers/axis.h"
#include "engine/ordering/quicksort.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"

namespace ndfold {
namespace {

using Word = std::uint64_t;

template <class T>
Index countSorted(const T* keys, Index count) {
  Index changes = 0;
  for (Index i = 1; i < count; ++i) changes += keys[i] != keys[i - 1] ? 1 : 0;
  return count > 0 ? changes + 1 : 0;
}

// A bit for each value in their range. Empty if that would be more memory than the values are.
std::optional<Index> countByBits(const Index* values, Index count) {
  if (count < 32) return {};
  Index low = 0;
  Index high = 0;
  reduceRun(ReduceOp::min, DType::kInt64, values, DType::kInt64, count, &low);
  reduceRun(ReduceOp::max, DType::kInt64, values, DType::kInt64, count, &high);
  const Word span = static_cast<Word>(high) - static_cast<Word>(low);
  if (span / 64 >= static_cast<Word>(count)) return {};
  const auto words = static_cast<Index>(span / 64 + 1);
  Scratch memory;
  auto* bits = memory.items<Word>(words);
  std::fill_n(bits, words, 0);
  Index found = 0;
  forEachInterruptibly(count, [&](Index i) __attribute__((always_inline)) {
    const Word offset = lesser(static_cast<Word>(values[i]) - static_cast<Word>(low), span);
    const Word bit = Word{1} << (offset % 64);
    // With few words, a store for every value would hold up the loads after it.
    if (words <= 64 && count > 4096 && (bits[offset / 64] & bit) != 0) return;
    found += (bits[offset / 64] & bit) == 0 ? 1 : 0;
    bits[offset / 64] |= bit;
  });
  return found;
}

// `spare` has room for the values, and may be those.
template <class T>
Index countIn(const T* values, const std::uint8_t* mask, Index count, const std::function<T*()>& spare,
              bool skipsNan, int threads) {
  if (mask != nullptr) {
    T* kept = spare();
    Index next = 0;
    for (Index i = 0; i < count; ++i) {
      kept[next] = values[i];
      next += mask[i] != 0 ? 1 : 0;
    }
    values = kept;
    count = next;
  }
  if constexpr (kIsFloat<T>) {
    // NaN becomes infinity, and so sorts past the values that count.
    T* keys = spare();
    const Index nans = kernels().toFloatKeys(keys, values, count, false).nans;
    sortKeys(keys, count, threads);
    return countSorted(keys, count - nans) + (nans > 0 && !skipsNan ? 1 : 0);
  } else {
    if (const auto found = countByBits(values, count)) return *found;
    T* keys = spare();
    if (keys != values) std::copy_n(values, count, keys);
    sortKeys(keys, count, threads);
    return countSorted(keys, count);
  }
}

}  // namespace

void countDistinct(bool skipsNan, const std::optional<View>& mask, const Keys& keys, AxisSet axes,
                   const View& out, const View& values) {
  const std::uint64_t reduced = keys.reducedAxes(axes, out, values);
  const Index length = Walk(values, AxisList::of(values, reduced)).size();
  const Arrangement arrangement(Codes(keys.codes, keys.groups, length, keys.lowest), length);
  require(out.ndim == values.ndim, "the output's shape does not match");
  const auto run = [&]<class T>(T) {
    forEachLane({out, values, reduced, mask, widestOf(values.dtype), DType::kInt64}, [&](const Lane& lane) {
      Scratch memory[2];
      const T* arranged = arrangement.arrange(static_cast<const T*>(lane.values), memory[0], lane.threads);
      const std::uint8_t* taken = arrangement.arrange(lane.mask, memory[1], lane.threads);
      arrangement.forEachGroup(lane.threads, [&](Index group, int threads) {
        const Range rows = arrangement.stretchOf(group);
        static_cast<Index*>(lane.out)[group] = countIn<T>(
            arranged + rows.start, taken != nullptr ? taken + rows.start : nullptr, rows.count,
            [&] { return memory[0].items<T>(length) + rows.start; }, skipsNan, threads);
      });
    });
  };
  if (isFloat(values.dtype)) run(double{});
  else run(Index{});
}

Index countDistinctWindows(Index count, const std::optional<View>& mask, const Keys& keys,
                           const WindowSpec& window, const View& out, const View& values) {
  require(out.hasShapeOf(values) && count >= 0 && count <= values.size(), "the arrays do not match");
  const Codes codes = keys.codesFor(values);
  const Arrangement arrangement(codes, values.shape[keys.axis]);
  const Windows windows(window, arrangement, values.shape[keys.axis]);
  if (windows.disorder() >= 0) return windows.disorder();
  // How often each value is in the window. It is all zeros again after each run, and lanes take turns with
  // it.
  const auto slide = [&](const Lane& lane, const WindowRun& run, Index* times) {
    const auto* in = static_cast<const Word*>(lane.values);
    Index distinct = 0;
    const auto move = [&](Index row, Index change) __attribute__((always_inline)) {
      if (lane.mask != nullptr && lane.mask[row] == 0) return;
      const Word code = in[row];
      require(code < static_cast<Word>(count), "a code is not that of any category");
      distinct -= times[code] != 0 ? 1 : 0;
      times[code] += change;
      distinct += times[code] != 0 ? 1 : 0;
    };
    Index from = run.firstOf(run.start);
    Index to = from;
    for (Index row = run.start; row < run.end; ++row) {
      for (; to < run.endOf(row); ++to) move(to, 1);
      for (; from < run.firstOf(row); ++from) move(from, -1);
      static_cast<Index*>(lane.out)[row] = distinct;
    }
    for (; from < to; ++from) move(from, -1);
  };
  std::mutex mutex;
  std::vector<std::vector<Index>> idle;
  forEachLane({out, values, axisBit(keys.axis, values), mask, DType::kInt64, DType::kInt64},
              [&](const Lane& whole) {
                arrangement.mapLane(whole, [&](const Lane& lane) {
                  const Chunks parts = windows.parts();
                  parallelRanges(parts.count(), lane.threads, [&](Index begin, Index end) {
                    std::vector<Index> times;
                    if (const std::scoped_lock lock(mutex); !idle.empty()) {
                      times = std::move(idle.back());
                      idle.pop_back();
                    }
                    times.resize(count);
                    for (Index part = begin; part < end; ++part) {
                      checkInterrupt();
                      arrangement.forEachStretch(parts[part], [&](Range group, Range places) {
                        slide(lane, windows.runOf(group, places), times.data());
                      });
                    }
                    const std::scoped_lock lock(mutex);
                    idle.push_back(std::move(times));
                  });
                });
              });
  return kComplete;
}

}  // namespace ndfold

#include "engine/windows.h"

#include <atomic>
#include <mutex>

#include "runtime/cpu.h"
#include "runtime/interrupt.h"

namespace ndfold {

Windows::Windows(const WindowSpec& spec, const Arrangement& arrangement, Index rows)
    : arrangement_(arrangement),
      rows_(rows),
      before_(lesser(spec.before, rows)),
      after_(spec.over ? 0 : lesser(spec.after, rows)),
      minCount_(spec.minCount),
      longest_(lesser(rows, before_ + after_ + 1)) {
  require(before_ >= 0 && after_ >= 0, "a window has a negative size");
  if (!spec.over) return;
  const View& over = *spec.over;
  require(spec.span && over.isRun() && over.shape[0] == rows && over.dtype == widestOf(over.dtype) &&
              spec.span->ndim == 0 && spec.span->dtype == over.dtype,
          "the span does not match");
  const View span = spec.span.value_or(over);
  const int threads = threadsFor(rows, 32);
  firsts_ = memory_.items<Index>(rows);
  withWidest(over.dtype, [&]<class T>(T) {
    Scratch arranged;
    findFirsts(arrangement.arrange(over.as<const T>(), arranged, threads), *span.as<T>(), threads);
  });
}

template <class T>
void Windows::findFirsts(const T* over, T span, int threads) {
  const auto covers = [=](T now, T earlier) {
    if constexpr (kIsFloat<T>) return earlier > now - span || earlier == now;
    else
      return static_cast<std::uint64_t>(now) - static_cast<std::uint64_t>(earlier) <
             static_cast<std::uint64_t>(span);
  };
  std::mutex mutex;
  Index firstBad = rows_;
  longest_ = 1;
  arrangement_.forEachGroup(threads, [&](Index number, int /*threads*/) {
    const Range group = arrangement_.stretchOf(number);
    Index longest = 1;
    Index place = group.start;
    for (Index first = place; place < group.end() && over[greater(group.start, place - 1)] <= over[place];
         ++place) {
      while (first < place && !covers(over[place], over[first])) ++first;
      firsts_[place] = first;
      longest = greater(longest, place + 1 - first);
    }
    if (longest == 1 && place == group.end()) return;
    const std::scoped_lock lock(mutex);
    longest_ = greater(longest_, longest);
    if (place < group.end()) firstBad = lesser(firstBad, place);
  });
  if (firstBad < rows_) disorder_ = arrangement_.rowAt(firstBad);
}

void Windows::forEachPart(int threads, const std::function<void(Range, Range)>& visit) const {
  // A part starts afresh, by reading one window again.
  const Chunks parts(rows_, rows_, greater<Index>(16384, 8 * longest_));
  parallelTasks(parts.count(), threads, [&](Index part) {
    if (part > 0) checkInterrupt();
    arrangement_.forEachStretch(parts[part], visit);
  });
}

void Windows::markShort(double* out, const std::uint8_t* taken, Range group, Range places) const {
  if (minCount_ <= 0) return;
  Index from = first(places.start, group);
  Index to = from;
  Index count = 0;
  for (Index place = places.start; place < places.end(); ++place) {
    if (taken == nullptr) {
      count = end(place, group) - first(place, group);
      // The windows are all whole from here to the last few.
      if (count == size() && count >= minCount_) place = greater(place, group.end() - after_ - 1);
    } else {
      for (; to < end(place, group); ++to) count += taken[to] != 0 ? 1 : 0;
      for (; from < first(place, group); ++from) count -= taken[from] != 0 ? 1 : 0;
    }
    if (count < minCount_) out[place] = kNan<double>;
  }
}

const std::uint8_t* takenRows(const Lane& lane, bool skipsNan, Scratch& memory) {
  if (!skipsNan) return lane.mask;
  auto* taken = memory.items<std::uint8_t>(lane.length);
  const MapFn equal = kernels().map(MapOp::equal, DType::kFloat64, DType::kFloat64).run;
  std::atomic<bool> hasGaps{lane.mask != nullptr};
  parallelRanges(lane.length, lane.threads, [&](Index begin, Index end) {
    const MapInput values{static_cast<const double*>(lane.values) + begin};
    const MapInput both[] = {values, values};
    equal(taken + begin, both, end - begin);
    for (Index i = begin; lane.mask != nullptr && i < end; ++i) taken[i] &= lane.mask[i] != 0 ? 1 : 0;
    if (__builtin_memchr(taken + begin, 0, end - begin) != nullptr)
      hasGaps.store(true, std::memory_order_relaxed);
  });
  return hasGaps ? taken : nullptr;
}

}  // namespace ndfold

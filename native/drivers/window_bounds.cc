#include "drivers/window_bounds.h"

#include <mutex>

#include "runtime/interrupt.h"

namespace ndfold {

Windows::Windows(const WindowSpec& spec, const Arrangement& arrangement, Index rows)
    : arrangement_(arrangement),
      rows_(rows),
      before_(lesser(spec.before, rows)),
      after_(lesser(spec.after, spec.over ? 0 : rows)),
      minCount_(spec.minCount),
      longest_(lesser(rows, before_ + after_ + 1)) {
  require(before_ >= 0 && after_ >= -1, "a window has a negative size");
  if (!spec.over) return;
  const View& over = *spec.over;
  require(spec.span && over.isRun() && over.shape[0] == rows && over.dtype == widestOf(over.dtype) &&
              spec.span->ndim == 0 && spec.span->dtype == over.dtype,
          "the span does not match");
  const View span = spec.span.value_or(over);
  const int threads = threadsFor(rows, 32);
  firsts_ = memory_.items<Index>(after_ < 0 ? 2 * rows : rows);
  if (after_ < 0) ends_ = firsts_ + rows;
  withWidest(over.dtype, [&]<class T>(T) {
    Scratch arranged;
    findFirsts(arrangement.arrange(over.as<const T>(), arranged, threads), *span.as<T>(), spec.takesEdge,
               threads);
  });
}

template <class T>
void Windows::findFirsts(const T* over, T span, bool takesEdge, int threads) {
  const auto covers = [=](T now, T earlier) {
    if constexpr (kIsFloat<T>) {
      return earlier > now - span || earlier == now || (takesEdge && earlier == now - span);
    } else {
      const auto age = static_cast<std::uint64_t>(now) - static_cast<std::uint64_t>(earlier);
      return age < static_cast<std::uint64_t>(span) || (takesEdge && age == static_cast<std::uint64_t>(span));
    }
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
      if (ends_ != nullptr) {
        const bool repeats = place > first && over[place - 1] == over[place];
        ends_[place] = repeats ? greater(first, ends_[place - 1]) : place;
      }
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
  const Chunks all = parts();
  parallelTasks(all.count(), threads, [&](Index part) {
    if (part > 0) checkInterrupt();
    arrangement_.forEachStretch(all[part], visit);
  });
}

}  // namespace ndfold

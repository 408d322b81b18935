#include "engine/elementwise/calendar.h"

#include <algorithm>
#include <atomic>

#include "core/civil.h"
#include "engine/indexing/indices.h"
#include "runtime/thread_pool.h"
#include "runtime/tiles.h"

namespace ndfold {
namespace {

constexpr Index kNat = kLowest<Index>;
// Far beyond any date, and small enough that the calendar's arithmetic cannot overflow.
constexpr Index kFurthestSecond = Index{1} << 60;

Index firstDayOf(Index months) {
  return daysOf({1970 + floorDiv(months, 12), months - 12 * floorDiv(months, 12) + 1, 1});
}

Index monthsOf(Index days) {
  const CivilDate date = dateOf(days);
  return 12 * (date.year - 1970) + date.month - 1;
}

Index dayInYear(Index days) { return days - daysOf({dateOf(days).year, 1, 1}); }

class Clock {
 public:
  Clock(CalendarOp op, Index ticksPerSecond, Index step, std::span<const Index> starts,
        std::span<const Index> offsets)
      : op_(op), ticksPerSecond_(ticksPerSecond), step_(step), starts_(starts), offsets_(offsets) {}

  // Times often come in order, and most results then stay the same for a day.
  Index operator()(Index time) {
    if (static_cast<std::uint64_t>(time) - dayStart_ < dayTicks_) return ofDay_;
    return ofDay_ = resultOf(time);
  }

  bool failed = false;

 private:
  Index resultOf(Index time) {
    dayTicks_ = 0;
    if (time == kNat) return kNat;
    if (op_ == CalendarOp::kFromMonths) return inRange(time, kFurthestSecond >> 22) ? firstDayOf(time) : kNat;
    const Index second = ticksPerSecond_ == 1 ? time : floorDiv(time, ticksPerSecond_);
    if (!inRange(second, kFurthestSecond)) return kNat;
    if (second < starts_[period_] || (period_ + 1 < starts_.size() && second >= starts_[period_ + 1]))
      period_ = std::upper_bound(starts_.begin() + 1, starts_.end(), second) - starts_.begin() - 1;
    if (op_ > CalendarOp::kToLocal) return shifted(time, -offsetOfLocal(second));
    if (op_ == CalendarOp::kToLocal) return shifted(time, offsetIn(period_));
    const Index local = second + offsetIn(period_);
    const Index days = floorDiv(local, kSecondsPerDay);
    const Index inDay = local - days * kSecondsPerDay;
    if (goesByDay_ && magnitude(time) < Index{1} << 62) {
      dayStart_ = (second - inDay) * ticksPerSecond_;
      dayTicks_ = kSecondsPerDay * ticksPerSecond_;
    }
    switch (op_) {
      case CalendarOp::kYear:
        return inRange(dateOf(days).year, kHighest<std::int32_t>) ? dateOf(days).year : kNat;
      case CalendarOp::kMonth: return dateOf(days).month;
      case CalendarOp::kDay: return dateOf(days).day;
      case CalendarOp::kWeekday: return days + 4 - 7 * floorDiv(days + 3, 7);
      case CalendarOp::kHour: return inDay / 3600;
      case CalendarOp::kMinute: return inDay / 60 % 60;
      case CalendarOp::kSecond: return inDay % 60;
      case CalendarOp::kQuarter: return (dateOf(days).month + 2) / 3;
      // An ISO week belongs to the year of its Thursday.
      case CalendarOp::kWeek: return dayInYear(7 * floorDiv(days + 3, 7)) / 7 + 1;
      case CalendarOp::kDayOfYear: return dayInYear(days) + 1;
      case CalendarOp::kToMonths: return monthsOf(days);
      // 1970 began on a Thursday.
      case CalendarOp::kFloorWeeks:
        return instantOf((floorDiv(days + 3, 7 * step_) * 7 * step_ - 3) * kSecondsPerDay, true);
      case CalendarOp::kFloorMonths:
        return instantOf(firstDayOf(floorDiv(monthsOf(days), step_) * step_) * kSecondsPerDay, true);
      default: break;
    }
    if (stepSeconds_ > 0)
      return instantOf(floorDiv(local, stepSeconds_) * stepSeconds_, stepSeconds_ >= kSecondsPerDay);
    return product(floorDiv(time, step_), step_);
  }

  bool inRange(Index value, Index bound) {
    failed |= magnitude(value) > bound;
    return magnitude(value) <= bound;
  }

  Index product(Index a, Index b) {
    Index result = 0;
    failed |= __builtin_mul_overflow(a, b, &result) || result == kNat;
    return result;
  }

  [[nodiscard]] Index offsetIn(std::size_t period) const {
    return static_cast<std::int32_t>(offsets_[period]);
  }

  Index shifted(Index time, Index seconds) {
    Index result = 0;
    failed |= __builtin_add_overflow(time, product(seconds, ticksPerSecond_), &result) || result == kNat;
    return result;
  }

  // The period is that of `local` taken as UTC. Changes are days apart, so the true one is that or a
  // neighbour.
  [[nodiscard]] Index offsetOfLocal(Index local) const {
    for (auto next = greater<std::size_t>(period_, 1); next <= period_ + 1 && next < starts_.size(); ++next) {
      const Index before = offsetIn(next - 1);
      const Index after = offsetIn(next);
      if (local < starts_[next] + lesser(before, after)) return before;
      if (local >= starts_[next] + greater(before, after)) continue;
      if (op_ == CalendarOp::kFromLocalCompatible) return before;
      return op_ == CalendarOp::kFromLocalEarlier ? greater(before, after) : lesser(before, after);
    }
    return offsetIn(lesser(period_ + 1, starts_.size() - 1));
  }

  // When the clock read `local`, or jumped past it. A repeated hour is a bucket of its own, but a day begins
  // at the first of two midnights.
  Index instantOf(Index local, bool takesFirst) {
    std::size_t period = period_;
    for (; period > 0; --period) {
      const bool isHere = local - offsetIn(period) >= starts_[period];
      const bool isEarlier = local - offsetIn(period - 1) < starts_[period];
      if (isHere && !(takesFirst && isEarlier)) break;
      if (!isEarlier) return product(starts_[period], ticksPerSecond_);
    }
    return product(local - offsetIn(period), ticksPerSecond_);
  }

  CalendarOp op_;
  Index ticksPerSecond_;
  Index step_;
  Index stepSeconds_ = step_ % ticksPerSecond_ == 0 ? step_ / ticksPerSecond_ : 0;
  std::span<const Index> starts_;
  std::span<const Index> offsets_;
  std::size_t period_ = 0;
  bool goesByDay_ =
      starts_.size() == 1 && ticksPerSecond_ <= 1'000'000'000 &&
      (op_ == CalendarOp::kFloorTicks
           ? stepSeconds_ > 0 && stepSeconds_ % kSecondsPerDay == 0
           : op_ != CalendarOp::kHour && op_ != CalendarOp::kMinute && op_ != CalendarOp::kSecond);
  std::uint64_t dayStart_ = 0;
  std::uint64_t dayTicks_ = 0;
  Index ofDay_ = 0;
};

}  // namespace

bool calendar(CalendarOp op, Index ticksPerSecond, double length, const View& out, const View& times,
              const View& starts, const View& offsets) {
  require(times.ndim == 1 && out.hasShapeOf(times) && starts.hasShapeOf(offsets) && starts.size() > 0,
          "shapes do not match");
  require(ticksPerSecond > 0 && length >= 1 && length < (op == CalendarOp::kFloorTicks ? 0x1p62 : 0x1p32),
          "the step is out of range");
  const auto step = static_cast<Index>(length);
  if (out.size() == 0) return true;
  const Clock first(op, ticksPerSecond, step, indicesOf(starts), indicesOf(offsets));
  const Matrix source(times, {}, AxisList::of(times));
  const Matrix target(out, {}, AxisList::of(out));
  const Chunks chunks(source.cols, kTileSize);
  std::atomic<bool> complete{true};
  parallelRanges(chunks.count(), threadsFor(out.size(), 64), [&](Index begin, Index end) {
    Clock clock = first;
    TileReader reader(source);
    TileWriter writer(target);
    for (Index chunk = begin; chunk < end; ++chunk) {
      const Region region{{0, 1}, chunks[chunk]};
      const Index* in = reader.read(region, DType::kInt64).row<Index>(0);
      const Tile results = writer.open(region, DType::kInt64);
      for (Index i = 0; i < results.cols; ++i) results.row<Index>(0)[i] = clock(in[i]);
      writer.commit(region, results);
    }
    if (clock.failed) complete.store(false);
  });
  return complete;
}

}  // namespace ndfold

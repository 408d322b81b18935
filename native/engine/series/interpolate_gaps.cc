#include <cmath>

#include "drivers/window_bounds.h"
#include "engine/series/series.h"
#include "runtime/interrupt.h"

namespace ndfold {
namespace {

double onLine(double from, double to, double done, double whole) {
  if (from == to || done == 0) return from;
  if (done == whole) return to;
  const double slope = (to - from) / whole;
  // An infinite end outweighs the other, and finite ends may be too far apart to subtract.
  return std::isfinite(slope) ? slope * done + from : from * (1 - done / whole) + to * (done / whole);
}

// `distance` is from one place to a later one.
template <class Distance>
void fillLane(const Lane& lane, const Arrangement& arrangement, Index limit, const Distance& distance) {
  const auto* in = static_cast<const double*>(lane.values);
  auto* out = static_cast<double*>(lane.out);
  arrangement.forEachGroup(lane.threads, [&](Index number, int /*threads*/) {
    const Range group = arrangement.stretchOf(number);
    Index known = -1;
    forEachInterruptibly(group.count, [&](Index i) {
      const Index place = group.start + i;
      out[place] = in[place];
      if (std::isnan(out[place])) return;
      for (Index gap = known + 1; known >= 0 && place - known - 1 <= limit && gap < place; ++gap)
        out[gap] = onLine(out[known], out[place], distance(known, gap), distance(known, place));
      known = place;
    });
  });
}

}  // namespace

Index interpolateGaps(Index limit, const std::optional<View>& over, const Keys& keys, const View& out,
                      const View& values) {
  require(out.hasShapeOf(values), "the output's shape does not match");
  const Codes codes = keys.codesFor(values);
  const Index rows = values.shape[keys.axis];
  const Arrangement arrangement(codes, rows);
  const auto run = [&](const auto& distance) {
    forEachLane({out, values, axisBit(keys.axis, values), {}}, [&](const Lane& whole) {
      arrangement.mapLane(whole, [&](const Lane& lane) { fillLane(lane, arrangement, limit, distance); });
    });
    return kComplete;
  };
  if (!over) return run([](Index from, Index to) { return static_cast<double>(to - from); });

  std::uint64_t noSpan = 0;
  const Windows order({.over = over, .span = View::scalar(&noSpan, over->dtype)}, arrangement, rows);
  if (order.disorder() >= 0) return order.disorder();
  Scratch memory;
  const auto* at = arrangement.arrange(over->as<const std::uint64_t>(), memory, 1);
  // Whole numbers are subtracted first, since nanoseconds have more digits than a double.
  return run([at, areFloats = isFloat(over->dtype)](Index from, Index to) {
    return areFloats ? bitCast<double>(at[to]) - bitCast<double>(at[from])
                     : static_cast<double>(at[to] - at[from]);
  });
}

}  // namespace ndfold

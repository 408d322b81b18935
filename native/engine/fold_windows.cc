// A window is the end of one block and the start of the next. Folding each block from both sides gives every
// window in one merge, with no subtraction, so a term leaves no trace once it is out.
#include <atomic>

#include "engine/whole_windows.h"

namespace ndfold {
namespace {

template <class Fold, bool HasGaps>
bool foldPart(const Lane& lane, const Windows& windows, Range group, Range places, FoldEnd end,
              const std::optional<typename Fold::State>& initial) {
  using State = typename Fold::State;
  const auto* values = static_cast<const typename Fold::In*>(lane.values);
  const std::uint8_t* taken = lane.mask;
  auto* out = static_cast<typename Fold::Out*>(lane.out);
  const auto add = [=](State& state, Index row) __attribute__((always_inline)) {
    if (!HasGaps || taken[row] != 0) Fold::add(state, values[row], row);
  };
  Scratch memory;
  auto* suffixes = memory.items<State>(lesser(windows.longest(), group.count));
  const Index size = windows.size();
  for (Index place = places.start; place < places.end();) {
    const Index base = windows.first(place, group);
    const Index border = windows.end(place, group);
    const bool areWhole =
        border - base == size && border + size <= group.end() && place + size <= places.end();
    if (!HasGaps && areWhole && !initial &&
        WholeWindows<Fold>::fold(out + place, values + base, size, suffixes, end)) {
      place += size;
      continue;
    }
    State running = initial.value_or(State{});
    for (Index row = border - 1; row >= base; --row) {
      add(running, row);
      suffixes[row - base] = running;
    }
    State prefix{};
    const auto emit = [&](Index first) __attribute__((always_inline)) {
      State whole = suffixes[first - base];
      Fold::merge(whole, prefix);
      out[place++] = Fold::finish(whole, end);
    };
    if (areWhole) {
      for (Index i = 0; i < size; ++i) {
        emit(base + i);
        add(prefix, border + i);
      }
      continue;
    }
    for (Index next = border; place < places.end() && windows.first(place, group) < border;) {
      for (const Index last = windows.end(place, group); next < last; ++next) add(prefix, next);
      emit(windows.first(place, group));
    }
  }
  return !end.failed;
}

// Positions count in the arranged lane until this.
void toRows(const Lane& lane, const Arrangement& arrangement) {
  Scratch memory[2];
  auto* rows = memory[0].items<Index>(lane.length);
  for (Index row = 0; row < lane.length; ++row) rows[row] = row;
  const auto* rowAt = arrangement.arrange<Index>(rows, memory[1], lane.threads);
  auto* out = static_cast<Index*>(lane.out);
  for (Index i = 0; i < lane.length; ++i) out[i] = out[i] < 0 ? -1 : rowAt[out[i]];
}

}  // namespace

Index foldWindows(const KeyedFold& fold, const Keys& keys, const WindowSpec& window, const View& out,
                  const View& values) {
  require(out.hasShapeOf(values), "the output's shape does not match");
  const Codes codes = keys.codesFor(values);
  const Arrangement arrangement(codes, values.shape[keys.axis]);
  const Windows windows(window, arrangement, values.shape[keys.axis]);
  if (windows.disorder() >= 0) return windows.disorder();

  LaneCall call{out, values, axisBit(keys.axis, values), fold.mask};
  std::function<bool(const Lane&, Range, Range)> foldSome;
  withFold<PlainTotal>(fold.op, fold.work, [&]<class Fold>(Fold) {
    call.input = kDTypeOf<typename Fold::In>;
    call.result = kDTypeOf<typename Fold::Out>;
    foldSome = [&, end = endOf(fold, out), initial = initialState<Fold>(fold)](const Lane& lane, Range group,
                                                                               Range places) {
      return (lane.mask != nullptr ? foldPart<Fold, true> : foldPart<Fold, false>)(lane, windows, group,
                                                                                   places, end, initial);
    };
  });
  require(window.minCount == 0 || isFloat(call.result), "minCount needs a float result");
  std::atomic<bool> complete{true};
  forEachLane(call, [&](const Lane& whole) {
    arrangement.mapLane(whole, [&](Lane lane) {
      Scratch flags;
      lane.mask = takenRows(lane, fold.skipsNan && isFloat(call.input), flags);
      windows.forEachPart(lane.threads, [&](Range group, Range places) {
        if (!foldSome(lane, group, places)) complete.store(false);
        windows.markShort(static_cast<double*>(lane.out), lane.mask, group, places);
      });
      if (codes.exist() && (fold.op == KeyedOp::argmin || fold.op == KeyedOp::argmax))
        toRows(lane, arrangement);
    });
  });
  return complete ? kComplete : kIncomplete;
}

}  // namespace ndfold

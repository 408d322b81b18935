// Each row is folded straight into its group's state.
#include <atomic>
#include <memory>

#include "engine/folds.h"
#include "engine/indices.h"
#include "runtime/interrupt.h"

namespace ndfold {
namespace {

struct Layout {
  Layout(const KeyedFold& fold, const Keys& keys, const View& out, const View& values, const View& mask)
      : keptAxes(AxisList::of(values, ~axisBit(keys.axis, values)).sortByStride(values)),
        source(values, keptAxes, AxisList::of(values, axisBit(keys.axis, values))),
        mask(mask, keptAxes, AxisList::of(values, axisBit(keys.axis, values))),
        target(out, keptAxes, AxisList::of(out, axisBit(keys.axis, values))),
        codes(keys.codesFor(values)),
        hasMask(fold.mask.has_value()),
        skipsNan(fold.skipsNan) {}

  AxisList keptAxes;
  Matrix source;
  Matrix mask;
  Matrix target;
  Codes codes;
  bool hasMask;
  bool skipsNan;
};

// A lane's states are one for each group, and then one that takes the rows left out.
using AddRows = void (*)(void* states, const void* values, const std::uint8_t* mask, Range rows,
                         const Layout& layout);

// Sums and means take two rows at a time. Returns how many rows it took.
template <class Fold>
NDFOLD_INLINE Index addPairs(typename Fold::State* states, const typename Fold::In* values, Range rows,
                             const Codes& codes) {
  using State = typename Fold::State;
  constexpr bool kIsSum = std::is_same_v<Fold, SumFold<CompensatedTotal>>;
  Index i = 0;
  if constexpr (kIsSum || std::is_same_v<Fold, MeanFold<CompensatedTotal>>) {
    // With few groups, no branch could foresee which neighbours share one.
    for (; codes.groups() >= 32 && i + 1 < rows.count; i += 2) {
      State& first = states[codes[rows.start + i]];
      State& second = states[codes[rows.start + i + 1]];
      if (&first == &second) {
        Fold::add(first, values[i], 0);
        Fold::add(first, values[i + 1], 0);
      } else if constexpr (kIsSum) {
        CompensatedTotal::addToBoth(first, second, values + i);
      } else {
        CompensatedTotal::addToBoth(first.total, second.total, values + i);
        ++first.count;
        ++second.count;
      }
    }
  }
  return i;
}

template <class Fold>
void addRows(void* memory, const void* terms, const std::uint8_t* mask, Range rows, const Layout& layout) {
  auto* states = static_cast<typename Fold::State*>(memory);
  const auto* values = static_cast<const typename Fold::In*>(terms);
  const Codes codes = layout.codes;
  const bool keepsNan = !layout.skipsNan;
  if (mask == nullptr && keepsNan) {
    for (Index i = addPairs<Fold>(states, values, rows, codes); i < rows.count; ++i)
      Fold::add(states[codes[rows.start + i]], values[i], rows.start + i);
    return;
  }
  for (Index i = 0; i < rows.count; ++i) {
    const auto value = values[i];
    const bool taken = (mask == nullptr || mask[i] != 0) & (keepsNan | !isNanValue(value));
    const Index code = codes[rows.start + i];
    Fold::add(states[taken ? code : codes.groups()], value, rows.start + i);
  }
}

void addPart(const Layout& layout, DType input, AddRows add, char* states, Index laneBytes, Range lanes,
             Range rows) {
  TileReader values(layout.source);
  TileReader mask(layout.mask);
  const auto step = greater<Index>(256, 2 * kTileSize / lanes.count);
  for (Index start = rows.start; start < rows.end(); start += step) {
    const Region region{lanes, {start, lesser(step, rows.end() - start)}};
    const Tile terms = values.read(region, input);
    const Tile flags = layout.hasMask ? mask.read(region, DType::kBool) : Tile{};
    for (Index lane = 0; lane < lanes.count; ++lane)
      add(states + lane * laneBytes, terms.row<std::uint64_t>(lane),
          layout.hasMask ? flags.row<std::uint8_t>(lane) : nullptr, region.cols, layout);
  }
}

template <class Fold>
class GroupFolder {
 public:
  using State = typename Fold::State;

  GroupFolder(const Layout& layout, Range lanes, int threads)
      : layout_(layout),
        lanes_(lanes),
        threads_(threads),
        perLane_(layout.codes.groups() + 1),
        count_(lanes.count * perLane_),
        totals_(memory_.items<State>(count_)) {
    foldAll(nullptr);
    if constexpr (std::is_same_v<Fold, VarianceFold>) recentre();
  }

  bool deliver(FoldEnd end, const std::optional<State>& initial) {
    using Out = typename Fold::Out;
    TileWriter writer(layout_.target);
    const Region region{lanes_, {0, perLane_ - 1}};
    const Tile results = writer.open(region, kDTypeOf<Out>);
    for (Index lane = 0; lane < lanes_.count; ++lane) {
      for (Index group = 0; group < perLane_ - 1; ++group) {
        State& state = totals_[lane * perLane_ + group];
        if (initial) Fold::merge(state, *initial);
        results.row<Out>(lane)[group] = Fold::finish(state, end);
      }
    }
    writer.commit(region, results);
    return !end.failed;
  }

 private:
  // The parts depend on the data's size alone, and are merged in order, so the threads leave no trace.
  void foldAll(const State* start) {
    const Index rows = layout_.source.cols.size();
    const bool isSequential = std::is_same_v<Fold, ArithmeticFold<double, true>>;
    const auto fitting = lesser<Index>(rows / greater<Index>(16384, 12 * perLane_), 16);
    const auto parts =
        isSequential
            ? 1
            : static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(greater<Index>(fitting, 1))));
    const auto atOnce = lesser<Index>(parts, threads_);
    // A page apart, or the prefetcher of one core takes the lines that another is writing.
    const Index pitch = count_ + ceilDiv(4096, Index{sizeof(State)});
    Scratch memory;
    auto* spare = memory.items<State>(parts == 1 ? 0 : atOnce * pitch);
    for (Index first = 0; first < parts; first += atOnce) {
      const Index count = lesser(atOnce, parts - first);
      parallelTasks(count, threads_, [&](Index i) {
        const Index part = first + i;
        State* states = part == 0 ? totals_ : spare + i * pitch;
        if (start != nullptr) std::uninitialized_copy_n(start, count_, states);
        else std::uninitialized_value_construct_n(states, count_);
        const Index begin = rows * part / parts;
        addPart(layout_, kDTypeOf<typename Fold::In>, addRows<Fold>, reinterpret_cast<char*>(states),
                perLane_ * sizeof(State), lanes_, {begin, rows * (part + 1) / parts - begin});
      });
      for (Index i = first == 0 ? 1 : 0; i < count; ++i) {
        for (Index k = 0; k < count_; ++k) Fold::merge(totals_[k], spare[i * pitch + k]);
      }
    }
  }

  // A first term far from its group's mean costs digits. A second pass, from the means, wins them back.
  void recentre() {
    const auto lostDigits = [](const State& state) { return state.squares > 32 * Fold::spread(state); };
    if (std::none_of(totals_, totals_ + count_, lostDigits)) return;
    std::vector<State> start(count_);
    for (Index k = 0; k < count_; ++k) {
      const State& state = totals_[k];
      start[k].origin = lostDigits(state) ? state.origin + state.distances / state.count : kNan<double>;
    }
    foldAll(start.data());
  }

  const Layout& layout_;
  Range lanes_;
  int threads_;
  Index perLane_;
  Index count_;
  Scratch memory_;
  State* totals_;
};

}  // namespace

Index foldByKey(const KeyedFold& fold, const Keys& keys, const View& out, const View& values) {
  require(keys.codes.has_value(), "the codes do not match");
  axisBit(keys.axis, values);
  requireShapeAlong(out, values, static_cast<int>(keys.axis), keys.groups);
  if (out.size() == 0) return kComplete;
  View mask = fold.mask.value_or(values);
  broadcastTo(mask, values);
  const Layout layout(fold, keys, out, values, mask);
  const Index lanes = layout.source.rows.size();
  const Index together = layout.source.rows.spacing() < layout.source.cols.spacing() ? 16 : 1;
  const Index fitting = greater(together, kTileSize / (layout.source.cols.size() + 1));
  const Chunks batches(lanes, lanes, std::clamp<Index>(65536 / keys.groups, 1, fitting));
  const int threads = threadsFor(values.size(), 24);
  const bool sharesLanes = batches.count() < threads;
  std::atomic<bool> complete{true};
  std::function<void(Index)> foldBatch;
  withFold<CompensatedTotal>(fold.op, fold.work, [&]<class Fold>(Fold) {
    foldBatch = [&](Index batch) {
      if (!GroupFolder<Fold>(layout, batches[batch], sharesLanes ? threads : 1)
               .deliver(endOf(fold, out), initialState<Fold>(fold)))
        complete.store(false);
    };
  });
  parallelTasks(batches.count(), sharesLanes ? 1 : threads, foldBatch);
  return complete ? kComplete : kIncomplete;
}

}  // namespace ndfold

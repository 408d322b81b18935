#include "drivers/scan.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "engine/elementwise/temporary.h"
#include "engine/indexing/indices.h"
#include "runtime/cpu.h"
#include "runtime/stream_writer.h"
#include "runtime/system.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// Sees a 1-D `out` with the shape of `values`, in C order.
void unflatten(View& out, const View& values) {
  require(out.ndim == 1 && out.shape[0] == values.size(), "the output's shape does not match");
  Index stride = out.strides[0];
  out.ndim = values.ndim;
  for (int axis = values.ndim - 1; axis >= 0; --axis) {
    out.shape[axis] = values.shape[axis];
    out.strides[axis] = values.shape[axis] == 1 ? 0 : stride;
    stride *= values.shape[axis];
  }
}

// Rows and columns mean what they do for ReducePlan.
struct ScanPlan {
  ScanPlan(const ScanCall& call, const ScanKernel& kernel, const TermSpec& spec, const AxisList& keptAxes,
           const AxisList& laneAxes)
      : kernel(kernel),
        across(Walk(call.out, keptAxes).spacing() < Walk(call.out, laneAxes).spacing()),
        terms(spec, across ? laneAxes : keptAxes, across ? keptAxes : laneAxes, kernel.input, kernel.neutral),
        out(call.out, across ? laneAxes : keptAxes, across ? keptAxes : laneAxes),
        work(call.work),
        limits(commonLimits(call.work, call.out.dtype)),
        dryRun(call.dryRun),
        streams(kernel.streaming.lanes != nullptr && call.out.data != call.values.data &&
                reinterpret_cast<std::intptr_t>(call.out.data) % itemSize(call.out.dtype) == 0 &&
                (!across || out.cols.size() <= 4 || out.cols.size() >= 16) && shouldStream(call.out)) {}

  [[nodiscard]] const Walk& kept() const { return across ? out.cols : out.rows; }
  [[nodiscard]] Index length() const { return (across ? out.rows : out.cols).size(); }
  // Tiles that are the arrays' own memory need not fit the cache. Narrow columns are passed over several
  // times.
  [[nodiscard]] Index tileSize() const {
    const bool isDirect =
        terms.isDirect() && out.isTiled() && out.cols.ndim() == 1 && out.dtype == kernel.result && !dryRun;
    return isDirect && (!across || out.cols.size() <= 4) ? 16 * kTileSize : kTileSize;
  }

  ScanKernel kernel;
  bool across;
  Terms terms;
  Matrix out;
  DType work;
  Limits limits;
  bool dryRun;
  bool streams;  // Not where the kernel makes several passes over each line.
};

// One for each thread.
class Scanner {
 public:
  explicit Scanner(const ScanPlan& plan) : plan_(plan), reader_(plan.terms), writer_(plan.out) {}
  Scanner(const Scanner&) = delete;
  Scanner& operator=(const Scanner&) = delete;
  ~Scanner() {
    if (plan_.streams) finishStreaming();
  }

  char* start(Range lanes) {
    char* states = states_.bytes(lanes.count * plan_.kernel.stateSize);
    plan_.kernel.reset(states, lanes.count);
    return states;
  }

  bool advance(char* states, Range lanes, Range positions) {
    const ScanKernel& kernel = plan_.kernel;
    const auto block = greater<Index>(plan_.tileSize() / lanes.count, plan_.across ? 8 : 128);
    for (Index at = positions.start; at < positions.end(); at += block) {
      const Range part{at, lesser(block, positions.end() - at)};
      const Region region = plan_.across ? Region{part, lanes} : Region{lanes, part};
      const Tile in = reader_.read(region);
      const bool direct = !plan_.dryRun && kernel.result == plan_.work;
      const Tile results =
          direct ? writer_.open(region, kernel.result) : denseTile(results_, in.rows, in.cols, kernel.result);
      const bool streams =
          plan_.streams && results.data == plan_.out.inPlace(region).data &&
          (results.isDense() || results.cols * itemSize(results.dtype) >= kShortestStreamBytes);
      const ScanLoopPair& loops = streams ? kernel.streaming : kernel.loops;
      if (!(plan_.across ? loops.columns : loops.lanes)(states, results, in, plan_.limits)) return false;
      if (!plan_.dryRun) writer_.commit(region, castTile(results, plan_.work, cast_));
    }
    return true;
  }

 private:
  static constexpr Index kShortestStreamBytes = 1024;

  const ScanPlan& plan_;
  TermReader reader_;
  TileWriter writer_;
  Scratch states_;
  Scratch results_;
  Scratch cast_;
};

Index batchOf(const ScanPlan& plan, int threads) {
  const Index lanes = plan.kept().size();
  const Walk& source = plan.across ? plan.terms.values.cols : plan.terms.values.rows;
  const Walk& sourceLane = plan.across ? plan.terms.values.rows : plan.terms.values.cols;
  const bool transposes = plan.across != (source.spacing() < sourceLane.spacing());
  const Index fitting = kTileSize / plan.length();
  if (!plan.across) return greater(fitting, transposes ? 32 : lesser<Index>(2, ceilDiv(lanes, threads)));
  // Threads that shared a short row would fight over it, since each one's prefetches run into the other's
  // part.
  constexpr Index kLeastShareBytes = 4096;
  const Index sharers =
      transposes ? threads
                 : std::clamp<Index>(lanes * itemSize(plan.out.dtype) / kLeastShareBytes, 1, threads);
  const auto share = greater<Index>(ceilDiv(lanes, sharers), 64);
  return greater(fitting, lesser(share, transposes ? 128 : kTileSize));
}

// One lane of integers: each thread's part starts from the total of the parts before it.
void scanInParts(const ScanPlan& plan, int threads) {
  const ReduceKernel adder = kernels().reduce(ReduceOp::sum, plan.work, plan.work);
  const Index parts = threads;
  const auto partOf = [&](Index part) {
    const Index start = plan.length() / parts * part;
    return Range{start, part + 1 == parts ? plan.length() - start : plan.length() / parts};
  };
  std::vector<std::atomic<std::uint64_t>> totals(parts);
  // The last part's total is not needed, so all threads share each of the others.
  parallelTasks((parts - 1) * threads, threads, [&](Index task) {
    const Range part = partOf(task / threads);
    const Chunks tiles(part.count, part.count, kTileSize);
    TermReader reader(plan.terms);
    std::uint64_t total = 0;
    for (Index tile = tiles.count() * (task % threads) / threads;
         tile < tiles.count() * (task % threads + 1) / threads; ++tile) {
      adder.lanes(&total, reader.read({{0, 1}, {part.start + tiles[tile].start, tiles[tile].count}}), 0);
    }
    for (Index later = task / threads + 1; later < parts; ++later) totals[later] += total;
  });
  parallelTasks(parts, threads, [&](Index part) {
    Scanner scanner(plan);
    char* state = scanner.start({0, 1});
    withBits(plan.work,
             [&]<class T>(T) { *reinterpret_cast<T*>(state) = static_cast<T>(totals[part].load()); });
    scanner.advance(state, {0, 1}, partOf(part));
  });
}

// One chain of additions cannot be shared out, but the page faults of its new output can: a helper
// takes them from the far end until it meets the scan.
bool scanWithPageHelper(const ScanPlan& plan, Range lanes, Extent memory) {
  constexpr Index kStep = kHugePageBytes;
  const Index steps = ceilDiv(memory.end - memory.begin, kStep);
  std::atomic<Index> reached{0};
  bool fits = true;
  parallelTasks(2, 2, [&](Index task) {
    if (task == 1) {
      for (Index step = steps - 1; step > reached.load(std::memory_order_relaxed) + 1; --step) {
        char* begin = memory.begin + step * kStep;
        if (!populatePages({begin, begin + lesser<Index>(kStep, memory.end - begin)})) return;
      }
      return;
    }
    Scanner scanner(plan);
    char* states = scanner.start(lanes);
    const Index length = ceilDiv(plan.length(), steps);
    for (Index at = 0; at < plan.length() && fits; at += length) {
      fits = scanner.advance(states, lanes, {at, lesser(length, plan.length() - at)});
      reached.fetch_add(1, std::memory_order_relaxed);
    }
    reached.store(steps);
  });
  return fits;
}

}  // namespace

bool scan(ScanCall& call) {
  TermSpec spec;
  View& values = spec.values = call.values;
  spec.skipsNan = call.skipsNan;
  const bool flat = call.axis == -1;
  if (flat) unflatten(call.out, values);
  else
    requireShapeAlong(call.out, values, call.axis,
                      call.axis >= 0 && call.axis < values.ndim ? values.shape[call.axis] : 0);
  ScanKernel kernel = kernels().scan(call.op, values.dtype, call.work);
  require(kernel.loops.lanes != nullptr, "the scan is not defined for this dtype");
  if (values.size() == 0) return true;
  // NumPy puts +0 in place of NaN, which shows after a leading -0.
  if (call.op == ScanOp::sum) kernel.neutral = 0;
  Temporary snapshot;
  if (!call.dryRun) snapshot.prepareInput(values, call.out);

  const std::uint64_t axes = flat ? ~std::uint64_t{0} : std::uint64_t{1} << call.axis;
  const ScanPlan plan(call, kernel, spec, AxisList::of(values, ~axes).sortByStride(call.out),
                      AxisList::of(values, axes));
  const int threads = threadsFor(values.size(), 24);
  const Chunks chunks(plan.kept(), lesser(batchOf(plan, threads), kTileSize));

  if (threads > 1 && call.op == ScanOp::sum && isInteger(call.work) && plan.kept().size() == 1) {
    scanInParts(plan, threads);
    return true;
  }
  const Extent memory = extentOf(call.out);
  const Index bytes = memory.end - memory.begin;
  if (threads > 1 && chunks.count() == 1 && !call.dryRun && bytes >= 3 * kHugePageBytes &&
      !isResident({memory.begin, memory.begin + bytes / 2}) &&
      bytes == values.size() * itemSize(call.out.dtype)) {
    return scanWithPageHelper(plan, chunks[0], memory);
  }
  std::atomic<bool> fits{true};
  parallelRanges(chunks.count(), threads, [&](Index begin, Index end) {
    Scanner scanner(plan);
    for (Index chunk = begin; chunk < end; ++chunk) {
      const Range lanes = chunks[chunk];
      if (!scanner.advance(scanner.start(lanes), lanes, {0, plan.length()})) fits.store(false);
    }
  });
  return fits.load();
}

}  // namespace ndfold

#include "drivers/axis.h"

#include <algorithm>
#include <atomic>

#include "drivers/lane_reducer.h"
#include "engine/elementwise/map.h"
#include "engine/elementwise/temporary.h"
#include "runtime/cpu.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

constexpr std::uint64_t kZero = 0;

// A float sum starts from +0, though the identity that its tree uses is -0.
const void* defaultInitial(ReduceOp op) { return op == ReduceOp::sum ? &kZero : nullptr; }

ReduceKernel kernelFor(ReduceOp op, DType source, DType work) {
  const ReduceKernel kernel = kernels().reduce(op, source, work);
  require(kernel.lanes != nullptr, "the reduction is not defined for this dtype");
  return kernel;
}

// Gives `out` an axis of length 1 for each one reduced.
void restoreReducedAxes(View& out, const View& values, std::uint64_t axes) {
  constexpr const char* kMismatch = "the output's shape does not match";
  const bool keptDims = out.ndim == values.ndim;
  int next = out.ndim;
  for (int axis = values.ndim - 1; axis >= 0; --axis) {
    const bool reduced = ((axes >> axis) & 1) != 0;
    Dim dim{1, 0};
    if (keptDims || !reduced) {
      require(--next >= 0, kMismatch);
      dim = {out.shape[next], out.strides[next]};
    }
    require(dim.length == (reduced ? 1 : values.shape[axis]), kMismatch);
    out.shape[axis] = dim.length;
    out.strides[axis] = dim.stride;
  }
  require(next == 0, kMismatch);
  out.ndim = values.ndim;
}

// The part of [0, count) under node `index` at `depth` of the pairwise tree.
Range treeNode(Index count, int depth, Index index) {
  Range range{0, count};
  for (int level = depth - 1; level >= 0; --level) {
    const Index half = pairwiseSplit(range.count);
    range = ((index >> level) & 1) != 0 ? Range{range.start + half, range.count - half}
                                        : Range{range.start, half};
  }
  return range;
}

class Reduction {
 public:
  Reduction(const ReduceCall& call, const View& out, const ReduceKernel& kernel, const AxisList& keptAxes,
            const AxisList& laneAxes)
      : plan_(kernel, call.terms, keptAxes, laneAxes, Walk(call.terms.values, laneAxes).size()),
        out_(out, {}, keptAxes),
        work_(call.work),
        limits_(commonLimits(call.work, out.dtype)),
        length_(plan_.lane().size()),
        initial_(defaultInitial(call.op)) {
    if (call.initial) {
      require(call.initial->ndim == 0, "the initial value must be a scalar");
      castElement(&initialBits_, kernel.result, call.initial->data, call.initial->dtype);
      initial_ = &initialBits_;
    }
  }

  bool run() {
    const Index lanes = plan_.kept().size();
    const ReduceKernel& kernel = plan_.kernel;
    const Index weight = plan_.terms.isDirect() && kernel.stateSize <= 8 ? 1 : 2;
    const Index terms = lanes * (length_ + 1);
    const Index bytesEach = weight * itemSize(kernel.input) + plan_.terms.chainCost();
    const int threads = lanes == 1 ? threadsForSimple(terms, bytesEach) : threadsFor(terms, bytesEach);
    const Chunks chunks(plan_.kept(), plan_.batch);
    int depth = 0;
    if (threads > 1 && kernel.grouping != Grouping::kSequential) {
      // Too few batches to share out: lanes are split too, at the top of the tree.
      // Each part sets up its own tiles, which are large where copied terms are folded across lanes.
      const Index mostEach = plan_.across && !plan_.terms.areElements() ? 4 : 8;
      const Index partsEach = std::clamp<Index>(
          terms / threads / (kBytesPerThread / 2 / lesser<Index>(bytesEach, 1024)), 1, mostEach);
      while ((chunks.count() << depth) < partsEach * threads && (length_ >> depth) >= 4 * kPairwiseLeaf)
        ++depth;
    }
    if (depth > 0) foldInParts(chunks, depth, threads);
    else if (chunks.count() >= Index{2} * threads || threads == 1) foldWhole(chunks, threads);
    else foldWhole(Chunks(plan_.kept(), lesser(plan_.batch, ceilDiv(lanes, threads))), threads);
    return complete_.load();
  }

 private:
  void foldWhole(const Chunks& chunks, int threads) {
    parallelRanges(chunks.count(), threads, [&](Index begin, Index end) {
      LaneReducer reducer(plan_);
      TileWriter writer(out_);
      Scratch memory;
      const bool statesAreResults = plan_.kernel.finish == nullptr && plan_.kernel.result == work_;
      for (Index chunk = begin; chunk < end; ++chunk) {
        const Range lanes = chunks[chunk];
        // Short lanes are folded in the output itself, since copying would be much of their cost.
        char* states = statesAreResults && length_ < kPairwiseLeaf
                           ? writer.open({{0, 1}, lanes}, work_).data
                           : memory.bytes(lanes.count * plan_.kernel.stateSize);
        plan_.kernel.reset(states, lanes.count, initial_);
        reducer.fold(states, lanes, {0, length_});
        deliver(reducer, writer, states, lanes);
      }
    });
  }

  void foldInParts(const Chunks& chunks, int depth, int threads) {
    const ReduceKernel& kernel = plan_.kernel;
    const Index parts = Index{1} << depth;
    // Whole cache lines, so that threads do not write to the same one.
    const Index stride = ceilDiv(chunks.longest() * kernel.stateSize, 64) * 64;
    Scratch memory;
    char* partial = memory.bytes((chunks.count() * parts + 1) * stride);
    char* states = partial + chunks.count() * parts * stride;
    LaneReducer reducer(plan_);
    TileWriter writer(out_);

    const bool maySettle = kernel.settled != nullptr && plan_.kept().size() == 1;
    if (maySettle) {
      // The first few terms often decide, and then no thread need wake.
      kernel.reset(states, 1, initial_);
      reducer.fold(states, {0, 1}, {0, lesser(length_, kTileSize)});
      if (kernel.settled(states)) return deliver(reducer, writer, states, {0, 1});
    }
    std::atomic<Index> settledBy{parts};
    parallelTasks(chunks.count() * parts, threads, [&](Index task) {
      const Index part = task / chunks.count();
      const Index chunk = task % chunks.count();
      char* mine = partial + (chunk * parts + part) * stride;
      const bool needed = part < settledBy.load(std::memory_order_relaxed);
      LaneReducer(plan_).foldAfresh(mine, chunks[chunk],
                                    needed ? treeNode(length_, depth, part) : Range{0, 0});
      if (maySettle && kernel.settled(mine)) settledBy.store(part, std::memory_order_relaxed);
    });

    for (Index chunk = 0; chunk < chunks.count(); ++chunk) {
      const Range lanes = chunks[chunk];
      char* first = partial + chunk * parts * stride;
      for (Index gap = 1; gap < parts; gap *= 2) {
        for (Index part = 0; part < parts; part += 2 * gap)
          kernel.merge(first + part * stride, first + (part + gap) * stride, lanes.count);
      }
      kernel.reset(states, lanes.count, initial_);
      kernel.merge(states, first, lanes.count);
      deliver(reducer, writer, states, lanes);
    }
  }

  void deliver(LaneReducer& reducer, TileWriter& writer, char* states, Range lanes) {
    const Tile results = reducer.finish(states, lanes.count, work_, limits_);
    if (results.data == nullptr) complete_.store(false);
    else writer.commit({{0, 1}, lanes}, results);
  }

  ReducePlan plan_;
  Matrix out_;
  DType work_;
  Limits limits_;
  Index length_;
  std::uint64_t initialBits_ = 0;
  const void* initial_;
  std::atomic<bool> complete_{true};
};

// A small matrix is one tile, and planning would take longer than folding it. Empty if it is no such call.
std::optional<bool> reduceOneTile(const ReduceCall& call, const ReduceKernel& kernel) {
  constexpr Index kMostLanes = 128;
  const View& values = call.terms.values;
  if (values.ndim != 2 || (call.axes != 1 && call.axes != 2) || call.terms.chain != nullptr || call.initial ||
      call.terms.mask || call.terms.center || call.terms.skipsNan) {
    return {};
  }
  const bool down = call.axes == 1;
  const Tile tile{values.data, values.strides[0], values.shape[0], values.shape[1], values.dtype};
  const Index lanes = down ? tile.cols : tile.rows;
  if (values.strides[1] != 1 || tile.pitch != tile.cols || tile.rows * tile.cols > kTileSize / 2 ||
      lanes > kMostLanes || call.out.strides[down ? 1 : 0] != 1 || kernel.input != values.dtype ||
      kernel.result != call.work || call.out.dtype != call.work || kernel.stateSize > 16 ||
      (down && kernel.columns == nullptr)) {
    return {};
  }
  alignas(64) char states[16 * kMostLanes];
  alignas(64) char scratch[columnScratchBytes(kMostLanes)];
  kernel.reset(states, lanes, defaultInitial(call.op));
  if (down) kernel.columns(states, tile, scratch);
  else kernel.lanes(states, tile, 0);
  if (kernel.finish != nullptr)
    return kernel.finish(call.out.data, states, lanes, commonLimits(call.work, call.work));
  std::copy_n(states, lanes * kernel.stateSize, call.out.data);
  return true;
}

// Where each lane has one term, a sum is one elementwise pass instead of a pass to start and one to add.
void addToInitial(const ReduceCall& call) {
  std::uint64_t zero = 0;
  MapCall sum;
  sum.op = MapOp::add;
  sum.work = sum.secondWork = call.work;
  sum.out = call.out;
  sum.arity = 2;
  sum.inputs[0] = call.initial ? *call.initial : View::scalar(&zero, call.work);
  sum.inputs[1] = call.terms.values;
  map(sum);
}

}  // namespace

bool reduce(ReduceCall& call) {
  TermSpec& terms = call.terms;
  const View& values = terms.values;
  restoreReducedAxes(call.out, values, call.axes);
  if (terms.mask) broadcastTo(*terms.mask, values);
  if (terms.center) broadcastTo(*terms.center, values);
  const ReduceKernel kernel = kernelFor(call.op, terms.center ? call.work : values.dtype, call.work);
  if (call.out.size() == 0) return true;
  if (const auto complete = reduceOneTile(call, kernel)) return *complete;

  const AxisList keptAxes = AxisList::of(values, ~call.axes).sortByStride(values);
  AxisList laneAxes = AxisList::of(values, call.axes);
  if (call.op == ReduceOp::sum && laneAxes.count() == 0 && terms.chain == nullptr && !terms.mask &&
      !terms.center && !terms.skipsNan) {
    addToInitial(call);
    return true;
  }
  if (!kernel.positional) laneAxes.sortByStride(values);

  const bool overlaps = (terms.chain == nullptr && mayOverlap(values, call.out)) ||
                        (terms.mask && mayOverlap(*terms.mask, call.out)) ||
                        (terms.center && mayOverlap(*terms.center, call.out));
  if (!overlaps) return Reduction(call, call.out, kernel, keptAxes, laneAxes).run();
  Temporary temporary;
  const View results = temporary.allocateLike(call.out);
  if (!Reduction(call, results, kernel, keptAxes, laneAxes).run()) return false;
  copy(call.out, results);
  return true;
}

bool reduceRun(ReduceOp op, DType work, const void* values, DType dtype, Index count, void* result) {
  const ReduceKernel kernel = kernelFor(op, dtype, work);
  char* data = const_cast<char*>(static_cast<const char*>(values));
  alignas(16) char state[16];
  if (kernel.input == dtype && kernel.stateSize <= Index{sizeof state} &&
      itemSize(kernel.result) == itemSize(work) && isFloat(kernel.result) == isFloat(work) && count > 0 &&
      count <= (kernel.settled != nullptr ? kTileSize : kMaxColumnTile)) {
    kernel.reset(state, 1, defaultInitial(op));
    kernel.lanes(state, {data, count, 1, count, dtype}, 0);
    if (kernel.finish != nullptr) return kernel.finish(result, state, 1, commonLimits(work, work));
    withBits(work, [&]<class T>(T) { __builtin_memcpy(result, state, sizeof(T)); });
    return true;
  }
  ReduceCall call;
  call.op = op;
  call.work = work;
  call.terms.values = View::run(data, dtype, count);
  call.axes = 1;
  call.out = View::scalar(result, work);
  return reduce(call);
}

}  // namespace ndfold

#include "drivers/axis.h"
#include "drivers/lane_reducer.h"
#include "engine/elementwise/temporary.h"
#include "engine/indexing/indices.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// A start that is not below the next one gives just its own element.
Range segmentOf(std::span<const Index> starts, Index segment, Index length) {
  const Index start = readOnce(starts[segment]);
  const Index end = segment + 1 < std::ssize(starts) ? readOnce(starts[segment + 1]) : length;
  require(start >= 0 && start < length && end <= length, "an index is out of range");
  return {start, end > start ? end - start : 1};
}

// NumPy starts a sum from a segment's first term and adds the tree of the rest to it.
template <class Fold>
void foldSegment(const ReduceKernel& kernel, Range segment, Fold fold) {
  const Index head = kernel.grouping == Grouping::kPairwise ? 1 : segment.count;
  fold(Range{segment.start, head});
  if (head < segment.count) fold(Range{segment.start + head, segment.count - head});
}

// With one lane and short segments, reading a tile for each would cost more than folding it.
class SegmentWindow {
 public:
  explicit SegmentWindow(const ReducePlan& plan) : plan_(plan), reader_(plan.terms) {}

  void fold(char* state, Range positions) {
    if (positions.start < held_.start || positions.end() > held_.end()) {
      held_ = {positions.start, lesser(kTileSize, plan_.lane().size() - positions.start)};
      tile_ = reader_.read({{0, 1}, held_});
    }
    char* first = tile_.data + (positions.start - held_.start) * itemSize(tile_.dtype);
    plan_.kernel.lanes(state, {first, positions.count, 1, positions.count, tile_.dtype}, 0);
  }

 private:
  const ReducePlan& plan_;
  TermReader reader_;
  Range held_{0, 0};
  Tile tile_{};
};

}  // namespace

void reduceAt(ReduceOp op, DType work, View values, int axis, const View& starts, const View& out) {
  View startsView = starts;
  requireShapeAlong(out, values, axis, std::ssize(indicesOf(starts)));
  const ReduceKernel kernel = kernels().reduce(op, values.dtype, work);
  require(kernel.lanes != nullptr && (op <= ReduceOp::max || op == ReduceOp::any || op == ReduceOp::all),
          "the reduction has no segmented form");
  if (out.size() == 0) return;
  Temporary snapshots[2];
  snapshots[0].separate(values, out);
  snapshots[1].separate(startsView, out);
  const std::span<const Index> indices = indicesOf(startsView);

  const std::uint64_t axisBit = std::uint64_t{1} << axis;
  const Index length = values.shape[axis];
  const Index segments = std::ssize(indices);
  const AxisList keptAxes = AxisList::of(values, ~axisBit).sortByStride(values);
  TermSpec spec;
  spec.values = values;
  const ReducePlan plan(kernel, spec, keptAxes, AxisList::of(values, axisBit), ceilDiv(length, segments));
  const Matrix target(out, AxisList::of(out, axisBit), keptAxes);
  const Chunks laneChunks(plan.kept(), plan.batch);
  const int threads = threadsFor(values.size() + 16 * out.size(), itemSize(kernel.input));
  const Chunks segmentChunks(segments, segments,
                             lesser(kTileSize / laneChunks.longest(), ceilDiv(segments, Index{8} * threads)));
  const bool oneLane = plan.kept().size() == 1;

  parallelRanges(laneChunks.count() * segmentChunks.count(), threads, [&](Index begin, Index end) {
    LaneReducer reducer(plan);
    SegmentWindow window(plan);
    TileWriter writer(target);
    Scratch memory;
    for (Index task = begin; task < end; ++task) {
      checkInterrupt();
      const Range lanes = laneChunks[task % laneChunks.count()];
      const Range batch = segmentChunks[task / laneChunks.count()];
      const Index count = batch.count * lanes.count;
      char* states = memory.bytes(count * kernel.stateSize);
      kernel.reset(states, count, nullptr);
      for (Index i = 0; i < batch.count; ++i) {
        char* mine = states + i * lanes.count * kernel.stateSize;
        foldSegment(kernel, segmentOf(indices, batch.start + i, length), [&](Range positions) {
          if (oneLane && positions.count <= kTileSize / 4) window.fold(mine, positions);
          else reducer.fold(mine, lanes, positions);
        });
      }
      const Tile results = reducer.finish(states, count, work, {});
      writer.commit({batch, lanes}, {results.data, lanes.count, batch.count, lanes.count, work});
    }
  });
}

}  // namespace ndfold

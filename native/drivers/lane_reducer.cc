#include "drivers/lane_reducer.h"

#include <bit>

namespace ndfold {
namespace {

bool foldsAcross(const ReduceKernel& kernel, const View& values, const AxisList& keptAxes,
                 const AxisList& laneAxes, Index laneLength) {
  const Walk kept(values, keptAxes);
  if (kernel.columns == nullptr || kept.size() == 1) return false;
  const Walk lane(values, laneAxes);
  if (kernel.grouping == Grouping::kPairwise && laneLength > 1 && lane.spacing() == 1 &&
      kept.spacing() == laneLength)
    return false;
  // Short lanes cannot fill a vector, and a sequential fold cannot use one, so many of them are
  // transposed on their way into the tile.
  const Index shortest =
      kernel.grouping == Grouping::kPairwise ? 8 : greater<Index>(16, 128 / itemSize(kernel.input));
  if (kept.size() >= 8 && (laneLength < shortest || kernel.grouping == Grouping::kSequential)) return true;
  return kept.spacing() < lane.spacing();
}

}  // namespace

ReducePlan::ReducePlan(const ReduceKernel& kernel, const TermSpec& spec, const AxisList& keptAxes,
                       const AxisList& laneAxes, Index laneLength)
    : kernel(kernel),
      across(foldsAcross(kernel, spec.values, keptAxes, laneAxes, laneLength)),
      terms(spec, across ? laneAxes : keptAxes, across ? keptAxes : laneAxes, kernel.input, kernel.neutral),
      tileSize_(terms.isDirect()
                    ? kMaxColumnTile
                    : kTileSize * 8 / greater(itemSize(kernel.input), itemSize(spec.values.dtype))) {
  const bool lanesInterleave = kept().spacing() < lane().spacing();
  const Index fitting = tileSize_ / greater<Index>(1, laneLength);
  if (!lanesInterleave) {
    // The small nodes on either side of a run's end pay only if many lanes share their cost.
    followsRuns_ = !across && kernel.grouping == Grouping::kPairwise && terms.areElements() &&
                   lane().ndim() > 1 && lane().run().stride == 1 &&
                   lane().run().length >= 4 * kPairwiseLeaf && kept().run().length >= 8;
    batch = greater<Index>(across || followsRuns_ ? 16 : 1, fitting);
  } else if (!across) {
    batch = greater<Index>(64, fitting);  // Whole cache lines, transposed into the tile.
    tileSize_ *= 8;
  } else {
    // Long rows keep the prefetcher busy. A copied leaf of the tree has to fit the level 2 cache.
    batch =
        greater<Index>(terms.isDirect() || kernel.grouping != Grouping::kPairwise ? kTileSize : 256, fitting);
    if (!terms.isDirect()) tileSize_ = greater(tileSize_, 4 * lesser(batch, kept().size()));
  }
  constexpr Index kStateBytes = 32 << 10;
  batch = lesser(lesser(batch, kTileSize), kStateBytes / kernel.stateSize);
}

Index LaneReducer::blockLength(Range lanes) const {
  const Index fitting = lanes.count == 1 ? plan_.tileSize_ : plan_.tileSize_ / lanes.count;
  return greater<Index>(fitting, plan_.kernel.grouping == Grouping::kPairwise ? kPairwiseLeaf : 1);
}

void LaneReducer::fold(char* states, Range lanes, Range positions) {
  const ReduceKernel& kernel = plan_.kernel;
  const Index block = blockLength(lanes);
  if (kernel.grouping == Grouping::kPairwise && positions.count > block) {
    const Index bytes = lanes.count * kernel.stateSize;
    const Index levels = 66 - std::countl_zero(static_cast<std::uint64_t>(positions.count / block));
    char* total = tree_.bytes(levels * bytes);
    foldTree(total, lanes, positions, total + bytes);
    kernel.merge(states, total, lanes.count);
    return;
  }
  const bool maySettle = kernel.settled != nullptr && lanes.count == 1;
  // Blocks start small where the first few terms may be enough.
  Index length = maySettle ? lesser<Index>(block, 1024) : block;
  for (Index start = positions.start; start < positions.end();) {
    Index count = lesser(length, positions.end() - start);
    if (kernel.grouping != Grouping::kPairwise && !plan_.across && plan_.lane().run().length >= 256) {
      count = lesser(count, plan_.lane().runLeft(start));
    }
    foldTile(states, lanes, {start, count});
    if (maySettle && kernel.settled(states)) return;
    start += count;
    length = lesser(2 * length, block);
  }
}

void LaneReducer::foldAfresh(char* states, Range lanes, Range positions) {
  plan_.kernel.reset(states, lanes.count, nullptr);
  fold(states, lanes, positions);
}

void LaneReducer::foldTree(char* states, Range lanes, Range positions, char* spare) {
  if (positions.count <= blockLength(lanes) ||
      (plan_.followsRuns_ &&
       positions.count <= lesser(plan_.lane().runLeft(positions.start), kMaxColumnTile) &&
       plan_.kept().runLeft(lanes.start) >= lanes.count)) {
    plan_.kernel.reset(states, lanes.count, nullptr);
    foldTile(states, lanes, positions);
    return;
  }
  const Index half = pairwiseSplit(positions.count);
  foldTree(states, lanes, {positions.start, half}, spare);
  foldTree(spare, lanes, {positions.start + half, positions.count - half},
           spare + lanes.count * plan_.kernel.stateSize);
  plan_.kernel.merge(states, spare, lanes.count);
}

void LaneReducer::foldTile(char* states, Range lanes, Range positions) {
  if (plan_.across) {
    const Tile tile = reader_.read({positions, lanes});
    plan_.kernel.columns(states, tile, kernelScratch_.bytes(columnScratchBytes(lanes.count)));
  } else {
    plan_.kernel.lanes(states, reader_.read({lanes, positions}), positions.start);
  }
}

Tile LaneReducer::finish(char* states, Index count, DType work, Limits limits) {
  const ReduceKernel& kernel = plan_.kernel;
  Tile results{states, count, 1, count, kernel.result};
  if (kernel.finish != nullptr) {
    results = denseTile(results_, 1, count, kernel.result);
    if (!kernel.finish(results.data, states, count, limits)) return {};
  }
  return castTile(results, work, cast_);
}

}  // namespace ndfold

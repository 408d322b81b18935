#pragma once

// Folding terms into states: the part of a reduction that `reduce` and `reduceAt` share.
// A lane is the terms of one result.

#include "drivers/terms.h"

namespace ndfold {

class ReducePlan {
 public:
  // `laneLength` is the typical length of what is folded at once, which decides the layout case.
  ReducePlan(const ReduceKernel& kernel, const TermSpec& spec, const AxisList& keptAxes,
             const AxisList& laneAxes, Index laneLength);

  [[nodiscard]] const Walk& kept() const { return across ? terms.values.cols : terms.values.rows; }
  [[nodiscard]] const Walk& lane() const { return across ? terms.values.rows : terms.values.cols; }

  ReduceKernel kernel;
  // Across: lanes are a tile's columns, and vectors hold one term of several lanes.
  // Along: lanes are its rows, and vectors hold several terms of one lane.
  bool across;
  Terms terms;
  Index batch;  // How many lanes to fold at once.

 private:
  friend class LaneReducer;
  Index tileSize_;
  // A lane is several long runs, and the tree is cut finely enough that only leaves straddle two.
  bool followsRuns_ = false;
};

// One for each thread.
class LaneReducer {
 public:
  explicit LaneReducer(const ReducePlan& plan) : plan_(plan), reader_(plan.terms) {}

  // Folds the terms at `positions` of each of the `lanes` into its state.
  void fold(char* states, Range lanes, Range positions);

  // Makes states for those terms alone, to be merged later.
  void foldAfresh(char* states, Range lanes, Range positions);

  // States as a one-row tile of `work`. Its data is null if a lane has no result.
  Tile finish(char* states, Index count, DType work, Limits limits);

 private:
  [[nodiscard]] Index blockLength(Range lanes) const;
  void foldTile(char* states, Range lanes, Range positions);
  void foldTree(char* states, Range lanes, Range positions, char* spare);

  const ReducePlan& plan_;
  TermReader reader_;
  Scratch tree_;
  Scratch kernelScratch_;
  Scratch results_;
  Scratch cast_;
};

}  // namespace ndfold

// A chain of elementwise steps, run on one cache-sized block after another so that no step's result is
// stored.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <vector>

#include "runtime/tiles.h"

namespace ndfold {

struct ChainStep {
  MapOp op;
  DType work;
  DType secondWork;
  DType result;
  // Values are numbered through the leaves and then the steps. -1 is none.
  Index inputs[3];
};

// Its value is that of the last step.
struct Chain {
  static constexpr Index kMostLeaves = 16;
  static constexpr Index kMostSteps = 32;

  std::vector<View> leaves;
  std::vector<ChainStep> steps;
  mutable std::atomic<bool> wrapped{false};
};

// Shared by a call's threads.
class ChainPlan {
 public:
  // The leaves broadcast to the shape of `layout`.
  ChainPlan(const Chain& chain, const View& layout, const AxisList& rowAxes, const AxisList& colAxes);

  [[nodiscard]] DType dtype() const { return chain_.steps.back().result; }
  [[nodiscard]] Index costEach() const { return costEach_; }

 private:
  friend class ChainRunner;
  static constexpr int kMostPlaces = 3 * Chain::kMostSteps + Chain::kMostLeaves;

  // Places are the leaves, and then blocks of scratch.
  struct Instruction {
    MapFn run;
    int out;
    int inputs[3];
  };
  struct Constant {
    int place;
    DType dtype;
    std::uint64_t bits;
  };

  const Chain& chain_;
  std::vector<Matrix> leaves_;
  std::vector<Instruction> instructions_;
  std::vector<Constant> constants_;
  int places_;
  Index costEach_ = 0;
};

// One for each thread.
class ChainRunner {
 public:
  explicit ChainRunner(const ChainPlan& plan);

  void run(Region region, const Tile& out);

 private:
  void runBlock(char* out, Index count);

  const ChainPlan& plan_;
  std::optional<TileReader> readers_[Chain::kMostLeaves];
  MapInput places_[ChainPlan::kMostPlaces];
  Scratch memory_;
};

// `out` has the last step's dtype, and overlaps no leaf.
void evaluate(const Chain& chain, const View& out);

}  // namespace ndfold

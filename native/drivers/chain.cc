#include "drivers/chain.h"

#include <algorithm>

#include "core/wrap_flag.h"
#include "runtime/cpu.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

constexpr Index kBlock = 512;
// A line more than the elements need, so that blocks do not share the sets of a cache.
constexpr Index kBlockBytes = 8 * kBlock + 64;

}  // namespace

ChainPlan::ChainPlan(const Chain& chain, const View& layout, const AxisList& rowAxes, const AxisList& colAxes)
    : chain_(chain), places_(static_cast<int>(chain.leaves.size())) {
  const Index leaves = places_;
  const Index count = std::ssize(chain.steps);
  require(leaves <= Chain::kMostLeaves && count > 0 && count <= Chain::kMostSteps, "the chain is too long");
  struct Value {
    int place;
    DType dtype;
    Index lastUse;
  } values[Chain::kMostLeaves + Chain::kMostSteps];
  leaves_.reserve(leaves);
  for (int i = 0; i < leaves; ++i) {
    View leaf = chain.leaves[i];
    broadcastTo(leaf, layout);
    values[i] = {i, leaf.dtype, count};
    costEach_ += leaves_.emplace_back(leaf, rowAxes, colAxes).isConstant() ? 0 : itemSize(leaf.dtype);
  }
  for (Index i = 0; i < count; ++i) {
    values[leaves + i].lastUse = count;
    for (const Index input : chain.steps[i].inputs) {
      require(input >= -1 && input < leaves + i, "a step's input is out of range");
      if (input >= leaves) values[input].lastUse = i;
    }
  }

  int unused[kMostPlaces];
  int unusedCount = 0;
  const auto newPlace = [&] {
    require(places_ < kMostPlaces, "the chain is too long");
    return places_++;
  };
  const auto emit = [&](MapFn run, int a, int b, int c) {
    instructions_.push_back({run, unusedCount > 0 ? unused[--unusedCount] : newPlace(), {a, b, c}});
    return instructions_.back().out;
  };
  instructions_.reserve(2 * count);
  for (Index i = 0; i < count; ++i) {
    const ChainStep& step = chain.steps[i];
    const MapKernel kernel =
        step.op == MapOp::copy
            ? MapKernel{kernels().cast(step.work, step.result), 1, {step.work}, step.result}
            : kernels().map(step.op, step.work, step.secondWork);
    require(kernel.run != nullptr, "the operation is not defined for this dtype");
    costEach_ += 8 + kernel.extraCost;
    int inputs[3] = {};
    int spent[6];
    int spentCount = 0;
    for (int k = 0; k < kernel.arity; ++k) {
      const Index number = step.inputs[k];
      require(number >= 0, "wrong number of inputs");
      const Value& value = values[number];
      inputs[k] = value.place;
      if (number < leaves && leaves_[number].isConstant()) {
        constants_.push_back({inputs[k] = newPlace(), kernel.inputs[k], 0});
        if (layout.size() > 0)
          castElement(&constants_.back().bits, kernel.inputs[k], chain.leaves[number].data, value.dtype);
      } else if (value.dtype != kernel.inputs[k]) {
        spent[spentCount++] = inputs[k] =
            emit(kernels().cast(value.dtype, kernel.inputs[k]), value.place, 0, 0);
      }
      if (value.lastUse == i && std::find(spent, spent + spentCount, value.place) == spent + spentCount)
        spent[spentCount++] = value.place;
    }
    int place = emit(kernel.run, inputs[0], inputs[1], inputs[2]);
    if (kernel.result != step.result)
      place = emit(kernels().cast(kernel.result, step.result), spent[spentCount++] = place, 0, 0);
    values[leaves + i].place = place;
    values[leaves + i].dtype = step.result;
    while (spentCount > 0) unused[unusedCount++] = spent[--spentCount];
  }
}

ChainRunner::ChainRunner(const ChainPlan& plan) : plan_(plan) {
  const Index leaves = std::ssize(plan.leaves_);
  char* blocks = memory_.bytes((plan.places_ - leaves) * kBlockBytes);
  for (Index i = 0; i < leaves; ++i) {
    if (!plan.leaves_[i].isConstant()) readers_[i].emplace(plan.leaves_[i]);
  }
  for (Index i = leaves; i < plan.places_; ++i) places_[i] = {blocks + (i - leaves) * kBlockBytes};
  for (const auto& [place, dtype, bits] : plan.constants_) {
    kernels().fill(blocks + (place - leaves) * kBlockBytes, repeatedBits(&bits, dtype, dtype),
                   kRepeatedBytes);
    places_[place].repeats = true;
  }
}

void ChainRunner::run(Region region, const Tile& out) {
  const Index leaves = std::ssize(plan_.leaves_);
  Tile tiles[Chain::kMostLeaves];
  bool dense = out.isDense();
  for (Index i = 0; i < leaves; ++i) {
    auto& reader = readers_[i];
    tiles[i] = reader ? reader->read(region, plan_.leaves_[i].dtype) : out;
    dense = dense && tiles[i].isDense();
  }
  const Index length = dense ? out.rows * out.cols : out.cols;
  const auto at = [](const Tile& tile, Index row, Index col) {
    return tile.data + (row * tile.pitch + col) * itemSize(tile.dtype);
  };
  for (Index row = 0; row < (dense ? 1 : out.rows); ++row) {
    for (Index col = 0; col < length; col += kBlock) {
      for (Index i = 0; i < leaves; ++i) places_[i].data = at(tiles[i], row, col);
      runBlock(at(out, row, col), lesser(kBlock, length - col));
    }
  }
  if (takeWrapFlag()) plan_.chain_.wrapped.store(true);
}

void ChainRunner::runBlock(char* out, Index count) {
  for (const auto& instruction : plan_.instructions_) {
    const MapInput inputs[] = {places_[instruction.inputs[0]], places_[instruction.inputs[1]],
                               places_[instruction.inputs[2]]};
    instruction.run(
        &instruction == &plan_.instructions_.back() ? out : const_cast<void*>(places_[instruction.out].data),
        inputs, count);
  }
}

void evaluate(const Chain& chain, const View& out) {
  const AxisList axes = AxisList::of(out).sortByStride(out);
  const ChainPlan plan(chain, out, {}, axes);
  require(out.dtype == plan.dtype(), "dtypes do not match");
  if (out.size() == 0) return;
  const Matrix target(out, {}, axes);
  const bool streams = shouldStream(out);
  const Chunks chunks(target.cols,
                      streams ? StreamWriter::kLargestPiece / itemSize(out.dtype) : 2 * kTileSize);
  parallelRanges(chunks.count(), threadsFor(out.size(), plan.costEach()), [&](Index begin, Index end) {
    ChainRunner runner(plan);
    TileWriter writer(target, streams);
    for (Index chunk = begin; chunk < end; ++chunk) {
      const Region region{{0, 1}, chunks[chunk]};
      const Tile tile = writer.open(region, out.dtype);
      runner.run(region, tile);
      writer.commit(region, tile);
    }
  });
}

}  // namespace ndfold

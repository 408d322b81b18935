#pragma once

// The values that a reduction or a scan takes in: the array's elements after casts, masks and the
// like, made a tile at a time.

#include <optional>

#include "drivers/chain.h"
#include "drivers/sparse_mask.h"
#include "runtime/tiles.h"

namespace ndfold {

struct TermSpec {
  View values;
  const Chain* chain = nullptr;  // Works the values out, and `values` is then only their layout.
  bool skipsNan = false;
  std::optional<View> mask;    // Leaves out the terms where it is false.
  std::optional<View> center;  // Makes each term its squared distance from this.
};

// Shared by a call's threads. `mask` and `center` must already have the shape of `values`.
class Terms {
 public:
  // `neutral` holds the bits of a `dtype` value that stands in for a term left out.
  Terms(const TermSpec& spec, const AxisList& rowAxes, const AxisList& colAxes, DType dtype,
        std::uint64_t neutral);

  // Whether tiles are the array's own memory, so that they need not fit the cache.
  [[nodiscard]] bool isDirect() const { return areElements() && values.isTiled() && values.cols.ndim() == 1; }

  [[nodiscard]] Index chainCost() const { return chain_ ? chain_->costEach() : 0; }
  // Whether the terms are the array's elements just as they are.
  [[nodiscard]] bool areElements() const {
    return values.dtype == dtype_ && !skipsNan_ && !mask_ && !center_ && !chain_;
  }

  Matrix values;

 private:
  friend class TermReader;
  DType dtype_;
  std::uint64_t neutral_;
  bool skipsNan_;
  std::optional<ChainPlan> chain_;
  std::optional<Matrix> mask_;
  std::optional<Matrix> center_;
  std::optional<Repeated> nanStandIn_;
  std::optional<Repeated> maskStandIn_;
  std::optional<Repeated> loneCenter_;
};

// One for each thread. A tile is valid until the next read.
class TermReader {
 public:
  explicit TermReader(const Terms& terms);

  Tile read(Region region);

 private:
  Tile readValues(Region region, DType dtype);
  Tile apply(MapOp op, const Tile& like, std::initializer_list<const Tile*> inputs, Scratch& into);

  const Terms& terms_;
  TileReader values_;
  std::unique_ptr<ChainRunner> chain_;
  Scratch evaluated_[2];
  TileReader mask_;
  TileReader center_;
  SparseMasker sparse_;
  Scratch withoutNan_;
  Scratch cast_;
  Scratch result_;
};

}  // namespace ndfold

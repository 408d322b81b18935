// One fold of some arrays, and how the keyed and the window drivers read those.
#pragma once

#include "drivers/fold_table.h"
#include "drivers/terms.h"

namespace ndfold {

// `out` must not overlap the inputs.
struct FoldJob {
  Index fold = 0;
  DType work = DType::kFloat64;  // The result's dtype before it is cast into `out`.
  bool skipsNan = false;
  double option = 0;
  bool keepsStates = false;  // `out` is uint64, and has one more axis, for the words of each state.
  View out;
  View values;
  const Chain* chain = nullptr;  // Works the values out, and `values` is then only their layout.
  std::optional<View> second;
  std::optional<View> mask;
  std::optional<View> initial;
};

// A job, checked, as a matrix. Shared by a call's threads.
class FoldSource {
 public:
  FoldSource(const FoldJob& job, const FoldSupport& support, const AxisList& rowAxes,
             const AxisList& colAxes);

  [[nodiscard]] const Matrix& values() const { return values_.values; }
  [[nodiscard]] const void* initial() const { return initial_ ? &*initial_ : nullptr; }
  // Of a row, as the bytes that could be streamed meanwhile.
  [[nodiscard]] Index costEach() const {
    return 8 + 2 * lesser<Index>(kernel.stateSize, 64) + values_.chainCost();
  }

  const FoldSupport& support;
  FoldKernel kernel;
  Ending ending;

 private:
  friend class FoldReader;

  Terms values_;
  std::optional<Matrix> second_;
  std::optional<Matrix> mask_;
  std::optional<std::uint64_t> initial_;
  bool skipsNan_;
};

// The data of `y` and `gaps` is null where a TermBlock's would be.
struct TermTiles {
  Tile x;
  Tile y;
  Tile gaps;

  [[nodiscard]] TermBlock row(Index index, Index first) const {
    const auto of = [=](const Tile& tile) {
      return tile.data != nullptr ? tile.row<double>(index) : nullptr;
    };
    return {of(x), of(y), of(gaps), first, x.cols};
  }
};

inline Column<const double> columnOf(const Tile& tile, Index column = 0) {
  return {tile.data != nullptr ? tile.row<double>(0) + column : nullptr, tile.pitch};
}

// One for each thread. Tiles are valid until the next read.
class FoldReader {
 public:
  explicit FoldReader(const FoldSource& source);

  TermTiles read(Region region);

 private:
  const FoldSource& source_;
  TermReader values_;
  TileReader second_;
  TileReader mask_;
  Scratch gaps_;
};

}  // namespace ndfold

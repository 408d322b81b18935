#pragma once

// Kernels want tiles: rows of adjacent elements of one dtype. These classes give them the array's
// own memory where it is laid out so, and a cache-sized copy where it is not.

#include <initializer_list>

#include "kernels/kernel_set.h"
#include "runtime/scratch.h"
#include "runtime/stream_writer.h"
#include "runtime/walk.h"

namespace ndfold {

// Elements in a copied tile: a few tiles of doubles fit a level 1 cache together.
inline constexpr Index kTileSize = 2048;

struct Region {
  Range rows;
  Range cols;
};

// An array seen as a matrix, with one group of axes as its rows and another as its columns.
class Matrix {
 public:
  Matrix(const View& view, const AxisList& rowAxes, const AxisList& colAxes)
      : rows(view, rowAxes), cols(view, colAxes), dtype(view.dtype), data_(view.data) {}

  // The region as a tile of the array's own memory. Its data is null if there is no such tile, or
  // if its rows are so short that kernels are quicker on a packed copy.
  [[nodiscard]] Tile inPlace(Region region) const;
  // Whether inPlace works for chunks of `cols`, with any number of rows.
  [[nodiscard]] bool isTiled() const;

  [[nodiscard]] bool isConstant() const { return rows.isConstant() && cols.isConstant(); }

  void gather(const Tile& to, Region region) const { transfer(to, region, true); }
  void scatter(const Tile& from, Region region) const { transfer(from, region, false); }

  Walk rows;
  Walk cols;
  DType dtype;

 private:
  void transfer(const Tile& tile, Region region, bool intoTile) const;

  char* data_;
};

inline Tile denseTile(Scratch& scratch, Index rows, Index cols, DType dtype) {
  return {scratch.bytes(rows * cols * itemSize(dtype)), cols, rows, cols, dtype};
}

// Runs an elementwise kernel over tiles of one shape.
void mapTiles(MapFn run, const Tile& out, std::initializer_list<const Tile*> inputs);

// One element, from one dtype to another.
void castElement(void* to, DType toType, const void* from, DType fromType);

// As many copies of one value, cast to `dtype`, as 64 bits hold.
std::uint64_t repeatedBits(const void* value, DType valueType, DType dtype);

// One value as an input of mapTiles, for tiles of up to `size` elements. It takes little of the cache.
class Repeated {
 public:
  Repeated(const void* value, DType valueType, DType dtype, Index size);

  [[nodiscard]] Tile tile() const { return {const_cast<char*>(copies_), 0, 1, 1, dtype_, true}; }

 private:
  alignas(64) char copies_[kRepeatedBytes];
  DType dtype_;
};

// `tile` itself if it has that dtype, else a copy in `scratch`.
Tile castTile(const Tile& tile, DType dtype, Scratch& scratch);

// One for each thread. A tile is valid until the next read.
class TileReader {
 public:
  explicit TileReader(const Matrix& matrix) : matrix_(matrix) {}

  Tile read(Region region, DType dtype);

 private:
  const Matrix& matrix_;
  Scratch gathered_;
  Scratch converted_;
  Tile repeated_{};  // A broadcast scalar is spread out only once.
};

class TileWriter {
 public:
  // With `streams`, regions that are small enough and have no gaps are written past the cache.
  explicit TileWriter(const Matrix& matrix, bool streams = false) : matrix_(matrix), streams_(streams) {}

  // Where a kernel should put the region's values, before they go to `commit`.
  Tile open(Region region, DType dtype);
  // Takes any tile of the region's shape.
  void commit(Region region, const Tile& tile);

 private:
  [[nodiscard]] bool isStreamed(const Tile& target) const;

  StreamWriter stream_;
  const Matrix& matrix_;
  bool streams_;
  Scratch opened_;
  Scratch converted_;
};

}  // namespace ndfold

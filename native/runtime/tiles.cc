#include "runtime/tiles.h"

#include <cstring>

#include "runtime/box_copy.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"

namespace ndfold {
namespace {

constexpr Index kShortestRow = 16;

}  // namespace

Tile Matrix::inPlace(Region region) const {
  const Index width = region.cols.count;
  Tile tile{nullptr, region.rows.count == 1 ? width : rows.run().stride, region.rows.count, width, dtype};
  if ((width == 1 || cols.run().stride == 1) && (tile.pitch == width || width >= kShortestRow) &&
      cols.runLeft(region.cols.start) >= width && rows.runLeft(region.rows.start) >= tile.rows) {
    tile.data =
        data_ + (rows.offsetOf(region.rows.start) + cols.offsetOf(region.cols.start)) * itemSize(dtype);
  }
  return tile;
}

bool Matrix::isTiled() const {
  const Index width = cols.size();
  return rows.ndim() == 1 && (width == 1 || cols.run().stride == 1) &&
         (cols.ndim() == 1 || cols.run().length >= 64) &&
         (rows.size() == 1 || rows.run().stride == width || width >= kShortestRow);
}

void Matrix::transfer(const Tile& tile, Region region, bool intoTile) const {
  const Index bytes = itemSize(dtype);
  // `tileStride` is that of the box's slowest dimension; the tile is packed within it.
  const auto addBox = [intoTile](BoxCopy& copy, const Walk& walk, const Box& box, Index tileStride) {
    for (int i = box.dim; i < walk.ndim(); ++i) {
      const Dim dim = walk.dim(i);
      if (i > box.dim) tileStride /= dim.length;
      const Index length = i == box.dim ? box.length : dim.length;
      copy.add(intoTile ? CopyDim{length, tileStride, dim.stride} : CopyDim{length, dim.stride, tileStride});
    }
  };
  rows.forEachBox(region.rows, [&](const Box& rowBox, Index rowSpan) {
    cols.forEachBox(region.cols, [&](const Box& colBox, Index colSpan) {
      BoxCopy copy;
      addBox(copy, rows, rowBox, rowSpan * tile.pitch);
      addBox(copy, cols, colBox, colSpan);
      char* inArray = data_ + (rowBox.offset + colBox.offset) * bytes;
      char* inTile =
          tile.data +
          ((rowBox.position - region.rows.start) * tile.pitch + colBox.position - region.cols.start) * bytes;
      copy.run(intoTile ? inTile : inArray, intoTile ? inArray : inTile, dtype);
    });
  });
}

void mapTiles(MapFn run, const Tile& out, std::initializer_list<const Tile*> inputs) {
  bool dense = out.isDense();
  for (const Tile* input : inputs) dense = dense && input->isDense();
  const auto rowOf = [](const Tile& tile, Index row) {
    return tile.data + row * tile.pitch * itemSize(tile.dtype);
  };
  for (Index row = 0; row < (dense ? 1 : out.rows); ++row) {
    MapInput rows[3];
    MapInput* next = rows;
    for (const Tile* input : inputs) *next++ = {rowOf(*input, row), input->repeats};
    run(rowOf(out, row), rows, dense ? out.rows * out.cols : out.cols);
  }
}

void castElement(void* to, DType toType, const void* from, DType fromType) {
  const MapInput input{from};
  kernels().cast(fromType, toType)(to, &input, 1);
}

std::uint64_t repeatedBits(const void* value, DType valueType, DType dtype) {
  return withBits(dtype, [=]<class T>(T bits) {
    if (valueType == dtype) std::memcpy(&bits, value, sizeof bits);
    else castElement(&bits, dtype, value, valueType);
    return bits * (~std::uint64_t{0} / kHighest<T>);
  });
}

Repeated::Repeated(const void* value, DType valueType, DType dtype, Index size) : dtype_(dtype) {
  kernels().fill(copies_, repeatedBits(value, valueType, dtype),
                 lesser(size, kRepeatedBytes / itemSize(dtype)) * itemSize(dtype));
}

Tile castTile(const Tile& tile, DType dtype, Scratch& scratch) {
  if (tile.dtype == dtype) return tile;
  const Tile cast = denseTile(scratch, tile.rows, tile.cols, dtype);
  mapTiles(kernels().cast(tile.dtype, dtype), cast, {&tile});
  return cast;
}

Tile TileReader::read(Region region, DType dtype) {
  checkInterrupt();
  const Index rows = region.rows.count;
  const Index cols = region.cols.count;
  if (repeated_.rows * repeated_.cols >= rows * cols && repeated_.dtype == dtype) {
    return {repeated_.data, cols, rows, cols, dtype};
  }
  Tile tile = matrix_.inPlace(region);
  if (tile.data != nullptr && tile.dtype == dtype) return tile;
  if (tile.data == nullptr) {
    tile = denseTile(gathered_, rows, cols, matrix_.dtype);
    matrix_.gather(tile, region);
  }
  tile = castTile(tile, dtype, converted_);
  if (matrix_.isConstant()) repeated_ = tile;
  return tile;
}

bool TileWriter::isStreamed(const Tile& target) const {
  return streams_ && target.data != nullptr && target.isDense() &&
         target.rows * target.cols * itemSize(target.dtype) <= StreamWriter::kLargestPiece;
}

Tile TileWriter::open(Region region, DType dtype) {
  if (dtype == matrix_.dtype) {
    Tile tile = matrix_.inPlace(region);
    if (isStreamed(tile)) tile.data = stream_.open(tile.data);
    if (tile.data != nullptr) return tile;
  }
  return denseTile(opened_, region.rows.count, region.cols.count, dtype);
}

void TileWriter::commit(Region region, const Tile& tile) {
  Tile target = matrix_.inPlace(region);
  if (isStreamed(target)) {
    target.data = stream_.open(target.data);
    if (tile.dtype != target.dtype) mapTiles(kernels().cast(tile.dtype, target.dtype), target, {&tile});
    else if (tile.data != target.data)
      kernels().copy(tile.dtype)(target.data, tile.data, {tile.rows, tile.cols, tile.pitch},
                                 {tile.cols, 1, 1});
    stream_.commit(tile.rows * tile.cols * itemSize(target.dtype), nullptr);
  } else if (tile.dtype == matrix_.dtype) {
    if (tile.data != target.data) matrix_.scatter(tile, region);
  } else if (target.data != nullptr) {
    mapTiles(kernels().cast(tile.dtype, target.dtype), target, {&tile});
  } else {
    matrix_.scatter(castTile(tile, matrix_.dtype, converted_), region);
  }
}

}  // namespace ndfold

#include "engine/terms.h"

#include "runtime/cpu.h"

namespace ndfold {

Terms::Terms(const TermSpec& spec, const AxisList& rowAxes, const AxisList& colAxes, DType dtype,
             std::uint64_t neutral)
    : values(spec.values, rowAxes, colAxes),
      dtype_(dtype),
      neutral_(neutral),
      skipsNan_(spec.skipsNan && isFloat(spec.values.dtype)) {
  if (spec.mask) mask_.emplace(*spec.mask, rowAxes, colAxes);
  if (spec.center) center_.emplace(*spec.center, rowAxes, colAxes);
  require(!center_ || isFloat(dtype), "deviations need a float dtype");
}

TermReader::TermReader(const Terms& terms)
    : terms_(terms),
      values_(terms.values),
      mask_(terms.mask_ ? *terms.mask_ : terms.values),
      center_(terms.center_ ? *terms.center_ : terms.values) {}

Tile TermReader::Filler::get(const Tile& like, std::uint64_t bits, DType bitsDType) {
  // Long rows can all be the same row, which then stays in cache.
  const Index rows = like.cols >= 128 ? 1 : like.rows;
  Tile tile = denseTile(memory_, rows, like.cols, like.dtype);
  if (rows < like.rows) tile = {tile.data, 0, like.rows, like.cols, like.dtype};
  if (rows * like.cols > size_) {
    size_ = rows * like.cols;
    std::uint64_t value = bits;
    if (bitsDType != like.dtype) kernels().cast(bitsDType, like.dtype)(&value, &bits, nullptr, nullptr, 1);
    kernels().copy(like.dtype)(tile.data, &value, {1, 0, 0}, {size_, 1, 0});
  }
  return tile;
}

Tile TermReader::apply(MapOp op, const Tile& like, std::initializer_list<const Tile*> inputs, Scratch& into) {
  const Tile result = denseTile(into, like.rows, like.cols, like.dtype);
  mapTiles(kernels().map(op, like.dtype, like.dtype).run, result, inputs);
  return result;
}

Tile TermReader::read(Region region) {
  const DType dtype = terms_.dtype_;
  // NaN has to go before the cast, which may be to an integer.
  const bool replacesNan = terms_.skipsNan_ && !terms_.center_;
  Tile tile = values_.read(region, replacesNan ? terms_.values.dtype : dtype);
  if (replacesNan) {
    const Tile neutral = nanStandIn_.get(tile, terms_.neutral_, dtype);
    tile = castTile(apply(MapOp::replaceNan, tile, {&tile, &neutral}, withoutNan_), dtype, cast_);
  }
  if (terms_.center_) {
    const Tile center = center_.read(region, dtype);
    tile = apply(terms_.skipsNan_ ? MapOp::nanSquaredDeviation : MapOp::squaredDeviation, tile,
                 {&tile, &center}, result_);
  }
  if (terms_.mask_) {
    const Tile take = mask_.read(region, DType::kBool);
    const Tile few = sparse_.apply(tile, take, terms_.neutral_);
    if (few.data != nullptr) return few;
    const Tile neutral = maskStandIn_.get(tile, terms_.neutral_, dtype);
    tile = apply(MapOp::select, tile, {&take, &tile, &neutral}, result_);
  }
  return tile;
}

}  // namespace ndfold

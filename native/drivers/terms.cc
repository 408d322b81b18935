#include "drivers/terms.h"

#include "runtime/cpu.h"

namespace ndfold {

Terms::Terms(const TermSpec& spec, const AxisList& rowAxes, const AxisList& colAxes, DType dtype,
             std::uint64_t neutral)
    : values(spec.values, rowAxes, colAxes),
      dtype_(dtype),
      neutral_(neutral),
      skipsNan_(spec.skipsNan && isFloat(spec.values.dtype)) {
  if (spec.chain != nullptr) chain_.emplace(*spec.chain, spec.values, rowAxes, colAxes);
  if (spec.mask) mask_.emplace(*spec.mask, rowAxes, colAxes);
  if (spec.center) center_.emplace(*spec.center, rowAxes, colAxes);
  require(!center_ || isFloat(dtype), "deviations need a float dtype");
  const Index size = spec.values.size();
  if (size == 0) return;
  // NaN has to go before the cast, which may be to an integer.
  if (skipsNan_ && !center_) nanStandIn_.emplace(&neutral, dtype, computedAs(values.dtype), size);
  if (mask_) maskStandIn_.emplace(&neutral, dtype, dtype, size);
  if (spec.center && center_ && center_->isConstant())
    loneCenter_.emplace(spec.center->data, spec.center->dtype, dtype, size);
}

TermReader::TermReader(const Terms& terms)
    : terms_(terms),
      values_(terms.values),
      chain_(terms.chain_ ? std::make_unique<ChainRunner>(*terms.chain_) : nullptr),
      mask_(terms.mask_ ? *terms.mask_ : terms.values),
      center_(terms.center_ ? *terms.center_ : terms.values) {}

Tile TermReader::apply(MapOp op, const Tile& like, std::initializer_list<const Tile*> inputs, Scratch& into) {
  const Tile result = denseTile(into, like.rows, like.cols, like.dtype);
  mapTiles(kernels().map(op, like.dtype, like.dtype).run, result, inputs);
  return result;
}

Tile TermReader::readValues(Region region, DType dtype) {
  if (!chain_) return values_.read(region, dtype);
  const Tile tile = denseTile(evaluated_[0], region.rows.count, region.cols.count, terms_.values.dtype);
  chain_->run(region, tile);
  return castTile(tile, dtype, evaluated_[1]);
}

Tile TermReader::read(Region region) {
  const DType dtype = terms_.dtype_;
  Tile tile = readValues(region, terms_.nanStandIn_ ? computedAs(terms_.values.dtype) : dtype);
  if (terms_.nanStandIn_) {
    const Tile neutral = terms_.nanStandIn_->tile();
    tile = castTile(apply(MapOp::replaceNan, tile, {&tile, &neutral}, withoutNan_), dtype, cast_);
  }
  if (terms_.center_) {
    const Tile center = terms_.loneCenter_ ? terms_.loneCenter_->tile() : center_.read(region, dtype);
    tile = apply(terms_.skipsNan_ ? MapOp::nanSquaredDeviation : MapOp::squaredDeviation, tile,
                 {&tile, &center}, result_);
  }
  if (terms_.maskStandIn_) {
    const Tile take = mask_.read(region, DType::kBool);
    const Tile few = sparse_.apply(tile, take, terms_.neutral_);
    if (few.data != nullptr) return few;
    const Tile neutral = terms_.maskStandIn_->tile();
    tile = apply(MapOp::select, tile, {&take, &tile, &neutral}, result_);
  }
  return tile;
}

}  // namespace ndfold

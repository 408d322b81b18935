#include "drivers/fold_job.h"

namespace ndfold {
namespace {

// A fold that wraps reads either kind of 64-bit integer in place.
DType readAs(DType input, DType stored) {
  return isInteger(input) && isInteger(stored) && itemSize(stored) == itemSize(input) ? stored : input;
}

}  // namespace

FoldSource::FoldSource(const FoldJob& job, const FoldSupport& support, const AxisList& rowAxes,
                       const AxisList& colAxes)
    : support(support),
      kernel(foldKernel(job.fold, support)),
      ending{commonLimits(job.work, job.out.dtype), job.option, job.skipsNan, job.work == DType::kFloat32},
      values_({job.values, job.chain, false, {}, {}}, rowAxes, colAxes,
              readAs(kernel.input, job.values.dtype), 0),
      skipsNan_(job.skipsNan && isFloat(kernel.input) && (isFloat(job.values.dtype) || job.second)) {
  require(job.second.has_value() == (kernel.inputs == 2), "the fold takes another number of arrays");
  const auto stretch = [&](std::optional<Matrix>& matrix, std::optional<View> view) {
    if (!view) return;
    broadcastTo(*view, job.values);
    matrix.emplace(*view, rowAxes, colAxes);
  };
  stretch(second_, job.second);
  stretch(mask_, job.mask);
  if (!job.initial) return;
  require(job.initial->ndim == 0, "the initial value must be a scalar");
  castElement(&initial_.emplace(), kernel.input, job.initial->data, job.initial->dtype);
}

FoldReader::FoldReader(const FoldSource& source)
    : source_(source),
      values_(source.values_),
      second_(source.second_ ? *source.second_ : source.values()),
      mask_(source.mask_ ? *source.mask_ : source.values()) {}

TermTiles FoldReader::read(Region region) {
  TermTiles tiles{values_.read(region), {}, {}};
  if (source_.second_) tiles.y = second_.read(region, DType::kFloat64);
  if (!source_.mask_ && !(source_.skipsNan_ && source_.second_)) {
    if (source_.skipsNan_) tiles.gaps = tiles.x;
    return tiles;
  }
  const Tile mask = source_.mask_ ? mask_.read(region, DType::kBool) : Tile{};
  const Tile& other = source_.second_ ? tiles.y : tiles.x;
  tiles.gaps = denseTile(gaps_, region.rows.count, region.cols.count, DType::kFloat64);
  const bool isDense = tiles.x.isDense() && other.isDense() && mask.isDense();
  for (Index row = 0; row < (isDense ? 1 : region.rows.count); ++row) {
    source_.support.markGaps(tiles.gaps.row<double>(row),
                             source_.skipsNan_ ? tiles.x.row<double>(row) : nullptr, other.row<double>(row),
                             source_.mask_ ? mask.row<std::uint8_t>(row) : nullptr,
                             (isDense ? region.rows.count : 1) * region.cols.count);
  }
  return tiles;
}

}  // namespace ndfold

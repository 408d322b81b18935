#include "folds/sketch.h"

#include <cmath>
#include <utility>

namespace ndfold {
namespace {

constexpr int kGroupBits = 26;
// Subnormal values are scaled by 2 to this power, so that their buckets are as fine as the others.
constexpr int kTinyScale = 64;

void checkRun(const View& view, DType dtype, Index size) {
  require(view.isRun() && view.dtype == dtype && view.size() == size, "the arrays do not match");
}

void checkBits(Index bits) { require(bits >= 0 && bits <= 13, "the buckets are too fine"); }

NDFOLD_INLINE Index bucketOf(double value, Index bits) {
  const double size = __builtin_fabs(value);
  const Index bucket = size < 0x1p-1022 ? bitCast<Index>(size * 0x1p64) >> (52 - bits)
                                        : (bitCast<Index>(size) >> (52 - bits)) + (kTinyScale << bits);
  return value < 0 ? -bucket : bucket;
}

double middleOf(Index bucket, Index bits) {
  if (bucket == 0) return 0;
  const auto number = static_cast<Index>(lesser<std::uint64_t>(magnitude(bucket), Index{1} << kGroupBits));
  const Index exponent = (number >> bits) - (kTinyScale + 1023);
  // A bucket that is no wider than the step between subnormal values holds only its lower end.
  const double middle =
      static_cast<double>(number % (1 << bits) + (1 << bits)) + (exponent > bits - 1074 ? 0.5 : 0);
  const double signedMiddle = bucket < 0 ? -middle : middle;
  const Index scale = exponent - bits;
  return magnitude(scale) < 1023 ? signedMiddle * bitCast<double>((scale + 1023) << 52)
                                 : std::ldexp(signedMiddle, static_cast<int>(scale));
}

// NaN in a bound spreads.
double clipped(double value, double low, double high) {
  return std::isunordered(low, high) ? kNan<double> : value < low ? low : value > high ? high : value;
}

}  // namespace

Index findCells(Index bits, const View& cells, const View& values, const std::optional<View>& groups) {
  const Index rows = values.size();
  checkBits(bits);
  checkRun(cells, DType::kInt64, rows);
  checkRun(values, DType::kFloat64, rows);
  if (groups) checkRun(*groups, DType::kInt32, rows);
  const std::int32_t* codes = groups ? groups->as<std::int32_t>() : nullptr;
  const double* terms = values.as<double>();
  auto* to = cells.as<Index>();
  Index count = 0;
  for (Index row = 0; row < rows; ++row) {
    const Index group = codes != nullptr ? codes[row] : 0;
    const double value = terms[row];
    to[count] = group * (Index{1} << kGroupBits) + bucketOf(value, bits);
    count += static_cast<int>(group >= 0) & static_cast<int>(!std::isnan(value));
  }
  return count;
}

Index joinCells(const View& outCells, const View& outCounts, const View& cells, const View& counts,
                const View& others, const std::optional<View>& otherCounts) {
  const Index counted = cells.size();
  const Index room = counted + others.size();
  for (const View* each : {&outCells, &outCounts}) checkRun(*each, DType::kInt64, room);
  for (const View* each : {&cells, &counts}) checkRun(*each, DType::kInt64, counted);
  checkRun(others, DType::kInt64, room - counted);
  if (otherCounts) checkRun(*otherCounts, DType::kInt64, room - counted);
  auto* const toCells = outCells.as<Index>();
  auto* const toCounts = outCounts.as<std::uint64_t>();
  Index last = -1;
  Index cell = 0;
  std::uint64_t total = 0;
  for (Index done = 0, i = 0; done < room; ++done) {
    const Index j = done - i;
    const bool isCounted =
        i < counted && (j == room - counted || cells.as<Index>()[i] <= others.as<Index>()[j]);
    const Index next = isCounted ? cells.as<Index>()[i] : others.as<Index>()[j];
    const bool isNew = std::exchange(cell, next) != next || done == 0;
    total = (isNew ? 0 : total) + (isCounted     ? counts.as<std::uint64_t>()[i++]
                                   : otherCounts ? otherCounts->as<std::uint64_t>()[j]
                                                 : 1);
    last += isNew ? 1 : 0;
    toCells[last] = cell;
    toCounts[last] = total;
  }
  return last + 1;
}

void quantileOfCells(Index bits, double fraction, const View& out, const View& cells, const View& counts,
                     const View& least, const View& greatest) {
  checkBits(bits);
  for (const View* each : {&out, &least, &greatest}) checkRun(*each, DType::kFloat64, out.size());
  for (const View* each : {&cells, &counts}) checkRun(*each, DType::kInt64, cells.size());
  const Index* cell = cells.as<Index>();
  const auto countAt = [&](Index at) { return static_cast<double>(counts.as<Index>()[at]); };
  for (Index group = 0, end = 0; group < out.size(); ++group) {
    const Index zero = group << kGroupBits;
    const Index start = end;
    double size = 0;
    for (; end < cells.size() && cell[end] < zero + (Index{1} << (kGroupBits - 1)); ++end)
      size += countAt(end);
    const double low = least.as<double>()[group];
    const double high = greatest.as<double>()[group];
    const auto valueAt = [&](double rank) {
      if (start == end) return kNan<double>;
      if (rank == 0 || rank == size - 1) return rank == 0 ? low : high;
      Index at = start;
      for (double seen = countAt(at); seen <= rank && at + 1 < end;) seen += countAt(++at);
      return clipped(middleOf(static_cast<Index>(static_cast<std::uint64_t>(cell[at]) - zero), bits), low,
                     high);
    };
    const double place = fraction * (size - 1);
    const double share = place - std::floor(place);
    const double lower = valueAt(std::floor(place));
    const double upper = valueAt(std::ceil(place));
    out.as<double>()[group] =
        lower == upper ? lower : clipped(lower * (1 - share) + upper * share, lower, upper);
  }
}

}  // namespace ndfold

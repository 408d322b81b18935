#include "folds/quantile.h"

#include <atomic>
#include <cmath>

#include "engine/ordering/quicksort.h"
#include "runtime/cpu.h"

namespace ndfold {

std::span<const double> Quantiles::list() const {
  require(fractions.dtype == DType::kFloat64 && fractions.isRun(), "the fractions must be packed float64");
  return {fractions.as<double>(), static_cast<std::size_t>(fractions.shape[0])};
}

// The roundings are NumPy's, since the methods that jump would otherwise jump elsewhere.
QuantilePlace Quantiles::placeOf(double fraction, Index count) const {
  const auto n = static_cast<double>(count);
  const auto plotted = [=](double alpha) {
    return n * fraction + (alpha + fraction * (1 - alpha - alpha)) - 1;
  };
  const double linear = (n - 1) * fraction;
  const double inverted = n * fraction - 1;
  double place = linear;
  switch (method) {
    case QuantileMethod::kHazen: place = plotted(0.5); break;
    case QuantileMethod::kWeibull: place = plotted(0); break;
    case QuantileMethod::kMedianUnbiased: place = plotted(1.0 / 3); break;
    case QuantileMethod::kNormalUnbiased: place = plotted(3.0 / 8); break;
    case QuantileMethod::kInterpolatedInvertedCdf: place = inverted; break;
    case QuantileMethod::kAveragedInvertedCdf:
      place = inverted == std::floor(inverted) ? inverted + 0.5 : std::ceil(inverted);
      break;
    case QuantileMethod::kMidpoint: place = (std::floor(linear) + std::ceil(linear)) / 2; break;
    case QuantileMethod::kInvertedCdf: place = std::ceil(inverted); break;
    case QuantileMethod::kClosestObservation: place = std::nearbyint(n * fraction) - 1; break;
    case QuantileMethod::kLower: place = std::floor(linear); break;
    case QuantileMethod::kHigher: place = std::ceil(linear); break;
    case QuantileMethod::kNearest: place = std::nearbyint(linear); break;
    default: break;
  }
  if (!(place > 0)) return {0, 0};
  if (place >= n - 1) return {count - 1, 0};
  const auto lower = static_cast<Index>(place);
  return {lower, place - static_cast<double>(lower), fraction == 0.5};
}

double Quantiles::between(double lower, double upper, QuantilePlace place) const {
  const double fraction = place.fraction;
  if (fraction == 0 || lower == upper) return lower + 0.0;
  const double step = upper - lower;
  // An infinite end outweighs the other, and finite ends may be too far apart to subtract or add.
  if (!std::isfinite(step) || !std::isfinite(lower + upper)) return lower * (1 - fraction) + upper * fraction;
  if (method == QuantileMethod::kMedian) return (lower + upper) / 2;
  return fraction < 0.5 ? lower + step * fraction : upper - step * (1 - fraction);
}

// As in NumPy, a median is cut toward zero, and a quantile toward the nearer end. The quantile at 0.5 is the
// median.
Index Quantiles::between(Index lower, Index upper, QuantilePlace place) const {
  const double fraction = place.fraction;
  const std::uint64_t step = static_cast<std::uint64_t>(upper) - static_cast<std::uint64_t>(lower);
  if (place.isMedian && fraction == 0.5) {
    const Index below = lower + static_cast<Index>(step / 2);
    return below < 0 && step % 2 == 1 && !arePoints ? below + 1 : below;
  }
  const auto ticks = static_cast<std::uint64_t>(static_cast<double>(step) * lesser(fraction, 1 - fraction));
  return static_cast<Index>(fraction < 0.5 ? static_cast<std::uint64_t>(lower) + ticks
                                           : static_cast<std::uint64_t>(upper) - ticks);
}

namespace {

constexpr std::size_t kMostSampled = 8;

// The ranks that the fractions need, ascending, and the results from the values at them.
class Ranks {
 public:
  explicit Ranks(const Quantiles& wanted)
      : wanted_(wanted), ranks_(memory_.items<Index>(2 * std::ssize(wanted.list()))) {}

  std::span<const Index> among(Index count) {
    count_ = count;
    used_ = 0;
    for (const double fraction : count > 0 ? wanted_.list() : std::span<const double>{}) {
      const QuantilePlace place = wanted_.placeOf(fraction, count);
      ranks_[used_++] = place.lower;
      ranks_[used_++] = place.upper();
    }
    if (!std::is_sorted(ranks_, ranks_ + used_)) sortKeys(ranks_, used_);
    return {ranks_, ranks_ + used_};
  }

  [[nodiscard]] Index indexOf(Index rank) const {
    return std::lower_bound(ranks_, ranks_ + used_ - 1, rank) - ranks_;
  }
  [[nodiscard]] Index count() const { return count_; }

 private:
  const Quantiles& wanted_;
  Scratch memory_;
  Index* ranks_;
  Index used_ = 0;
  Index count_ = 0;
};

template <class T, class ValueAt>
void writeAll(T* out, const Quantiles& wanted, Index count, const ValueAt& valueAt) {
  for (const double fraction : wanted.list()) {
    const QuantilePlace place = wanted.placeOf(fraction, count);
    *out++ =
        count == 0 ? kNoQuantile<T> : wanted.between(valueAt(place.lower), valueAt(place.upper()), place);
  }
}

template <class T>
void quantilesOf(T* out, const T* values, const std::uint8_t* mask, Index length, const Quantiles& wanted,
                 int threads) {
  if constexpr (kIsFloat<T>) {
    if (mask == nullptr && length >= kLeastSampled && wanted.list().size() <= kMostSampled) {
      Ranks ranks(wanted);
      double found[2 * kMostSampled];
      const auto ranksFor = [&](Index numbers) {
        return ranks.among(numbers < length && !wanted.skipsNan ? 0 : numbers);
      };
      if (selectBySample(values, length, wanted.list(), threads, ranksFor, found))
        return writeAll(out, wanted, ranks.count(), [&](Index rank) { return found[ranks.indexOf(rank)]; });
    }
  }
  constexpr Index kFew = 128;
  T few[kFew];
  Scratch memory;
  T* keys = length <= kFew ? few : memory.items<T>(length);
  if (mask != nullptr) {
    Index kept = 0;
    for (Index i = 0; i < length; ++i) {
      keys[kept] = values[i];
      kept += mask[i] != 0 ? 1 : 0;
    }
    values = keys;
    length = kept;
  }
  Index count = length;
  if constexpr (kIsFloat<T>) {
    // NaN becomes infinity, and so sorts past the ranks that count.
    const Index nans = kernels().toFloatKeys(keys, values, length, false).nans;
    count = nans > 0 && !wanted.skipsNan ? 0 : length - nans;
  } else if (mask == nullptr) {
    std::copy_n(values, length, keys);
  }
  if (length <= kFew) sortKeys(keys, length);
  else selectKeys(keys, length, Ranks(wanted).among(count), threads);
  writeAll(out, wanted, count, [=](Index rank) { return keys[rank]; });
}

}  // namespace

void quantile(const Quantiles& wanted, const Keys& keys, AxisSet axes, const View& out, const View& values) {
  const Index each = std::ssize(wanted.list());
  const std::uint64_t reduced = keys.reducedAxes(axes, out, values);
  require(out.ndim == values.ndim + 1 && out.shape[values.ndim] == each, "the output's shape does not match");
  const Index length = Walk(values, AxisList::of(values, reduced)).size();
  const Arrangement arrangement(Codes(keys.codes, keys.groups, length, keys.lowest), length);
  const auto run = [&]<class T>(T) {
    forEachLane({out, values, reduced, wanted.mask, kDTypeOf<T>, kDTypeOf<T>}, [&](const Lane& lane) {
      const auto* rows = static_cast<const T*>(lane.values);
      auto* results = static_cast<T*>(lane.out);
      if (!keys.codes) return quantilesOf(results, rows, lane.mask, length, wanted, lane.threads);
      Scratch memory[2];
      const T* arranged = arrangement.arrange(rows, memory[0], lane.threads);
      const std::uint8_t* mask = arrangement.arrange(lane.mask, memory[1], lane.threads);
      arrangement.forEachGroup(lane.threads, [&](Index group, int threads) {
        const Range stretch = arrangement.stretchOf(group);
        quantilesOf(results + group * each, arranged + stretch.start,
                    mask != nullptr ? mask + stretch.start : nullptr, stretch.count, wanted, threads);
      });
    });
  };
  if (quantileWork(out) == DType::kInt64) run(Index{});
  else run(double{});
}

}  // namespace ndfold

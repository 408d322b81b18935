// Quantiles of lanes, of groups and of windows.
#pragma once

#include <span>

#include "drivers/window_bounds.h"

namespace ndfold {

// NumPy's methods, and then the median. The order is that of METHODS in lib/folds/quantiles.ts.
enum class QuantileMethod : std::uint8_t {
  kLinear,
  kHazen,
  kWeibull,
  kMedianUnbiased,
  kNormalUnbiased,
  kInterpolatedInvertedCdf,
  kAveragedInvertedCdf,
  kMidpoint,
  kInvertedCdf,
  kClosestObservation,
  kLower,
  kHigher,
  kNearest,
  kMedian,
  kCount,
};

// A quantile lies `fraction` of the way from the value of rank `lower` to the next.
struct QuantilePlace {
  Index lower;
  double fraction;
  bool isMedian = false;

  [[nodiscard]] Index upper() const { return fraction > 0 ? lower + 1 : lower; }
};

struct Quantiles {
  QuantileMethod method = QuantileMethod::kLinear;
  bool skipsNan = false;
  bool arePoints = false;  // Points in time, to which zero is nothing special.
  View fractions;          // Packed float64.
  std::optional<View> mask;

  [[nodiscard]] std::span<const double> list() const;
  [[nodiscard]] QuantilePlace placeOf(double fraction, Index count) const;
  [[nodiscard]] double between(double lower, double upper, QuantilePlace place) const;
  [[nodiscard]] Index between(Index lower, Index upper, QuantilePlace place) const;
};

// What no values give: NaN, or for int64 the lowest value.
template <class T>
inline constexpr T kNoQuantile = kIsFloat<T> ? kNan<T> : kLowest<T>;

// An int64 `out` makes the work exact in int64; otherwise it is done in float64.
inline DType quantileWork(const View& out) {
  return out.dtype == DType::kInt64 ? out.dtype : DType::kFloat64;
}

// `out` has the axes of `values`, those reduced as length 1 or one entry for each group, and then one for the
// fractions. Without codes, `axes` are reduced.
void quantile(const Quantiles& wanted, const Keys& keys, AxisSet axes, const View& out, const View& values);

// The same, with an entry for each row.
Index quantileWindows(const Quantiles& wanted, const Keys& keys, const WindowSpec& window, const View& out,
                      const View& values);

// Below this many values, a copy stays in cache and a sample is not worth taking.
inline constexpr Index kLeastSampled = Index{1} << 17;

// Finds the values of a few ascending `ranks` in one pass, with no copy. False if the sample misled it.
// `ranksFor` is told how many values are not NaN.
bool selectBySample(const double* values, Index count, std::span<const double> fractions, int threads,
                    const std::function<std::span<const Index>(Index)>& ranksFor, double* found);

}  // namespace ndfold

#include "core/dtype.h"

namespace ndfold {
namespace {

Limits limitsOf(DType dtype) {
  return withType(computedAs(dtype), []<class T>(T) {
    if constexpr (std::is_integral_v<T>) {
      return Limits{kLowest<T>, kHighest<T>};
    } else {
      return Limits{kLowest<std::int64_t>, kHighest<std::uint64_t>};
    }
  });
}

}  // namespace

Limits commonLimits(DType first, DType second) {
  const Limits a = limitsOf(first);
  const Limits b = limitsOf(second);
  return {greater(a.lowest, b.lowest), lesser(a.highest, b.highest)};
}

}  // namespace ndfold

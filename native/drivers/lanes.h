// The driver of work that needs a whole lane at once, in adjacent elements.
#pragma once

#include <functional>
#include <optional>

#include "runtime/tiles.h"

namespace ndfold {

struct Lane {
  const void* values;
  const std::uint8_t* mask;  // Null without one.
  void* out;
  Index length;
  int threads;  // How many the work on this lane may use.
  const double* second = nullptr;
};

struct LaneCall {
  // The axes of `values` come first in `out`, which may have more. Its lane is those in `axes`, and the rest.
  View out;
  View values;
  std::uint64_t axes = 0;
  std::optional<View> mask;
  // What the work reads and writes.
  DType input = DType::kFloat64;
  DType result = DType::kFloat64;
  Index costEach = 64;              // As the bytes that could be streamed in the time that an element takes.
  std::optional<View> second = {};  // Read as float64.
};

std::uint64_t axisBit(Index axis, const View& values);

// `out` must not overlap the inputs.
void forEachLane(LaneCall call, const std::function<void(const Lane&)>& work);

template <class T>
NDFOLD_INLINE bool isNanValue(T value) {
  if constexpr (kIsFloat<T>) return __builtin_isnan(value);
  else return false;
}

// double, int64 or uint64: what holds every value of a dtype in 64 bits.
inline DType widestOf(DType dtype) {
  if (isFloat(dtype)) return DType::kFloat64;
  return dtype == DType::kUint64 ? dtype : DType::kInt64;
}

template <class Visit>
auto withWidest(DType dtype, Visit&& visit) {
  if (isFloat(dtype)) return visit(double{});
  if (dtype == DType::kUint64) return visit(std::uint64_t{});
  return visit(std::int64_t{});
}

}  // namespace ndfold

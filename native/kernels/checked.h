#pragma once

// The true total of integers, for `overflow: 'throw'`.

#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {

// 2^53 terms of 64 bits cannot overflow 128.
struct TrueTotal {
  __int128 value = 0;
  bool lost = false;  // A float term was no 64-bit integer.

  template <class T>
  NDFOLD_INLINE void add(T term) {
    if constexpr (!kIsFloat<T>) value += term;
    else if (term >= -0x1p63 && term < 0x1p63) value += static_cast<std::int64_t>(term);
    else if (term > 0 && term < 0x1p64) value += static_cast<std::uint64_t>(term);
    else lost = true;
  }

  [[nodiscard]] NDFOLD_INLINE bool fits(Limits limits) const {
    return !lost && value >= limits.lowest && value <= limits.highest;
  }
};

// Calls `visit` with a zero of the 64-bit type that holds every value of `source`, and its dtype.
template <class Visit>
NDFOLD_INLINE auto withCheckedInput(DType source, Visit visit) {
  if (isFloat(source)) return visit(double{}, DType::kFloat64);
  if (source == DType::kUint64) return visit(std::uint64_t{}, DType::kUint64);
  return visit(std::int64_t{}, DType::kInt64);
}

NDFOLD_INLINE DType checkedResult(DType work) { return isUnsigned(work) ? DType::kUint64 : DType::kInt64; }

}  // namespace ndfold::NDFOLD_ISA

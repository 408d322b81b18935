#pragma once

// Rounding and signs of one float, in forms that the compiler vectorises.

#include "core/dtype.h"

namespace ndfold::NDFOLD_ISA {

template <class T>
inline constexpr auto kSignBit = static_cast<BitsOf<T>>(BitsOf<T>{1} << (8 * sizeof(T) - 1));

// clang-format off
template <class T> NDFOLD_INLINE T floor(T a) { if constexpr (sizeof(T) == 4) return __builtin_floorf(a); else return __builtin_floor(a); }
template <class T> NDFOLD_INLINE T ceil(T a) { if constexpr (sizeof(T) == 4) return __builtin_ceilf(a); else return __builtin_ceil(a); }
template <class T> NDFOLD_INLINE T trunc(T a) { if constexpr (sizeof(T) == 4) return __builtin_truncf(a); else return __builtin_trunc(a); }
template <class T> NDFOLD_INLINE T rint(T a) { if constexpr (sizeof(T) == 4) return __builtin_rintf(a); else return __builtin_rint(a); }
// clang-format on

template <class T>
NDFOLD_INLINE T copysign(T a, T b) {
  return bitCast<T>((bitCast<BitsOf<T>>(a) & ~kSignBit<T>) | (bitCast<BitsOf<T>>(b) & kSignBit<T>));
}

}  // namespace ndfold::NDFOLD_ISA

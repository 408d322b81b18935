#pragma once

// The associative operators, shared by elementwise calls, reductions and scans. `apply` takes
// scalars or vectors of T. Integer arithmetic is instantiated on unsigned types, where it wraps.

#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {

template <class T>
NDFOLD_INLINE std::uint64_t bitsOf(T value) {
  return bitCast<BitsOf<T>>(value);
}

template <class T>
NDFOLD_INLINE bool isNan(T value) {
  if constexpr (kIsFloat<T>) return __builtin_isnan(value);
  return false;
}

template <class T>
struct Add {
  // -0 + x is x for every x; +0 would lose the sign of -0.
  static constexpr T kIdentity = kIsFloat<T> ? static_cast<T>(-0.0) : T{0};
  template <class V>
  static NDFOLD_INLINE V apply(V a, V b) {
    return static_cast<V>(a + b);
  }
};

template <class T>
struct Multiply {
  static constexpr T kIdentity = 1;
  template <class V>
  static NDFOLD_INLINE V apply(V a, V b) {
    // A narrow unsigned scalar would be promoted to int, where overflow is undefined.
    if constexpr (std::is_integral_v<V>) return static_cast<V>(1U * a * b);
    else return a * b;
  }
};

// Minimum or maximum. -0 counts as below +0 so that the answer does not depend on the order of the
// terms, and with it on the vector width. NaN wins, unless it is skipped.
template <class T, bool IsMax, bool SkipsNan = false>
struct Extreme {
  static constexpr T kIdentity = SkipsNan ? kNan<T> : (IsMax ? kLowest<T> : kHighest<T>);

  template <class V>
  static NDFOLD_INLINE auto precedes(V a, V b) {
    if constexpr (IsMax) return b < a;
    else return a < b;
  }

  template <class V>
  static NDFOLD_INLINE V apply(V a, V b) {
    if constexpr (!kIsFloat<T>) {
      return precedes(a, b) ? a : b;
    } else {
      if constexpr (SkipsNan) {
        a = a == a ? a : b;  // NOLINT(misc-redundant-expression): a test for NaN
        b = b == b ? b : a;  // NOLINT(misc-redundant-expression)
      }
      // Each choice is one instruction. They differ only for NaN and for zeros of both signs, and
      // merging their bits then gives a NaN, or the zero wanted.
      using Bits = simd::LaneBits<T, V>;
      const auto one = bitCast<Bits>(precedes(a, b) ? a : b);
      const auto other = bitCast<Bits>(precedes(b, a) ? b : a);
      if constexpr (IsMax) return bitCast<V>((one & other) | ((one | other) & (kHighest<BitsOf<T>> >> 1)));
      else return bitCast<V>(one | other);
    }
  }

  // `apply` leaves stray bits in a NaN.
  static NDFOLD_INLINE T tidy(T value) { return isNan(value) ? kNan<T> : value; }

  // Whether `value` takes the place of an earlier `best`.
  static NDFOLD_INLINE bool beats(T value, T best) {
    const bool byNan = SkipsNan ? isNan(best) && !isNan(value) : isNan(value) && !isNan(best);
    return precedes(value, best) || byNan;
  }
};

// Logical or (IsAny) and logical and, on values that are already 0 or 1.
template <bool IsAny>
struct Logical {
  static constexpr std::uint8_t kIdentity = IsAny ? 0 : 1;
  template <class V>
  static NDFOLD_INLINE V apply(V a, V b) {
    if constexpr (IsAny) return static_cast<V>(a | b);
    else return static_cast<V>(a & b);
  }
};

}  // namespace ndfold::NDFOLD_ISA

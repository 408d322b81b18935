#pragma once

#include "core/dtype.h"

namespace ndfold {

// Maps values to unsigned integers in the same order: -0 before +0, and NaN last.
template <class T>
struct OrderKey {
  using Key = BitsOf<T>;
  static constexpr auto kSign = static_cast<Key>(Key{1} << (8 * sizeof(T) - 1));

  static NDFOLD_INLINE Key of(T value) {
    const auto bits = bitCast<Key>(value);
    if constexpr (kIsFloat<T>)
      return __builtin_isnan(value) ? bitCast<Key>(kNan<T>) | kSign
                                    : bits ^ (kSign | -(bits >> (8 * sizeof(T) - 1)));
    else if constexpr (kIsBool<T>) return bits != 0;
    else if constexpr (std::is_signed_v<T>) return bits ^ kSign;
    else return bits;
  }

  static NDFOLD_INLINE T valueOf(Key key) {
    if constexpr (kIsFloat<T>) return bitCast<T>(key ^ (kSign | -(~key >> (8 * sizeof(T) - 1))));
    else if constexpr (std::is_signed_v<T>) return static_cast<T>(key ^ kSign);
    else return static_cast<T>(key);
  }

  // As `of`, but the two zeros are equal, as they are to a comparison.
  static NDFOLD_INLINE Key comparable(T value) {
    if constexpr (kIsFloat<T>) return of(value + T{0});
    else return of(value);
  }
};

}  // namespace ndfold

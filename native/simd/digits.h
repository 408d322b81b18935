// A short number with no sign, read with no branch on any digit from the 16 bytes before its end.
#pragma once

#include <initializer_list>

#include "simd/sixteen.h"

namespace ndfold {

inline constexpr double kPowersOfTen[] = {1e0, 1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,
                                          1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17};

// A double holds 15 digits exactly, and so their quotient by a power of ten is rounded once.
struct ShortNumber {
  Index digits;
  Index places;
};

// Digits, perhaps with `mark` if Fractional, and with `group` between thousands if Grouped.
template <bool Fractional, bool Grouped>
NDFOLD_INLINE bool readShort(const char* first, const char* end, sixteen::Bytes mark, sixteen::Bytes group,
                             ShortNumber& number) {
  using namespace sixteen;  // NOLINT(google-build-using-namespace)
  Index size = end - first;
  if (size < 1 || size > 16) return false;
  const Bytes bytes = load(end - 16);
  const Bytes outside = sixteen::first(16 - size);
  Bytes digits = (bytes - '0') & ~outside;
  number.places = 0;
  if constexpr (Fractional) {
    // -1 if there is none. Any other mark stays, and fails as a digit.
    const Index at = 30 - __builtin_clz(bitsOf(bitCast<Bytes>(bytes == mark) & ~outside) << 1 | 1);
    digits = without(digits, at);
    number.places = (15 - at) & 15;
    size -= at >= 0 ? 1 : 0;
  }
  if constexpr (Grouped) {
    const unsigned found = bitsOf(digits == group - '0');
    const unsigned wanted = (0x1111U >> number.places) & (0xFFFFU << (16 - size));
    if ((found != 0) & ((found != wanted) | (static_cast<unsigned char>(*first - '1') > 8))) return false;
    const Index none = found == 0 ? -1 : 0;
    for (const Index at : {12, 9, 6}) digits = without(digits, (at - number.places) | none);
  }
  number.digits = valueOf(digits);
  return (bitsOf(bitCast<Bytes>(digits > 9)) == 0) & (size > 0) & (size < 16);
}

}  // namespace ndfold

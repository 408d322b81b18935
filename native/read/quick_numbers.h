// The usual spellings of a number, with no branch on any digit. Each reader looks up to 16 bytes outside the
// cell, and declines what it is not sure of. numbers.h reads the rest.
#pragma once

#include "read/cell.h"
#include "read/decimal.h"
#include "simd/sixteen.h"

namespace ndfold::read {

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
    if ((found != 0) & ((found != wanted) | !isDigit(*first) | (*first == '0'))) return false;
    const Index none = found == 0 ? -1 : 0;
    for (const Index at : {12, 9, 6}) digits = without(digits, (at - number.places) | none);
  }
  number.digits = valueOf(digits);
  return (bitsOf(bitCast<Bytes>(digits > 9)) == 0) & (size > 0) & (size < 16);
}

// Appends the run of digits at `at` to `value`, eight at a time. It wraps past 19.
NDFOLD_INLINE const char* readDigits(const char* at, std::uint64_t& value) {
  constexpr std::uint64_t kEach = 0x0101010101010101;
  static constexpr std::uint32_t kTens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
  for (;; at += 8) {
    auto word = sixteen::load<std::uint64_t>(at);
    const int count = std::countr_zero(((word + 0x46 * kEach) | (word - '0' * kEach)) & (0x80 * kEach)) / 8;
    word = (word - '0' * kEach) << (32 - 4 * count) << (32 - 4 * count);
    word = (10 * word + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (100 * word + (word >> 16)) & 0x0000FFFF0000FFFF;
    value = value * kTens[count] + static_cast<std::uint32_t>(10000 * word + (word >> 32));
    if (count < 8) return at + count;
  }
}

// Up to 19 digits with a mark or an exponent, and no sign. The text must end in a byte that is no digit.
NDFOLD_INLINE bool readLongFloat(const char* first, const char* end, char mark, double& value) {
  std::uint64_t digits = 0;
  const char* at = first + 1;
  // Most such numbers have one digit before the mark.
  if (isDigit(*first) && *at == mark) digits = *first - '0';
  else at = readDigits(first, digits);
  const char* afterWhole = at;
  Index count = digits == 0 && at - first < 19 ? 0 : at - first;
  Index power = 0;
  if (*at == mark) {
    const char* fraction = at + 1;
    at = readDigits(fraction, digits);
    power = fraction - at;
    if (count == 0 && power < -19) {
      while (*fraction == '0') ++fraction;
    }
    count += at - fraction;
  }
  if ((*at | 32) == 'e') {
    const char* exponent = at + (at[1] == '-' || at[1] == '+' ? 2 : 1);
    std::uint64_t size = 0;
    at = readDigits(exponent, size);
    if (at == exponent || at - exponent > 4) return false;
    power += exponent[-1] == '-' ? -static_cast<Index>(size) : static_cast<Index>(size);
  }
  if (at != end || afterWhole == first || afterWhole == end || count > 19) return false;
  value = nearestDouble(digits, power);
  return !__builtin_isnan(value);
}

// Up to 19 digits, and no sign.
NDFOLD_INLINE bool readLongInteger(const char* first, const char* end, Index& value) {
  std::uint64_t digits = 0;
  const bool isWhole = end > first && end - first <= 19 && readDigits(first, digits) == end;
  value = static_cast<Index>(digits);
  return isWhole && value >= 0;
}

}  // namespace ndfold::read

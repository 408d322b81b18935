// The usual spellings of a number. Each reader may look at 8 bytes past where it stops.
#pragma once

#include <bit>

#include "core/dtype.h"

namespace ndfold::text {

NDFOLD_INLINE bool isDigit(char letter) { return static_cast<unsigned char>(letter - '0') < 10; }

// Appends the run of digits at `at` to `value`, eight at a time with no branch on any. It wraps past 19.
NDFOLD_INLINE const char* readDigits(const char* at, std::uint64_t& value) {
  constexpr std::uint64_t kEach = 0x0101010101010101;
  static constexpr std::uint32_t kTens[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
  for (;; at += 8) {
    std::uint64_t word = 0;
    __builtin_memcpy(&word, at, sizeof word);
    const int count = std::countr_zero(((word + 0x46 * kEach) | (word - '0' * kEach)) & (0x80 * kEach)) / 8;
    word = (word - '0' * kEach) << (32 - 4 * count) << (32 - 4 * count);
    word = (10 * word + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (100 * word + (word >> 16)) & 0x0000FFFF0000FFFF;
    value = value * kTens[count] + static_cast<std::uint32_t>(10000 * word + (word >> 32));
    if (count < 8) return at + count;
  }
}

// The double nearest to digits × 10^power. NaN if that is too close to call, or is not a normal number.
double nearestDouble(std::uint64_t digits, Index power);

// The same for more than 19 digits, from `begin` to `end`, between which may be a decimal mark.
double nearestDouble(const char* begin, const char* end, Index power);

// Both return where the number ends, or null if there is none that they are sure of. When `guessing`, nor is
// there one if reading it would lose something: a leading zero, or the last digits of a whole number.
NDFOLD_INLINE const char* readInteger(const char* at, bool guessing, Index& value) {
  const bool negative = *at == '-';
  const char* first = at + (negative ? 1 : 0);
  std::uint64_t digits = 0;
  at = readDigits(first, digits);
  if (at == first || at - first > 19 || digits >> 63 != 0 ||
      (*first == '0' && guessing && (at - first > 1 || negative)))
    return nullptr;
  value = negative ? -static_cast<Index>(digits) : static_cast<Index>(digits);
  return at;
}

// `mark` is a value that no char has if the decimal mark is not known yet.
NDFOLD_INLINE const char* readFloat(const char* at, int mark, bool guessing, double& value) {
  static constexpr double kTens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,
                                     1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19};
  const std::uint64_t sign = *at == '-' ? 1 : 0;
  const char* first = at + sign;
  std::uint64_t digits = 0;
  at = readDigits(first, digits);
  Index count = at - first;
  if (count == 0 || (guessing & (count > 1) & (*first == '0'))) return nullptr;
  Index power = 0;
  if (*at == mark) {
    const char* fraction = at + 1;
    at = readDigits(fraction, digits);
    power = fraction - at;
    count -= power;
  } else if (guessing && count > 15) {
    return nullptr;
  }
  const char* last = at;
  if ((*at | 32) == 'e') [[unlikely]] {
    const char* exponent = at + (at[1] == '-' || at[1] == '+' ? 2 : 1);
    std::uint64_t size = 0;
    at = readDigits(exponent, size);
    if (at == exponent || at - exponent > 4) return nullptr;
    power += exponent[-1] == '-' ? -static_cast<Index>(size) : static_cast<Index>(size);
  }
  // Here both are exact as doubles, so the quotient is rounded once.
  if (count <= 15 && power <= 0 && power > -20)
    value = static_cast<double>(static_cast<Index>(digits)) / kTens[-power];
  else if (value = count <= 19 ? nearestDouble(digits, power) : nearestDouble(first, last, power);
           __builtin_isnan(value))
    return nullptr;
  value = bitCast<double>(bitCast<std::uint64_t>(value) | (sign << 63));
  return at;
}

}  // namespace ndfold::text

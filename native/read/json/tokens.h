// JSON's strings and numbers. The text is padded, and ends in a NUL, which no token has.
#pragma once

#include <string>

#include "read/cell.h"
#include "simd/sixteen.h"

// What a value is. The TypeScript layer gets the bits by these names.
#define NDFOLD_JSON_KINDS(X) X(Number) X(String) X(Bool) X(List) X(Object)

namespace ndfold::read::json {

#define NDFOLD_ENUMERATOR(name) k##name,
enum class Kind : std::uint8_t { NDFOLD_JSON_KINDS(NDFOLD_ENUMERATOR) };
#undef NDFOLD_ENUMERATOR

// A bit for each kind.
using Kinds = std::uint8_t;
inline constexpr Kinds kAnyKind = 0xFF;

// By a value's first byte. 0 for null.
NDFOLD_INLINE Kinds kindOf(char first) {
  struct Table {
    Kinds of[256] = {};
    constexpr void set(std::string_view letters, Kind kind) {
      for (const unsigned char letter : letters) of[letter] = 1 << static_cast<int>(kind);
    }
    constexpr Table() {
      set("-0123456789", Kind::kNumber);
      set("\"", Kind::kString);
      set("tf", Kind::kBool);
      set("[", Kind::kList);
      set("{", Kind::kObject);
    }
  };
  static constexpr Table kTable;
  return kTable.of[static_cast<unsigned char>(first)];
}

// Each of these moves past a token and returns true, or else to the byte that is at fault.

bool passEscape(const char*& at);
bool passWord(const char*& at, std::string_view word);
bool passAnyNumber(const char*& at);

NDFOLD_INLINE bool passString(const char*& at) {
  for (++at;;) {
    const sixteen::Bytes bytes = sixteen::load(at);
    const unsigned stops = sixteen::bitsOf((bytes == '"') | (bytes == '\\') | (bytes < ' '));
    if (stops == 0) {
      at += 16;
      continue;
    }
    at += __builtin_ctz(stops);
    if (*at == '"') [[likely]] {
      ++at;
      return true;
    }
    const char* escape = at;
    const bool isEscape = *at == '\\' && passEscape(escape);
    at = escape;
    if (!isEscape) return false;
  }
}

// Up to 31 bytes with no exponent take no branch on their number, on a sign or on a point.
NDFOLD_INLINE bool passNumber(const char*& at) {
  const sixteen::Bytes early = sixteen::load(at);
  const sixteen::Bytes late = sixteen::load(at + 16);
  const std::uint64_t digits = sixteen::bitsOf(early - '0' < 10) | sixteen::bitsOf(late - '0' < 10) << 16;
  const std::uint64_t points = sixteen::bitsOf(early == '.');
  const std::uint64_t minus = *at == '-' ? 1 : 0;
  const int size = __builtin_ctzll(~(digits | points | minus));
  const std::uint64_t ownPoints = points & ((std::uint64_t{1} << size) - 1);
  const std::uint64_t first = minus + 1;
  const std::uint64_t lacking = (first | ownPoints << 1) & ~digits;
  const std::uint64_t afterZero = (at[minus] == '0' ? first << 1 : 0) & digits;
  const bool goesOn = (size == 32) | ((at[size] | 32) == 'e') | (at[size] == '.');
  if ((lacking | afterZero | (ownPoints & (ownPoints - 1)) | (goesOn ? 1 : 0)) == 0) [[likely]] {
    at += size;
    return true;
  }
  const char* end = at;
  const bool isNumber = passAnyNumber(end);
  at = end;
  return isNumber;
}

// What lies between the quotes of a valid string, as it is meant. It uses `room` if there is an escape.
std::string_view unescaped(std::string_view text, std::string& room);

}  // namespace ndfold::read::json

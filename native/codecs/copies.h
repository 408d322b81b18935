// The two moves that these formats are made of. Both copy in whole steps, and so go up to 31 bytes too far.
#pragma once

#include "simd/sixteen.h"

namespace ndfold::codecs {

template <int Size>
NDFOLD_INLINE void move(char* to, const char* from) {
  char bytes[Size];
  __builtin_memcpy(bytes, from, Size);
  __builtin_memcpy(to, bytes, Size);
}

NDFOLD_INLINE void copyLiterals(char* to, const char* from, Index count) {
  move<16>(to, from);
  if (count <= 16) [[likely]]
    return;
  if (count > 256) __builtin_memcpy(to, from, count);
  else sixteen::copy(to + 16, from + 16, count - 16);
}

// From `distance` bytes back, which may be fewer than `count`: the bytes then repeat.
NDFOLD_INLINE void copyMatch(char* to, Index distance, Index count) {
  if (distance >= 16 || distance >= count) [[likely]] {
    move<16>(to, to - distance);
    for (Index done = 16; done < count; done += 16) move<16>(to + done, to + done - distance);
    return;
  }
  // Each move doubles the stretch that repeats.
  const char* from = to - distance;
  char* const end = to + count;
  for (; to - from < 16 && to < end; to += to - from) move<16>(to, from);
  for (; to < end; to += 16, from += 16) move<16>(to, from);
}

// An unsigned number of up to 4 bytes, lowest first.
NDFOLD_INLINE Index numberAt(const char* at, Index bytes) {
  return sixteen::load<std::uint32_t>(at) & ((Index{1} << (8 * bytes)) - 1);
}

}  // namespace ndfold::codecs

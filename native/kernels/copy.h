#pragma once

// Strided copies of elements of one size. T is an unsigned integer.

#include "kernels/kernel_set.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {

// Up to twice `Width` bytes as two moves that may overlap, which beats a call of memcpy.
template <int Width>
NDFOLD_INLINE void copyFewBytes(char* to, const char* from, Index bytes) {
  if (bytes >= Width) {
    __builtin_memcpy(to, from, Width);
    __builtin_memcpy(to + bytes - Width, from + bytes - Width, Width);
  } else if constexpr (Width > 1) {
    copyFewBytes<Width / 2>(to, from, bytes);
  }
}

template <class T>
NDFOLD_INLINE void copyAdjacent(T* to, const T* from, Index count) {
  const Index bytes = count * Index{sizeof(T)};
  if (bytes > 128) {
    // In pieces, or memcpy would bypass the cache, where new pages have just been cleared.
    constexpr Index kPiece = (Index{256} << 10) / sizeof(T);
    for (Index at = 0; at < count; at += kPiece)
      __builtin_memcpy(to + at, from + at, lesser(kPiece, count - at) * sizeof(T));
  } else {
    copyFewBytes<64>(reinterpret_cast<char*>(to), reinterpret_cast<const char*>(from), bytes);
  }
}

template <class T>
void copyMatrix(void* to, const void* from, CopyDim outer, CopyDim inner);

}  // namespace ndfold::NDFOLD_ISA

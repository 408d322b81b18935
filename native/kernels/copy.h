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

// More than 128 bytes.
void copyManyBytes(char* to, const char* from, Index bytes);

template <class T>
NDFOLD_INLINE void copyAdjacent(T* to, const T* from, Index count) {
  const Index bytes = count * Index{sizeof(T)};
  auto* target = reinterpret_cast<char*>(to);
  const auto* source = reinterpret_cast<const char*>(from);
  if (bytes > 128) copyManyBytes(target, source, bytes);
  else copyFewBytes<64>(target, source, bytes);
}

inline constexpr Index kStepBytes = Index{2} * simd::kBytes;
// Up to here memcpy spends too long starting and finishing, and it never looks past its own run.
inline constexpr Index kMiddlingRunBytes = Index{16} << 10;

template <bool SourceGoesOn>
NDFOLD_INLINE void copyStep(char* to, const char* from) {
  for (Index at = 0; at < kStepBytes; at += simd::kBytes) {
    if (at % 64 == 0) {
      if constexpr (SourceGoesOn) simd::prefetch(from + at, 4 * simd::kStretchBytes);
      simd::prefetch(to + at, 4 * simd::kStretchBytes);
    }
    simd::store(to + at, simd::load<simd::Vec<std::uint8_t>>(from + at));
  }
}

// One of many runs that follow each other in the target and, if `SourceGoesOn`, in the source.
// `spare` is how far it may read and write past the run. Fixed moves leave little to mispredict.
template <bool SourceGoesOn>
NDFOLD_INLINE void copyRun(char* to, const char* from, Index bytes, Index spare) {
  if (bytes > kMiddlingRunBytes || (bytes < kStepBytes && spare < kStepBytes))
    return copyAdjacent(to, from, bytes);
  Index at = 0;
  for (; at + kStepBytes < bytes; at += kStepBytes) copyStep<SourceGoesOn>(to + at, from + at);
  const Index last = spare >= kStepBytes ? at : bytes - kStepBytes;
  copyStep<SourceGoesOn>(to + last, from + last);
}

template <class T>
void copyMatrix(void* to, const void* from, CopyDim outer, CopyDim inner);

}  // namespace ndfold::NDFOLD_ISA

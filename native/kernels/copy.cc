#include "kernels/copy.h"

#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <class T>
void copyOneByOne(T* to, const T* from, CopyDim outer, CopyDim inner) {
  for (Index row = 0; row < outer.length; ++row) {
    T* target = to + row * outer.toStride;
    const T* source = from + row * outer.fromStride;
    Index i = 0;
    // Of two columns, neither has a wider run beside it that would have fetched the target.
    if (inner.toStride == 2) {
      for (; i + 4 <= inner.length; i += 4) {
        simd::prefetch(target + 2 * i, 4 * simd::kStretchBytes);
        for (Index k = i; k < i + 4; ++k) target[2 * k] = source[k * inner.fromStride];
      }
    }
#pragma GCC unroll 4
    for (; i < inner.length; ++i) target[i * inner.toStride] = source[i * inner.fromStride];
  }
}

// A step known at compile time lets the compiler use whole-vector loads and shuffles.
template <class T, int Step>
void copyStepped(T* to, const T* from, CopyDim outer, Index count) {
  constexpr Index kStretch = simd::kStretchBytes / sizeof(T);
  const bool isLong = count > simd::kLongestTile;
  for (Index row = 0; row < outer.length; ++row) {
    T* __restrict target = to + row * outer.toStride;
    const T* __restrict source = from + row * outer.fromStride;
    for (Index start = 0; start < count; start += kStretch) {
      // The hardware is slow to follow a walk backwards.
      if (Step < 0 && count >= 4 * kStretch) {
        for (Index line = 0; line < simd::kStretchBytes; line += 64)
          simd::prefetch(source - start, -4 * simd::kStretchBytes - line);
      }
      if (isLong) simd::prefetchAhead<simd::kStretchBytes>(target + start);
      const Index end = lesser(start + kStretch, count);
      for (Index i = start; i < end; ++i) target[i] = source[i * Step];
    }
  }
}

// A long row is filled from its own start, since memcpy need not fetch the lines that it overwrites.
template <class T>
void fillRows(T* to, const T* from, CopyDim outer, Index count) {
  constexpr Index kSeed = (Index{32} << 10) / sizeof(T);
  if (count < 4 * kSeed) return copyStepped<T, 0>(to, from, outer, count);
  for (Index row = 0; row < outer.length; ++row) {
    T* target = to + row * outer.toStride;
    copyStepped<T, 0>(target, from + row * outer.fromStride, {1, 0, 0}, kSeed);
    for (Index done = kSeed; done < count; done += lesser(done, 4 * kSeed))
      copyAdjacent(target + done, target, lesser(lesser(done, 4 * kSeed), count - done));
  }
}

template <class T, int Ways>
void deinterleave(T* __restrict to, Index pitch, const T* __restrict from, Index count) {
  constexpr Index kStretch = simd::kStretchBytes / 4 / sizeof(T);
  for (Index start = 0; start < count; start += kStretch) {
    simd::prefetchAhead<kStretch * Ways * sizeof(T)>(from + start * Ways);
    const Index end = lesser(start + kStretch, count);
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = start; i < end; ++i) {
      for (int way = 0; way < Ways; ++way) to[way * pitch + i] = from[i * Ways + way];
    }
  }
}

template <class T, int Ways>
void interleave(T* __restrict to, const T* __restrict from, Index pitch, Index count) {
  constexpr Index kStretch = simd::kStretchBytes / 4 / sizeof(T);
  for (Index start = 0; start < count; start += kStretch) {
    simd::prefetchAhead<kStretch * Ways * sizeof(T)>(to + start * Ways);
    const Index end = lesser(start + kStretch, count);
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = start; i < end; ++i) {
      for (int way = 0; way < Ways; ++way) to[i * Ways + way] = from[way * pitch + i];
    }
  }
}

// Zipping row i with row i + N/2, log2(N) times over, transposes N × N elements in registers.
template <class T, int N>
NDFOLD_INLINE void transposeSquare(T* to, Index toPitch, const T* from, Index fromPitch) {
  using V = simd::Vec<T, N>;
  V rows[N];
#pragma GCC unroll 16
  for (int i = 0; i < N; ++i) rows[i] = simd::load<V>(from + i * fromPitch);
#pragma GCC unroll 4
  for (int round = 1; round < N; round *= 2) {
    V zipped[N];
#pragma GCC unroll 8
    for (int i = 0; i < N; i += 2) {
      zipped[i] = simd::zip<T, 0>(rows[i / 2], rows[(i + N) / 2]);
      zipped[i + 1] = simd::zip<T, 1>(rows[i / 2], rows[(i + N) / 2]);
    }
#pragma GCC unroll 16
    for (int i = 0; i < N; ++i) rows[i] = zipped[i];
  }
#pragma GCC unroll 16
  for (int i = 0; i < N; ++i) simd::store(to + i * toPitch, rows[i]);
}

template <class T, int Ways>
bool transposeNarrow(T* to, const T* from, CopyDim read, CopyDim written) {
  if (read.length == Ways && written.fromStride == Ways) {
    deinterleave<T, Ways>(to, read.toStride, from, written.length);
    return true;
  }
  if (written.length == Ways && read.toStride == Ways) {
    interleave<T, Ways>(to, from, written.fromStride, read.length);
    return true;
  }
  return false;
}

// `read` is adjacent in the source and `written` in the target. False if the shape is too thin.
template <class T>
bool transpose(T* to, const T* from, CopyDim read, CopyDim written) {
  // A broadcast column is quicker as a fill of each row.
  if (written.fromStride == 0) return false;
  if (transposeNarrow<T, 2>(to, from, read, written) || transposeNarrow<T, 3>(to, from, read, written) ||
      transposeNarrow<T, 4>(to, from, read, written)) {
    return true;
  }
  constexpr Index kSide = lesser(simd::kLanes<T>, 8);
  if (read.length < kSide || written.length < kSide) return false;
  // The last square of each direction steps back to end at the edge, and copies some twice.
  for (Index i = 0; i < written.length; i += kSide) {
    const Index col = lesser(i, written.length - kSide);
    for (Index j = 0; j < read.length; j += kSide) {
      const Index row = lesser(j, read.length - kSide);
      transposeSquare<T, kSide>(to + row * read.toStride + col, read.toStride,
                                from + col * written.fromStride + row, written.fromStride);
    }
  }
  return true;
}

// Rows of up to twice `Width` bytes. The size of the moves is chosen once, outside the loop.
template <int Width>
void copyShortRows(char* to, const char* from, CopyDim rows, Index bytes) {
  if constexpr (Width > 1) {
    if (bytes < Width) return copyShortRows<Width / 2>(to, from, rows, bytes);
  }
  const Index last = bytes - Width;
#pragma GCC unroll 2
  for (Index row = 0; row < rows.length; ++row) {
    simd::prefetch(from + row * rows.fromStride, 4 * simd::kStretchBytes);
    simd::prefetch(to + row * rows.toStride, 4 * simd::kStretchBytes);
    __builtin_memcpy(to + row * rows.toStride, from + row * rows.fromStride, Width);
    if (last > 0)
      __builtin_memcpy(to + row * rows.toStride + last, from + row * rows.fromStride + last, Width);
  }
}

// Rows that are adjacent in the target. False if the source's step has no quick loop.
template <class T>
bool copyRows(T* to, const T* from, CopyDim outer, CopyDim inner) {
  constexpr Index kWorthALoop = 16;
  if (inner.toStride != 1 || inner.length < 2) return false;
  constexpr Index kBytes = sizeof(T);
  if (inner.fromStride == 1 && inner.length * kBytes <= 128) {
    copyShortRows<64>(reinterpret_cast<char*>(to), reinterpret_cast<const char*>(from),
                      {outer.length, outer.toStride * kBytes, outer.fromStride * kBytes},
                      inner.length * kBytes);
    return true;
  }
  if (inner.fromStride == 1) {
    const bool fillsTarget = outer.length > 1 && outer.toStride == inner.length;
    for (Index row = 0; row < outer.length; ++row) {
      auto* target = reinterpret_cast<char*>(to + row * outer.toStride);
      const auto* source = reinterpret_cast<const char*>(from + row * outer.fromStride);
      if (fillsTarget) copyRun<false>(target, source, inner.length * kBytes, 0);
      else copyAdjacent(target, source, inner.length * kBytes);
    }
    return true;
  }
  if (inner.length < kWorthALoop) return false;
  switch (inner.fromStride) {
    case 0: fillRows(to, from, outer, inner.length); return true;
    case -1: copyStepped<T, -1>(to, from, outer, inner.length); return true;
    case 2: copyStepped<T, 2>(to, from, outer, inner.length); return true;
    case 3: copyStepped<T, 3>(to, from, outer, inner.length); return true;
    case 4: copyStepped<T, 4>(to, from, outer, inner.length); return true;
    default: return false;
  }
}

}  // namespace

void copyManyBytes(char* to, const char* from, Index bytes) {
  // memcpy's string instruction is several times slower on AMD's CPUs when the target lies just ahead of the
  // source within a page, as it does after an insertion between buffers that are aligned alike.
  const auto lead = (reinterpret_cast<std::uintptr_t>(to) - reinterpret_cast<std::uintptr_t>(from)) % 4096;
  if (lead > 0 && lead < 64) {
    for (Index at = 0; at + kStepBytes < bytes; at += kStepBytes) copyStep<false>(to + at, from + at);
    return copyStep<false>(to + bytes - kStepBytes, from + bytes - kStepBytes);
  }
  // In pieces, or memcpy would bypass the cache, where new pages have just been cleared.
  constexpr Index kPiece = Index{256} << 10;
  for (Index at = 0; at < bytes; at += kPiece)
    __builtin_memcpy(to + at, from + at, lesser(kPiece, bytes - at));
}

template <class T>
void copyMatrix(void* to, const void* from, CopyDim outer, CopyDim inner) {
  auto* target = static_cast<T*>(to);
  const auto* source = static_cast<const T*>(from);
  if (outer.length > 1 && inner.length > 1) {
    if (inner.toStride == 1 && outer.fromStride == 1 && transpose(target, source, outer, inner)) return;
    if (outer.toStride == 1 && inner.fromStride == 1 && transpose(target, source, inner, outer)) return;
  }
  if (copyRows(target, source, outer, inner) || copyRows(target, source, inner, outer)) return;
  const bool swapped = inner.length < 16 && inner.length < outer.length;
  copyOneByOne(target, source, swapped ? inner : outer, swapped ? outer : inner);
}

template void copyMatrix<std::uint8_t>(void*, const void*, CopyDim, CopyDim);
template void copyMatrix<std::uint16_t>(void*, const void*, CopyDim, CopyDim);
template void copyMatrix<std::uint32_t>(void*, const void*, CopyDim, CopyDim);
template void copyMatrix<std::uint64_t>(void*, const void*, CopyDim, CopyDim);

void fillWith(void* to, std::uint64_t pattern, Index bytes) {
  const auto vector = simd::splat<simd::Vec<std::uint64_t>>(pattern);
  char* target = static_cast<char*>(to);
  Index at = 0;
  for (; at + simd::kBytes <= bytes; at += simd::kBytes) simd::store(target + at, vector);
  for (; at + 8 <= bytes; at += 8) simd::store(target + at, pattern);
  for (Index i = 0; i < (bytes & 7); ++i) target[at + i] = static_cast<char>(pattern >> (8 * i));
}

CopyFn selectCopy(DType dtype) {
  return withBits(dtype, []<class T>(T) -> CopyFn { return copyMatrix<T>; });
}

}  // namespace ndfold::NDFOLD_ISA

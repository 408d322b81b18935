#include "kernels/copy.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <class T>
NDFOLD_INLINE T* rowOf(const Slab& slab, Index outer) {
  return reinterpret_cast<T*>(slab.data) + outer * slab.outer;
}

// Whether consecutive places along the axis are one stretch of memory.
NDFOLD_INLINE bool isPacked(const Slab& slab, Index innerCount) {
  return slab.axis == innerCount && (innerCount == 1 || slab.inner == 1);
}

template <class T>
void copyRuns(const SpliceBlock& block, const Run* runs, Index count) {
  const Slab target = block.target;
  const Index inner = block.innerCount;
  const bool packed[] = {isPacked(target, inner) && isPacked(block.sources[0], inner),
                         isPacked(target, inner) && isPacked(block.sources[1], inner)};
  const Index targetEnd = runs[count - 1].to + runs[count - 1].length;
  for (Index outer = 0; outer < block.outerCount; ++outer) {
    for (Index i = 0; i < count; ++i) {
      const Run run = runs[i];
      const Slab& source = block.sources[run.source];
      T* to = rowOf<T>(target, outer) + run.to * target.axis;
      const T* from = rowOf<T>(source, outer) + run.from * source.axis;
      const Index size = run.length * inner;
      if (run.source == 0 && packed[0]) {
        // Later runs overwrite the excess.
        const Index spare = lesser(targetEnd - run.to, block.sourceLength - run.from) * inner - size;
        copyRun<true>(reinterpret_cast<char*>(to), reinterpret_cast<const char*>(from),
                      size * Index{sizeof(T)}, spare * Index{sizeof(T)});
      } else if (size == 1) {
        *to = *from;
      } else if (packed[run.source]) {
        copyAdjacent(to, from, size);
      } else if (size <= 8) {
        for (Index place = 0; place < run.length; ++place) {
          for (Index k = 0; k < inner; ++k) {
            to[place * target.axis + k * target.inner] = from[place * source.axis + k * source.inner];
          }
        }
      } else {
        copyMatrix<T>(to, from, {run.length, target.axis, source.axis}, {inner, target.inner, source.inner});
      }
    }
  }
}

// Brings an index into [0, length), or returns -1.
NDFOLD_INLINE Index resolve(Index index, Index length, IndexMode mode) {
  if (static_cast<std::uint64_t>(index) < static_cast<std::uint64_t>(length)) [[likely]]
    return index;
  if (length == 0) return -1;
  if (mode == IndexMode::kClip) return index < 0 ? 0 : length - 1;
  if (mode == IndexMode::kWrap) return (index % length + length) % length;
  return index < 0 && index >= -length ? index + length : -1;
}

template <class T, class Move>
NDFOLD_INLINE bool gatherWith(const SpliceBlock& block, const Index* indices, Index count, IndexMode mode,
                              Move move) {
  const Slab target = block.target;
  const Slab source = block.sources[0];
  const Index length = block.sourceLength;
  const Index outerCount = block.outerCount;
  // Reads scattered over more than the cache holds wait on memory, so later ones start early.
  constexpr Index kLookAhead = 64;
  const bool looksAhead = length * magnitude(source.axis) > (Index{512} << 10) / Index{sizeof(T)};
  for (Index outer = 0; outer < outerCount; ++outer) {
    T* to = rowOf<T>(target, outer);
    const T* from = rowOf<T>(source, outer);
    for (Index i = 0; i < count; ++i) {
      // Read once and checked here, since another thread may be writing shared indices.
      const Index index = resolve(__atomic_load_n(indices + i, __ATOMIC_RELAXED), length, mode);
      if (index < 0) return false;
      if (looksAhead) {
        // The index need not be a valid one.
        const auto later = static_cast<std::uint64_t>(
            __atomic_load_n(indices + lesser(i + kLookAhead, count - 1), __ATOMIC_RELAXED));
        simd::prefetch(from, static_cast<Index>(later * source.axis * sizeof(T)));
      }
      move(to + i * target.axis, from + index * source.axis);
    }
  }
  return true;
}

template <class T>
bool gather(const SpliceBlock& block, const Index* indices, Index count, IndexMode mode) {
  const CopyDim inner{block.innerCount, block.target.inner, block.sources[0].inner};
  if (inner.length == 1) {
    return gatherWith<T>(block, indices, count, mode, [](T* to, const T* from) { *to = *from; });
  }
  if (inner.toStride == 1 && inner.fromStride == 1) {
    return gatherWith<T>(block, indices, count, mode,
                         [=](T* to, const T* from) { copyAdjacent(to, from, inner.length); });
  }
  return gatherWith<T>(block, indices, count, mode, [=](T* to, const T* from) {
    for (Index k = 0; k < inner.length; ++k) to[k * inner.toStride] = from[k * inner.fromStride];
  });
}

}  // namespace

SpliceKernel selectSplice(DType dtype) {
  return withBits(dtype, []<class T>(T) { return SpliceKernel{copyRuns<T>, gather<T>}; });
}

}  // namespace ndfold::NDFOLD_ISA

#pragma once

// Float sums in NumPy's order. Fewer than 8 terms are added in sequence. Up to 128 go into eight
// interleaved accumulators, which are joined as a balanced tree before the leftover terms are
// added. More are split at pairwiseSplit.

#include "kernels/reduce_loops.h"

namespace ndfold::NDFOLD_ISA {

// The sum of one lane of adjacent elements.
template <class T, int Width = lesser(simd::kLanes<T>, 8)>
class PairwiseLane {
 public:
  static NDFOLD_INLINE T sum(const T* values, Index count) {
    if (count < 8) return addInSequence(Add<T>::kIdentity, values, 0, count);
    if (count <= kPairwiseLeaf) return sumShort(values, count);
    return sumTree(values, count);
  }

 private:
  using V = simd::Vec<T, Width>;

  static NDFOLD_INLINE T joinLanes(V sums) {
    return simd::joinLanes<T>(sums, [](V a, V b) { return a + b; });
  }

  // The eight accumulators, in as many vectors as they need.
  struct Octet {
    static constexpr Index kParts = 8 / Width;
    V parts[kParts];

    static NDFOLD_INLINE Octet load(const T* values) {
      Octet octet;
      for (Index i = 0; i < kParts; ++i) octet.parts[i] = simd::load<V>(values + i * Width);
      return octet;
    }
    NDFOLD_INLINE void add(const T* values) {
      for (Index i = 0; i < kParts; ++i) parts[i] += simd::load<V>(values + i * Width);
    }
    // The lowest levels of their tree, until one vector is left.
    template <Index First = 0, Index Count = kParts>
    [[nodiscard]] NDFOLD_INLINE V narrow() const {
      if constexpr (Count == 1) return parts[First];
      else return simd::addNeighbours<T>(narrow<First, Count / 2>(), narrow<First + Count / 2, Count / 2>());
    }
    [[nodiscard]] NDFOLD_INLINE T join() const { return joinLanes(narrow()); }
  };

  static NDFOLD_INLINE T addInSequence(T total, const T* values, Index from, Index count) {
    for (Index i = 0; i < ((count - from) & 7); ++i) total += values[from + i];
    return total;
  }

  static NDFOLD_INLINE T sumShort(const T* values, Index count) {
    Octet octet = Octet::load(values);
    Index done = 8;
    for (; done + 8 <= count; done += 8) octet.add(values + done);
    return addInSequence(octet.join(), values, done, count);
  }

  // The whole octets of a leaf that came of a split, and so has at least half the most terms. Unrolled, so
  // that the processor overlaps one leaf's chain of additions with the next. Reading two leaves side by
  // side would halve what the level 2 cache delivers, and a prefetch would slow the hardware's own.
  static NDFOLD_INLINE Octet addLeaf(const T* values, Index count) {
    Octet octet = Octet::load(values);
#pragma GCC unroll 16
    for (Index done = 8; done < kPairwiseLeaf; done += 8) {
      if (done >= kPairwiseLeaf / 2 && done + 8 > count) break;
      octet.add(values + done);
    }
    return octet;
  }

  // The lower levels of the tree over two leaves of whole octets.
  static NDFOLD_INLINE V addTwoLeaves(const T* values, Index count) {
    const Index half = pairwiseSplit(count);
    const V left = addLeaf(values, half).narrow();
    return simd::addNeighbours<T>(left, addLeaf(values + half, count - half).narrow());
  }

  static T sumTree(const T* values, Index count) {
    const Index half = pairwiseSplit(count);
    if (count <= 4 * kPairwiseLeaf && half > kPairwiseLeaf && count % 8 == 0) {
      // Four leaves with no leftover terms are one balanced tree, which takes a third of the shuffles.
      const V left = addTwoLeaves(values, half);
      return joinLanes(simd::addNeighbours<T>(left, addTwoLeaves(values + half, count - half)));
    }
    const T left = half <= kPairwiseLeaf ? addLeaf(values, half).join() : sumTree(values, half);
    if (count - half > kPairwiseLeaf) return left + sumTree(values + half, count - half);
    return left +
           addInSequence(addLeaf(values + half, count - half).join(), values, count & ~Index{7}, count);
  }
};

// The same tree down each column, vectorised across the columns.
template <class T>
class PairwiseColumns {
 public:
  static void sum(T* sums, const T* values, Index pitch, Index rows, Index cols, T* scratch) {
    if (rows > kPairwiseLeaf) {
      const Index half = pairwiseSplit(rows);
      sum(sums, values, pitch, half, cols, scratch);
      sum(scratch, values + half * pitch, pitch, rows - half, cols, scratch + cols);
      addTo(sums, scratch, cols);
    } else if (rows < 8) {
      addRows(sums, values, pitch, rows, cols);
    } else {
      sumLeaf(sums, values, pitch, rows, cols, scratch);
    }
  }

  static NDFOLD_INLINE void addTo(T* sums, const T* terms, Index cols) {
    forEachVector(cols, [=]<class V>(Index col, V) __attribute__((always_inline)) {
      simd::store(sums + col, simd::load<V>(sums + col) + simd::load<V>(terms + col));
    });
  }

 private:
  // Covers [from, cols) with the widest vectors that fit, down to single elements.
  template <int Width = simd::kLanes<T>, class Visit>
  static NDFOLD_INLINE void forEachVector(Index cols, Visit visit, Index from = 0) {
    if constexpr (Width == simd::kLanes<T>) {
      for (; from + Width <= cols; from += Width) visit(from, simd::Vec<T, Width>{});
    } else if (from + Width <= cols) {
      visit(from, simd::Vec<T, Width>{});
      from += Width;
    }
    if constexpr (Width > 1) forEachVector<Width / 2>(cols, visit, from);
  }

  template <class V, int Count>
  static NDFOLD_INLINE void addStrip(T* sums, const T* values, Index pitch, Index rows) {
    constexpr Index kWidth = Index{sizeof(V)} / Index{sizeof(T)};
    V totals[Count];
    for (Index i = 0; i < Count; ++i) totals[i] = simd::load<V>(values + i * kWidth);
    for (Index row = 1; row < rows; ++row) {
      for (Index i = 0; i < Count; ++i) totals[i] += simd::load<V>(values + row * pitch + i * kWidth);
    }
    for (Index i = 0; i < Count; ++i) simd::store(sums + i * kWidth, totals[i]);
  }

  // Adds rows in sequence, a strip of columns at a time with its totals in registers.
  static void addRows(T* sums, const T* values, Index pitch, Index rows, Index cols) {
    constexpr Index kStrip = 4 * simd::kLanes<T>;
    Index col = 0;
    for (; col + kStrip <= cols; col += kStrip)
      addStrip<simd::Vec<T>, 4>(sums + col, values + col, pitch, rows);
    forEachVector(
        cols,
        [=]<class V>(Index at, V)
            __attribute__((always_inline)) { addStrip<V, 1>(sums + at, values + at, pitch, rows); },
        col);
  }

  static void sumLeaf(T* sums, const T* values, Index pitch, Index rows, Index cols, T* octets) {
    const Index rounds = rows / 8;
    if (pitch == cols) {
      // Eight packed rows lie just as their eight accumulators do, so any width fills vectors.
      addRows(octets, values, 8 * cols, rounds, 8 * cols);
    } else {
      for (Index i = 0; i < 8; ++i) addRows(octets + i * cols, values + i * pitch, 8 * pitch, rounds, cols);
    }
    forEachVector(cols, [=]<class V>(Index col, V) __attribute__((always_inline)) {
      const auto at = [=](Index i)
                          __attribute__((always_inline)) { return simd::load<V>(octets + i * cols + col); };
      V total = ((at(0) + at(1)) + (at(2) + at(3))) + ((at(4) + at(5)) + (at(6) + at(7)));
      for (Index row = 8 * rounds; row < rows; ++row) total += simd::load<V>(values + row * pitch + col);
      simd::store(sums + col, total);
    });
  }
};

// Packed rows of fewer than 8 terms. With their length known, the compiler adds several rows at once.
template <class T, Index Cols = 7>
void addShortRows(T* totals, const Tile& tile) {
  if constexpr (Cols > 2) {
    if (tile.cols < Cols) return addShortRows<T, Cols - 1>(totals, tile);
  }
  constexpr Index kRows = 32;
  for (Index start = 0; start < tile.rows; start += kRows) {
    const T* values = tile.row<T>(start);
    for (Index line = 0; line < kRows * Cols * Index{sizeof(T)}; line += 64)
      simd::prefetch(values, 4 * simd::kStretchBytes + line);
    const Index rows = lesser(kRows, tile.rows - start);
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index row = 0; row < rows; ++row) {
      T total = values[row * Cols];
#pragma GCC unroll 8
      for (Index col = 1; col < Cols; ++col) total += values[row * Cols + col];
      totals[start + row] += total;
    }
  }
}

// A long run may come from memory, which the hardware reads ahead better for loads of half a line.
template <class T>
NDFOLD_INLINE T sumOfRun(const T* values, Index count) {
  constexpr int kNarrow = lesser<int>(simd::kLanes<T>, 32 / sizeof(T));
  return count > simd::kLongestTile ? PairwiseLane<T, kNarrow>::sum(values, count)
                                    : PairwiseLane<T>::sum(values, count);
}

template <class T>
ReduceKernel pairwiseKernel(DType dtype) {
  using Loops = ReduceLoops<PlainFold<T, Add<T>>>;
  return {
      .input = dtype,
      .result = dtype,
      .grouping = Grouping::kPairwise,
      .stateSize = sizeof(T),
      .neutral = bitsOf(Add<T>::kIdentity),
      .reset = Loops::reset,
      .lanes =
          [](void* states, const Tile& tile, Index /*position*/) {
            if (tile.cols < 8 && tile.cols > 1 && tile.pitch == tile.cols && tile.rows >= 8)
              return addShortRows(static_cast<T*>(states), tile);
            for (Index row = 0; row < tile.rows; ++row) {
              static_cast<T*>(states)[row] += sumOfRun(tile.row<T>(row), tile.cols);
            }
          },
      .columns =
          [](void* states, const Tile& tile, void* scratch) {
            T* sums = static_cast<T*>(scratch);
            PairwiseColumns<T>::sum(sums, tile.row<T>(0), tile.pitch, tile.rows, tile.cols, sums + tile.cols);
            PairwiseColumns<T>::addTo(static_cast<T*>(states), sums, tile.cols);
          },
      .merge = Loops::merge,
  };
}

}  // namespace ndfold::NDFOLD_ISA

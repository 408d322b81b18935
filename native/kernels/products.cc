// Sums of products. The order of the terms never depends on the vectors' width.

#include "kernels/selectors.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <class T>
struct Products {
  using V = simd::Vec<T>;
  static constexpr Index kLanes = simd::kLanes<T>;

  static NDFOLD_INLINE T dot(const T* a, const T* b, Index count) {
    // 32 bytes on every instruction set. Memory sets the pace here.
    constexpr Index kWidth = 32 / sizeof(T);
    using Fixed = simd::Vec<T, kWidth>;
    T total = 0;
    Index at = 0;
    if (count >= kWidth) {
      Fixed sums[4] = {};
      for (; at + 4 * kWidth <= count; at += 4 * kWidth) {
        simd::prefetch(a + at, 4 * simd::kStretchBytes);
        simd::prefetch(a + at, 4 * simd::kStretchBytes + 64);
#pragma GCC unroll 4
        for (Index i = 0; i < 4; ++i)
          sums[i] += simd::load<Fixed>(a + at + i * kWidth) * simd::load<Fixed>(b + at + i * kWidth);
      }
      for (; at + kWidth <= count; at += kWidth)
        sums[0] += simd::load<Fixed>(a + at) * simd::load<Fixed>(b + at);
      total = simd::joinLanes<T>((sums[0] + sums[1]) + (sums[2] + sums[3]),
                                 [](Fixed x, Fixed y) { return x + y; });
    }
    for (Index i = 0; i < ((count - at) & (kWidth - 1)); ++i) total += a[at + i] * b[at + i];
    return total;
  }

  static void dots(void* out, const Tile& a, const Tile& b) {
    for (Index row = 0; row < a.rows; ++row)
      static_cast<T*>(out)[row] = dot(a.row<T>(row), b.row<T>(row), a.cols);
  }

  template <class W, int Count>
  static NDFOLD_INLINE Index weighColumns(T* out, const T* weights, const Tile& rows, Index col) {
    constexpr Index kWidth = Index{sizeof(W)} / Index{sizeof(T)};
    for (; col + Count * kWidth <= rows.cols; col += Count * kWidth) {
      W sums[Count] = {};
      for (Index row = 0; row < rows.rows; ++row) {
#pragma GCC unroll 8
        for (Index i = 0; i < Count; ++i)
          sums[i] += weights[row] * simd::load<W>(rows.row<T>(row) + col + i * kWidth);
      }
#pragma GCC unroll 8
      for (Index i = 0; i < Count; ++i)
        simd::store(out + col + i * kWidth, simd::load<W>(out + col + i * kWidth) + sums[i]);
    }
    return col;
  }

  static void addWeighted(void* to, const void* from, const Tile& rows) {
    auto* out = static_cast<T*>(to);
    const auto* weights = static_cast<const T*>(from);
    weighColumns<T, 1>(out, weights, rows,
                       weighColumns<V, 1>(out, weights, rows, weighColumns<V, 8>(out, weights, rows, 0)));
  }

  // The sums of a block stay in registers for all of its terms.
  static void addBlock(void* to, Index pitch, const Tile& a, const void* packed) {
    const auto* b = static_cast<const T*>(packed);
    const T* rows[kBlockRows];
    for (Index i = 0; i < kBlockRows; ++i) rows[i] = a.row<T>(lesser(i, a.rows - 1));
    V sums[kBlockRows][2] = {};
    for (Index k = 0, count = a.cols; k < count; ++k) {
      const V left = simd::load<V>(b + 2 * k * kLanes);
      const V right = simd::load<V>(b + (2 * k + 1) * kLanes);
#pragma GCC unroll 6
      for (Index i = 0; i < kBlockRows; ++i) {
        const V factor = simd::splat<V>(rows[i][k]);
        sums[i][0] += factor * left;
        sums[i][1] += factor * right;
      }
    }
#pragma GCC unroll 6
    for (Index i = 0; i < kBlockRows; ++i) {
      T* out = static_cast<T*>(to) + i * pitch;
      simd::store(out, simd::load<V>(out) + sums[i][0]);
      simd::store(out + kLanes, simd::load<V>(out + kLanes) + sums[i][1]);
    }
  }

  static constexpr ProductKernel kKernel{dots, addWeighted, addBlock, 2 * kLanes};
};

}  // namespace

ProductKernel selectProducts(DType work) {
  if (work == DType::kFloat32) return Products<float>::kKernel;
  return work == DType::kFloat64 ? Products<double>::kKernel : Products<std::uint64_t>::kKernel;
}

}  // namespace ndfold::NDFOLD_ISA

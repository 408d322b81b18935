// `precision: 'exact'`. Adding each term to an ExactSum is slow, so a block is first boiled down,
// in vectors and without error, to a few doubles.

#include "core/exact_sum.h"
#include "kernels/operators.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

using V = simd::Vec<double>;
using Bits = simd::Vec<std::uint64_t>;
constexpr Index kLanes = simd::kLanes<double>;
constexpr int kBlockBits = 10;
constexpr Index kBlock = Index{1} << kBlockBits;

// The largest magnitude among the vectors seen.
class Peak {
 public:
  NDFOLD_INLINE void see(V value) {
    const V size = bitCast<V>(bitCast<Bits>(value) & (kHighest<std::uint64_t> >> 1));
    peak_ = peak_ < size ? size : peak_;
  }
  [[nodiscard]] NDFOLD_INLINE double value() const {
    return simd::joinLanes<double>(peak_, [](V a, V b) { return a < b ? b : a; });
  }

 private:
  V peak_{};
};

// Adding and then subtracting a power of two well above every term rounds the terms to one grid.
// Those parts add up exactly in any order, and what is left of each term is exact too.
NDFOLD_INLINE double stripLeadingBits(double* terms, Index count, double& peak) {
  const std::uint64_t exponent = (bitsOf(peak) >> 52) + kBlockBits + 2;
  const auto anchor = bitCast<double>(exponent << 52);
  V total{};
  Peak rest;
  for (Index i = 0; i < count; i += kLanes) {
    const V term = simd::load<V>(terms + i);
    const V leading = (term + anchor) - anchor;
    total += leading;
    simd::store(terms + i, term - leading);
    rest.see(term - leading);
  }
  peak = rest.value();
  return simd::joinLanes<double>(total, [](V a, V b) { return a + b; });
}

// `count` is a whole number of vectors.
template <class T>
void addBlock(ExactSum& sum, const T* values, Index count) {
  constexpr int kMaxRounds = 8;
  constexpr double kAnchorOverflows = 0x1p1000;
  alignas(simd::kBytes) double terms[kBlock];
  Peak first;
  for (Index i = 0; i < count; i += kLanes) {
    const V term = __builtin_convertvector(simd::load<simd::Vec<T, kLanes>>(values + i), V);
    simd::store(terms + i, term);
    first.see(term);
  }
  double peak = first.value();
  // The peak passes over NaN, so one round always runs: its total is then NaN, as the sum must be.
  for (int round = 0; round < kMaxRounds && peak < kAnchorOverflows; ++round) {
    sum.add(stripLeadingBits(terms, count, peak));
    if (peak == 0) return;
  }
  for (Index i = 0; i < count; ++i) sum.add(terms[i]);
}

template <class T>
void lanes(void* states, const Tile& tile, Index /*position*/) {
  for (Index row = 0; row < tile.rows; ++row) {
    ExactSum& sum = static_cast<ExactSum*>(states)[row];
    const T* values = tile.row<T>(row);
    const Index whole = tile.cols < 16 ? 0 : tile.cols / kLanes * kLanes;
    for (Index i = 0; i < whole; i += kBlock) addBlock(sum, values + i, lesser(kBlock, whole - i));
    for (Index i = whole; i < tile.cols; ++i) sum.add(values[i]);
  }
}

template <class T>
void reset(void* states, Index count, const void* initial) {
  __builtin_memset(states, 0, count * sizeof(ExactSum));
  if (initial == nullptr) return;
  for (Index i = 0; i < count; ++i) static_cast<ExactSum*>(states)[i].add(*static_cast<const T*>(initial));
}

void merge(void* states, const void* later, Index count) {
  for (Index i = 0; i < count; ++i)
    static_cast<ExactSum*>(states)[i].add(static_cast<const ExactSum*>(later)[i]);
}

template <class T>
bool finish(void* results, const void* states, Index count, Limits /*limits*/) {
  for (Index i = 0; i < count; ++i)
    static_cast<T*>(results)[i] = static_cast<const ExactSum*>(states)[i].round<T>();
  return true;
}

template <class T>
ReduceKernel kernel(DType work) {
  return {.input = work,
          .result = work,
          .stateSize = sizeof(ExactSum),
          .reset = reset<T>,
          .lanes = lanes<T>,
          .merge = merge,
          .finish = finish<T>};
}

}  // namespace

ReduceKernel selectExactSum(DType work) {
  if (!isFloat(work)) return {};
  return work == DType::kFloat32 ? kernel<float>(work) : kernel<double>(work);
}

}  // namespace ndfold::NDFOLD_ISA

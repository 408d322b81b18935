#include "kernels/checked.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <class Initial>
void reset(void* states, Index count, const void* initial) {
  TrueTotal start;
  if (initial != nullptr) start.add(*static_cast<const Initial*>(initial));
  for (Index i = 0; i < count; ++i) static_cast<TrueTotal*>(states)[i] = start;
}

template <class T>
NDFOLD_INLINE void addLane(TrueTotal& total, const T* values, Index count) {
  if constexpr (kIsFloat<T>) {
    for (Index i = 0; i < count; ++i) total.add(values[i]);
  } else {
    // The halves of each term are summed apart: that vectorises, and a block cannot overflow them.
    constexpr Index kBlock = Index{1} << 30;
    for (Index start = 0; start < count; start += kBlock) {
      T high = 0;
      T low = 0;
      for (Index i = start; i < lesser(count, start + kBlock); ++i) {
        high += values[i] >> 32;
        low += values[i] & 0xFFFFFFFF;
      }
      total.value += static_cast<__int128>(high) * (Index{1} << 32) + low;
    }
  }
}

template <class T>
void lanes(void* states, const Tile& tile, Index /*position*/) {
  for (Index row = 0; row < tile.rows; ++row)
    addLane(static_cast<TrueTotal*>(states)[row], tile.row<T>(row), tile.cols);
}

void merge(void* states, const void* later, Index count) {
  for (Index i = 0; i < count; ++i) {
    TrueTotal& total = static_cast<TrueTotal*>(states)[i];
    const TrueTotal& other = static_cast<const TrueTotal*>(later)[i];
    total.value += other.value;
    total.lost = total.lost || other.lost;
  }
}

bool finish(void* results, const void* states, Index count, Limits limits) {
  for (Index i = 0; i < count; ++i) {
    const TrueTotal& total = static_cast<const TrueTotal*>(states)[i];
    if (!total.fits(limits)) return false;
    static_cast<std::uint64_t*>(results)[i] = static_cast<std::uint64_t>(total.value);
  }
  return true;
}

}  // namespace

ReduceKernel selectCheckedSum(DType source, DType work) {
  if (!isInteger(work)) return {};
  return withCheckedInput(source, [=]<class T>(T, DType input) {
    return ReduceKernel{.input = input,
                        .result = checkedResult(work),
                        .stateSize = sizeof(TrueTotal),
                        .reset = isUnsigned(work) ? reset<std::uint64_t> : reset<std::int64_t>,
                        .lanes = lanes<T>,
                        .merge = merge,
                        .finish = finish};
  });
}

}  // namespace ndfold::NDFOLD_ISA

#include "drivers/sparse_mask.h"

#include <bit>

#include "core/flags.h"
#include "runtime/cpu.h"

namespace ndfold {
namespace {

// Past one term in this many, a vector select over all of them is quicker.
constexpr Index kSparse = 128;
constexpr Index kStretch = kFlagsPerWord;

}  // namespace

template <class T>
bool SparseMasker::patch(const Tile& terms, const Tile& mask, T neutral) {
  const Index size = terms.rows * terms.cols;
  if (size > filled_) {
    filled_ = size;
    patched_ = 0;
    kernels().copy(terms.dtype)(memory_.items<T>(size), &neutral, {1, 0, 0}, {size, 1, 0});
  }
  T* result = memory_.items<T>(filled_);
  auto* places = placeMemory_.items<Index>(filled_ / kSparse + kStretch);
  while (patched_ > 0) result[places[--patched_]] = neutral;

  const Index cols = terms.cols;
  for (Index row = 0; row < terms.rows; ++row) {
    const auto* flags = mask.row<std::uint8_t>(row);
    for (Index start = 0; start < cols; start += kStretch) {
      // The last stretch steps back to end at the edge, and takes some terms twice.
      const Index first = lesser(start, cols - kStretch);
      if (isAllFalse(flags + first)) continue;
      for (std::uint64_t bits = trueBits(flags + first); bits != 0; bits &= bits - 1) {
        const Index col = first + std::countr_zero(bits);
        result[places[patched_++] = row * cols + col] = terms.row<T>(row)[col];
      }
      if (patched_ > size / kSparse) return false;
    }
  }
  return true;
}

Tile SparseMasker::apply(const Tile& terms, const Tile& mask, std::uint64_t neutral) {
  if (terms.cols < 2 * kStretch || --restingFor_ > 0) return {};
  const bool isSparse =
      withBits(terms.dtype, [&]<class T>(T) { return patch<T>(terms, mask, static_cast<T>(neutral)); });
  restingFor_ = isSparse ? 0 : 32;
  return isSparse ? Tile{memory_.bytes(0), terms.cols, terms.rows, terms.cols, terms.dtype} : Tile{};
}

}  // namespace ndfold

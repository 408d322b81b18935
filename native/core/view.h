#pragma once

#include "core/dtype.h"

namespace ndfold {

// A strided N-d array over memory that someone else owns. `data` is the element at index 0, …, 0.
// Entries past `ndim` are left unset: clearing them would be a large part of a small call.
struct View {
  char* data = nullptr;
  DType dtype = DType::kBool;
  int ndim = 0;
  Index shape[kMaxDims];
  Index strides[kMaxDims];

  // Not defaulted, or `View{}` and std::optional would clear the arrays.
  View() {}  // NOLINT(modernize-use-equals-default)

  static View scalar(void* data, DType dtype);
  static View run(void* data, DType dtype, Index length);

  [[nodiscard]] Index size() const;
  [[nodiscard]] bool hasShapeOf(const View& other) const;
  // One axis of adjacent elements.
  [[nodiscard]] bool isRun() const { return ndim == 1 && (shape[0] <= 1 || strides[0] == 1); }

  template <class T>
  [[nodiscard]] T* as() const {
    return reinterpret_cast<T*>(data);
  }
};

// Points `view` at element `offset` of a buffer of `capacity` elements. This is the one gate
// between outside numbers and memory. Once it returns:
//   - no length is negative, and the product of the lengths other than zero is below 2^53;
//   - every element of the view lies inside the buffer;
//   - an axis that is never stepped along has stride 0, so no product of an index and a stride
//     can overflow.
void bindToBuffer(View& view, void* buffer, Index capacity, Index offset);

// Stretches `view` to the shape of `target` by NumPy's broadcasting rule.
void broadcastTo(View& view, const View& target);

// A bit for each axis.
struct AxisSet {
  std::uint64_t bits = 0;
};

// The bytes from a view's lowest element to the end of its highest.
struct Extent {
  char* begin;
  char* end;
};
Extent extentOf(const View& view);

// Compares extents, so interleaved views count as overlapping.
bool mayOverlap(const View& a, const View& b);

// Whether each index names the same bytes in both views.
bool coincide(const View& a, const View& b);

}  // namespace ndfold

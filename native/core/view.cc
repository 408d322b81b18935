#include "core/view.h"

#include <algorithm>
#include <functional>

namespace ndfold {

View View::scalar(void* data, DType dtype) {
  View view;
  view.data = static_cast<char*>(data);
  view.dtype = dtype;
  return view;
}

View View::run(void* data, DType dtype, Index length) {
  View view = scalar(data, dtype);
  view.ndim = 1;
  view.shape[0] = length;
  view.strides[0] = length > 1 ? 1 : 0;
  return view;
}

Index View::size() const {
  Index size = 1;
  for (int axis = 0; axis < ndim; ++axis) size *= shape[axis];
  return size;
}

bool View::hasShapeOf(const View& other) const {
  return std::equal(shape, shape + ndim, other.shape, other.shape + other.ndim);
}

void bindToBuffer(View& view, void* buffer, Index capacity, Index offset) {
  constexpr Index kMaxSize = Index{1} << 53;
  constexpr const char* kOutside = "an array reaches outside its buffer (detached or shrunk?)";
  Index size = 1;
  bool empty = false;
  for (int axis = 0; axis < view.ndim; ++axis) {
    const Index length = view.shape[axis];
    require(length >= 0, "an array has a negative length");
    empty = empty || length == 0;
    require(!__builtin_mul_overflow(size, greater<Index>(length, 1), &size) && size < kMaxSize,
            "an array's size overflows");
  }
  view.data = static_cast<char*>(buffer);
  if (empty) {
    std::fill_n(view.strides, view.ndim, 0);
    return;
  }
  require(offset >= 0 && offset < capacity, kOutside);
  Index lowest = offset;
  Index highest = offset;
  for (int axis = 0; axis < view.ndim; ++axis) {
    if (view.shape[axis] == 1) view.strides[axis] = 0;
    Index reach = 0;
    require(!__builtin_mul_overflow(view.strides[axis], view.shape[axis] - 1, &reach) && reach >= -lowest &&
                reach < capacity - highest,
            kOutside);
    (reach < 0 ? lowest : highest) += reach;
  }
  view.data += offset * itemSize(view.dtype);
}

void broadcastTo(View& view, const View& target) {
  constexpr const char* kMismatch = "shapes do not broadcast";
  const int added = target.ndim - view.ndim;
  require(added >= 0, kMismatch);
  for (int axis = target.ndim - 1; axis >= 0; --axis) {
    const Index length = axis >= added ? view.shape[axis - added] : 1;
    require(length == 1 || length == target.shape[axis], kMismatch);
    view.strides[axis] = length == 1 ? 0 : view.strides[axis - added];
    view.shape[axis] = target.shape[axis];
  }
  view.ndim = target.ndim;
}

Extent extentOf(const View& view) {
  if (view.size() == 0) return {view.data, view.data};
  const Index bytes = itemSize(view.dtype);
  Extent extent{view.data, view.data + bytes};
  for (int axis = 0; axis < view.ndim; ++axis) {
    const Index reach = view.strides[axis] * (view.shape[axis] - 1) * bytes;
    (reach < 0 ? extent.begin : extent.end) += reach;
  }
  return extent;
}

bool mayOverlap(const View& a, const View& b) {
  const Extent first = extentOf(a);
  const Extent second = extentOf(b);
  const std::less<> before;
  return first.begin != first.end && second.begin != second.end && before(first.begin, second.end) &&
         before(second.begin, first.end);
}

bool coincide(const View& a, const View& b) {
  return a.data == b.data && itemSize(a.dtype) == itemSize(b.dtype) && a.hasShapeOf(b) &&
         std::equal(a.strides, a.strides + a.ndim, b.strides);
}

}  // namespace ndfold

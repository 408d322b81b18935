#include "runtime/walk.h"

namespace ndfold {

AxisList AxisList::of(const View& view, std::uint64_t bits) {
  AxisList list;
  for (int axis = 0; axis < view.ndim; ++axis) {
    if (((bits >> axis) & 1) != 0 && view.shape[axis] != 1) list.push(axis);
  }
  return list;
}

AxisList& AxisList::sortByStride(const View& view) {
  const auto spacing = [&](int axis) {
    return view.strides[axis] == 0 ? kHighest<Index> : magnitude(view.strides[axis]);
  };
  for (int i = 1; i < count_; ++i) {
    const std::uint8_t axis = axes_[i];
    int place = i;
    for (; place > 0 && spacing(axes_[place - 1]) < spacing(axis); --place) axes_[place] = axes_[place - 1];
    axes_[place] = axis;
  }
  return *this;
}

AxisList AxisList::slice(int begin, int end) const {
  AxisList list;
  for (int i = begin; i < end; ++i) list.push(axes_[i]);
  return list;
}

Walk::Walk(const View& view, const AxisList& axes) {
  for (int i = 0; i < axes.count(); ++i) {
    const Dim next{view.shape[axes[i]], view.strides[axes[i]]};
    size_ *= next.length;
    if (ndim_ > 0 && dims_[ndim_ - 1].stride == next.stride * next.length) {
      dims_[ndim_ - 1] = {dims_[ndim_ - 1].length * next.length, next.stride};
    } else {
      dims_[ndim_++] = next;
    }
  }
  if (size_ <= 1) {
    ndim_ = 1;
    dims_[0] = {size_, 0};
  }
}

Index Walk::offsetInDims(Index position) const {
  Index offset = 0;
  for (int i = ndim_ - 1; i > 0; --i) {
    offset += position % dims_[i].length * dims_[i].stride;
    position /= dims_[i].length;
  }
  return offset + position * dims_[0].stride;
}

Box Walk::largestBox(Index position, Index most, Index& span) const {
  if (ndim_ == 1) return {position * dims_[0].stride, position, 0, most};
  int dim = ndim_ - 1;
  Index steps = position;
  while (dim > 0 && steps % dims_[dim].length == 0 && span * dims_[dim].length <= most) {
    steps /= dims_[dim].length;
    span *= dims_[dim--].length;
  }
  return {offsetInDims(position), position, dim,
          lesser(most / span, dims_[dim].length - steps % dims_[dim].length)};
}

Chunks::Chunks(Index size, Index runLength, Index longest) : runLength_(size), length_(size) {
  constexpr Index kShortestRun = 64;
  if (runLength >= kShortestRun) runLength_ = runLength;
  if (size == 0) count_ = 0;
  if (runLength_ == size && size <= longest) return;
  // Even lengths, rounded up to whole cache lines where they can be.
  const Index even = ceilDiv(runLength_, ceilDiv(runLength_, longest));
  length_ = lesser(lesser(longest, runLength_), ceilDiv(even, 64) * 64);
  perRun_ = ceilDiv(runLength_, length_);
  count_ = size / runLength_ * perRun_;
}

}  // namespace ndfold

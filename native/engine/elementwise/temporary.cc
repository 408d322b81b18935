#include "engine/elementwise/temporary.h"

#include "engine/elementwise/map.h"
#include "runtime/walk.h"

namespace ndfold {

View Temporary::allocateLike(const View& view) {
  const AxisList axes = AxisList::of(view).sortByStride(view);
  View packed = view;
  Index size = 1;
  for (int i = axes.count() - 1; i >= 0; --i) {
    if (view.strides[axes[i]] == 0) continue;
    packed.strides[axes[i]] = size;
    size *= view.shape[axes[i]];
  }
  packed.data = memory_.bytes(size * itemSize(view.dtype));
  return packed;
}

void Temporary::separate(View& input, const View& out) {
  if (!mayOverlap(input, out)) return;
  View distinct = input;
  for (int axis = 0; axis < input.ndim; ++axis) {
    if (input.strides[axis] == 0) distinct.shape[axis] = 1;
  }
  const View snapshot = allocateLike(distinct);
  copy(snapshot, distinct);
  input.data = snapshot.data;
  for (int axis = 0; axis < input.ndim; ++axis) input.strides[axis] = snapshot.strides[axis];
}

void Temporary::prepareInput(View& input, const View& out) {
  broadcastTo(input, out);
  if (!coincide(input, out) || input.dtype != out.dtype) separate(input, out);
}

}  // namespace ndfold

#include "engine/indexing/sequential.h"

#include "engine/elementwise/short_map.h"
#include "engine/indexing/indices.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"

namespace ndfold {
namespace {

// Calls update(target's element, value) with their addresses.
template <class Update>
bool forEachTarget(const View& target, const View& indices, const View& values, const Update& update) {
  const auto positions = indicesOf(indices);
  const Index length = target.shape[0];
  const Index targetStep = target.strides[0] * itemSize(target.dtype);
  const Index valueStep = values.strides[0] * itemSize(values.dtype);
  char* const targets = target.data;
  char* const sources = values.data;
  bool inRange = true;
  forEachInterruptibly(std::ssize(positions), [&](Index i) __attribute__((always_inline)) {
    Index index = readOnce(positions[i]);
    index += index < 0 ? length : 0;
    if (index >= 0 && index < length) update(targets + index * targetStep, sources + i * valueStep);
    else inRange = false;
  });
  return inRange;
}

}  // namespace

bool scatter(MapOp op, DType work, const View& target, const View& indices, const View& values) {
  require(target.ndim == 1 && values.hasShapeOf(indices), "the arrays do not match");
  const bool isUncast = target.dtype == values.dtype && (op == MapOp::copy || work == values.dtype);
  if (isUncast && op == MapOp::copy) {
    return withBits(target.dtype, [&]<class T>(T) {
      return forEachTarget(target, indices, values,
                           [](char* to, const char* from) { __builtin_memcpy(to, from, sizeof(T)); });
    });
  }
  if (isUncast && op == MapOp::add && work != DType::kBool) {
    return withType(work, [&]<class T>(T) {
      using S = Signless<T>;
      return forEachTarget(target, indices, values, [](char* to, const char* from) {
        *reinterpret_cast<S*>(to) += *reinterpret_cast<const S*>(from);
      });
    });
  }
  const MapKernel kernel = kernels().map(op, work, work);
  require(kernel.run != nullptr && kernel.arity <= 2, "the operation is not defined for this dtype");
  const bool runsAsItIs =
      isUncast && kernel.result == work && kernel.inputs[0] == work && kernel.inputs[1] == work;
  return forEachTarget(target, indices, values, [&](char* to, char* from) {
    const MapInput inputs[] = {{to}, {from}};
    if (runsAsItIs) return kernel.run(to, inputs, 1);
    ShortRun runs[] = {{to, target.dtype, 1, 1}, {to, target.dtype, 1, 1}, {from, values.dtype, 1, 1}};
    mapShort(op, work, work, std::span(runs, kernel.arity + 1));
  });
}

void accumulateRows(MapOp op, bool swaps, const View& rows) {
  require(rows.ndim == 2, "expected a matrix");
  const Index width = rows.shape[1];
  if (rows.size() == 0 || rows.shape[0] == 1) return;
  require(rows.strides[0] == width && (width == 1 || rows.strides[1] == 1), "the matrix must be packed");
  const MapKernel kernel = kernels().map(op, rows.dtype, rows.dtype);
  require(kernel.run != nullptr && kernel.arity == 2 && kernel.result == rows.dtype &&
              kernel.inputs[0] == rows.dtype && kernel.inputs[1] == rows.dtype,
          "the operation is not defined for this dtype");
  const Index bytes = width * itemSize(rows.dtype);
  forEachInterruptibly(rows.shape[0] - 1, [&](Index row) {
    char* earlier = rows.data + row * bytes;
    const MapInput inputs[] = {{earlier + (swaps ? bytes : 0)}, {earlier + (swaps ? 0 : bytes)}};
    kernel.run(earlier + bytes, inputs, width);
  });
}

}  // namespace ndfold

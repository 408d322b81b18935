#include "engine/short_map.h"

#include <algorithm>
#include <cstring>
#include <functional>

#include "core/wrap_flag.h"
#include "runtime/cpu.h"

namespace ndfold {
namespace {

// Casts go through blocks of this many elements.
constexpr Index kBlock = 512;

bool overlapsInPart(const ShortRun& out, const ShortRun& input, Index count) {
  const Index outBytes = itemSize(out.dtype);
  const Index inputBytes = itemSize(input.dtype);
  // A value that repeats is copied before anything is written.
  if (input.repeats || (out.data == input.data && outBytes == inputBytes)) return false;
  const std::less<> before;
  return before(out.data, input.data + count * inputBytes) && before(input.data, out.data + count * outBytes);
}

void cast(const KernelSet& set, void* to, DType toType, const void* from, DType fromType, Index count) {
  const MapInput input{from};
  if (toType == fromType) std::memmove(to, from, count * itemSize(toType));
  else set.cast(fromType, toType)(to, &input, count);
}

void spread(const KernelSet& set, char* to, DType dtype, const ShortRun& lone, Index count) {
  withBits(dtype, [&]<class T>(T value) {
    if (dtype == lone.dtype) std::memcpy(&value, lone.data, sizeof value);
    else cast(set, &value, dtype, lone.data, lone.dtype, 1);
    if (count <= 16) std::fill_n(reinterpret_cast<T*>(to), count, value);
    else set.fill(to, value * (~std::uint64_t{0} / kHighest<T>), count * Index{sizeof value});
  });
}

}  // namespace

ShortOutcome mapShort(MapOp op, DType work, DType secondWork, std::span<const ShortRun> runs, Index count) {
  const ShortRun& out = runs[0];
  const auto inputs = runs.subspan(1);
  require(!out.repeats || count <= 1, "the output repeats");
  for (const ShortRun& input : inputs) {
    if (overlapsInPart(out, input, count)) return ShortOutcome::kOverlaps;
  }
  const KernelSet& set = kernels();
  if (op == MapOp::copy) {
    require(inputs.size() == 1, "wrong number of inputs");
    if (inputs[0].repeats) spread(set, out.data, out.dtype, inputs[0], count);
    else cast(set, out.data, out.dtype, inputs[0].data, inputs[0].dtype, count);
    return ShortOutcome::kDone;
  }

  const MapKernel kernel = set.map(op, work, secondWork);
  require(kernel.run != nullptr, "the operation is not defined for this dtype");
  require(std::ssize(inputs) == kernel.arity, "wrong number of inputs");
  alignas(64) char blocks[4][8 * kBlock];
  MapInput in[3];
  bool casts = kernel.result != out.dtype;
  for (int k = 0; k < kernel.arity; ++k) {
    const DType dtype = kernel.inputs[k];
    in[k] = {inputs[k].repeats ? blocks[k] : inputs[k].data, inputs[k].repeats};
    if (inputs[k].repeats)
      spread(set, blocks[k], dtype, inputs[k], lesser(count, kRepeatedBytes / itemSize(dtype)));
    else casts = casts || inputs[k].dtype != dtype;
  }
  if (!casts) kernel.run(out.data, in, count);
  for (Index start = 0; casts && start < count; start += kBlock) {
    const Index length = lesser(kBlock, count - start);
    for (int k = 0; k < kernel.arity; ++k) {
      if (inputs[k].repeats) continue;
      in[k].data = inputs[k].data + start * itemSize(inputs[k].dtype);
      if (inputs[k].dtype == kernel.inputs[k]) continue;
      cast(set, blocks[k], kernel.inputs[k], in[k].data, inputs[k].dtype, length);
      in[k].data = blocks[k];
    }
    char* target = out.data + start * itemSize(out.dtype);
    kernel.run(kernel.result == out.dtype ? target : blocks[3], in, length);
    if (kernel.result != out.dtype) cast(set, target, out.dtype, blocks[3], kernel.result, length);
  }
  return raisesWrapFlag(op) && takeWrapFlag() ? ShortOutcome::kWrapped : ShortOutcome::kDone;
}

}  // namespace ndfold

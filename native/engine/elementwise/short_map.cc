#include "engine/elementwise/short_map.h"

#include <algorithm>
#include <cstring>
#include <functional>
#include <utility>

#include "core/wrap_flag.h"
#include "drivers/axis.h"
#include "engine/indexing/indices.h"
#include "engine/indexing/splice.h"
#include "engine/ordering/order.h"
#include "runtime/cpu.h"
#include "runtime/tiles.h"

namespace ndfold {
namespace {

// Casts go through blocks of this many elements.
constexpr Index kBlock = 512;
constexpr Index kLongestBroadcast = 2048;

bool overlapsInPart(const ShortRun& out, const ShortRun& input, Index count) {
  const Index outBytes = itemSize(out.dtype);
  const Index inputBytes = itemSize(input.dtype);
  // A value that repeats is copied before anything is written.
  if (input.repeats() || (out.data == input.data && outBytes == inputBytes && input.length == count))
    return false;
  const std::less<> before;
  return before(out.data, input.data + input.bytes()) && before(input.data, out.data + count * outBytes);
}

void cast(const KernelSet& set, void* to, DType toType, const void* from, DType fromType, Index count) {
  const MapInput input{from};
  if (toType == fromType) std::memmove(to, from, count * itemSize(toType));
  else set.cast(fromType, toType)(to, &input, count);
}

void spread(const KernelSet& set, char* to, DType dtype, const ShortRun& lone, Index count) {
  set.fill(to, repeatedBits(lone.data, lone.dtype, dtype), count * itemSize(dtype));
}

// Writes out the first `count` elements of a broadcast row or column.
void expand(char* into, const ShortRun& run, Index count) {
  withBits(run.dtype, [&]<class T>(T) {
    T* to = reinterpret_cast<T*>(into);
    const T* from = reinterpret_cast<const T*>(run.data);
    const Index period = lesser(count, run.length * run.stretch);
    if (run.stretch == 1) std::copy_n(from, period, to);
    for (Index at = 0; run.stretch > 1 && at < period; at += run.stretch)
      std::fill_n(to + at, lesser(run.stretch, period - at), *from++);
    for (Index done = period; done < count; done *= 2) std::copy_n(to, lesser(done, count - done), to + done);
  });
}

// Each value is written before its flag is looked at, which costs less than a mispredicted branch.
template <class T>
Index keepFlagged(T* to, const T* values, const std::uint8_t* flags, Index count, Index room) {
  Index kept = 0;
  for (Index at = 0; at < count && kept < room;) {
    const Index end = lesser(count, at + room - kept);
#pragma GCC unroll 4
    for (; at < end; ++at) {
      to[kept] = values[at];
      kept += flags[at] != 0 ? 1 : 0;
    }
  }
  return kept;
}

template <class T>
Index gather(T* to, const T* values, Index length, const Index* positions, Index count) {
#pragma GCC unroll 4
  for (Index i = 0; i < count; ++i) {
    Index position = readOnce(positions[i]);
    if (static_cast<std::uint64_t>(position) >= static_cast<std::uint64_t>(length)) [[unlikely]] {
      if (position >= 0 || position < -length) return -1;
      position += length;
    }
    to[i] = values[position];
  }
  return count;
}

}  // namespace

Index moveShort(ShortMove move, std::span<const ShortRun> runs) {
  const ShortRun& out = runs[0];
  if (move == ShortMove::kJoin) {
    Index filled = 0;
    for (const ShortRun& part : runs.subspan(1)) {
      require(part.length <= out.length - filled, "the parts do not fit");
      cast(kernels(), out.data + filled * itemSize(out.dtype), out.dtype, part.data, part.dtype, part.length);
      filled += part.length;
    }
    return filled;
  }
  const bool isUnary = move >= ShortMove::kSort;
  require(runs.size() == (isUnary ? 2 : 3) && runs[1].dtype == out.dtype, "the arrays do not match");
  const ShortRun& values = runs[1];
  if (move == ShortMove::kPart) {
    require(values.stretch <= values.length && values.length <= out.length, "the parts do not fit");
    copyWithGap({out.data, out.data + out.bytes()}, values.data, values.stretch * itemSize(out.dtype),
                out.bytes() - values.bytes());
    return values.length;
  }
  if (isUnary) {
    require(values.length == out.length, "the arrays do not match");
    if (out.length > kLongestShortSort) return -1;
    sortShort(out.data, values.data, out.dtype, out.length, move == ShortMove::kSortDescending);
    return out.length;
  }
  const ShortRun& chosen = runs[2];
  return withBits(out.dtype, [&]<class T>(T) {
    T* to = reinterpret_cast<T*>(out.data);
    const T* from = reinterpret_cast<const T*>(values.data);
    if (move == ShortMove::kTake) {
      require(chosen.dtype == DType::kInt64 && chosen.length == out.length, "the positions do not match");
      return gather(to, from, values.length, reinterpret_cast<const Index*>(chosen.data), out.length);
    }
    require(chosen.dtype == DType::kBool && chosen.length == values.length, "the mask does not match");
    return keepFlagged(to, from, reinterpret_cast<const std::uint8_t*>(chosen.data), values.length,
                       out.length);
  });
}

ShortOutcome foldShort(ReduceOp op, DType work, std::span<const ShortRun> runs) {
  require(runs.size() == 2 && runs[0].length == 1, "the arrays do not match");
  const ShortRun& values = runs[1];
  std::uint64_t bits = 0;
  if (values.length == 0 || !reduceRun(op, work, values.data, values.dtype, values.length, &bits))
    return ShortOutcome::kDeclined;
  if (runs[0].dtype == work && itemSize(work) == 8) std::memcpy(runs[0].data, &bits, sizeof bits);
  else castElement(runs[0].data, runs[0].dtype, &bits, work);
  return ShortOutcome::kDone;
}

ShortOutcome mapShort(MapOp op, DType work, DType secondWork, std::span<ShortRun> runs) {
  const ShortRun& out = runs[0];
  const Index count = out.length;
  const auto inputs = runs.subspan(1);
  alignas(64) char expanded[8 * kLongestBroadcast];
  bool isExpanded = false;
  for (ShortRun& input : inputs) {
    if (overlapsInPart(out, input, count)) return ShortOutcome::kDeclined;
    if (input.repeats() || input.length == count) continue;
    if (std::exchange(isExpanded, true) || count > kLongestBroadcast) return ShortOutcome::kDeclined;
    require(input.length > 0 && input.stretch > 0 && input.length < count && input.stretch < count,
            "shapes do not match");
    expand(expanded, input, count);
    input = {expanded, input.dtype, count, 1};
  }
  const KernelSet& set = kernels();
  if (op == MapOp::copy) {
    require(inputs.size() == 1, "wrong number of inputs");
    if (inputs[0].repeats()) spread(set, out.data, out.dtype, inputs[0], count);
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
    in[k] = {inputs[k].repeats() ? blocks[k] : inputs[k].data, inputs[k].repeats()};
    if (inputs[k].repeats())
      spread(set, blocks[k], dtype, inputs[k], lesser(count, kRepeatedBytes / itemSize(dtype)));
    else casts = casts || inputs[k].dtype != dtype;
  }
  if (!casts) kernel.run(out.data, in, count);
  for (Index start = 0; casts && start < count; start += kBlock) {
    const Index length = lesser(kBlock, count - start);
    for (int k = 0; k < kernel.arity; ++k) {
      if (inputs[k].repeats()) continue;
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

#include <algorithm>
#include <vector>

#include "engine/ordering/order.h"
#include "runtime/cpu.h"
#include "runtime/thread_pool.h"
#include "runtime/tiles.h"

namespace ndfold {
namespace {

// Turns flat positions into one row of indices for each axis, from the last axis to the first.
void unravel(Index* rows, Index pitch, Index* positions, Index count, const View& values, int ndim) {
  for (int axis = ndim - 1; axis > 0; --axis) {
    const Index length = values.shape[axis];
    const double inverse = 1.0 / static_cast<double>(length);
    for (Index i = 0; i < count; ++i) {
      // Far quicker than a division, and off by at most one below 2^51.
      const auto quotient = static_cast<Index>(static_cast<double>(positions[i]) * inverse);
      const Index rest = positions[i] - quotient * length;
      const Index correction = (rest >= length ? 1 : 0) - (rest < 0 ? 1 : 0);
      rows[axis * pitch + i] = rest - correction * length;
      positions[i] = quotient + correction;
    }
  }
  std::copy_n(positions, count, rows);
}

}  // namespace

void nonzero(const View& out, const View& values) {
  constexpr const char* kChanged = "the array changed while it was being read";
  require(out.dtype == DType::kInt64 && out.ndim == 2 && (out.shape[0] == 1 || out.shape[0] == values.ndim) &&
              (out.shape[1] <= 1 || out.strides[1] == 1),
          "the output's shape does not match");
  const Index total = out.shape[1];
  if (out.size() == 0) return;
  if (values.dtype == DType::kBool && values.isRun() && values.shape[0] <= kTileSize) {
    Index positions[kTileSize];
    require(kernels().listTrue(positions, values.as<std::uint8_t>(), 0, values.shape[0]) == total, kChanged);
    std::copy_n(positions, total, out.as<Index>());
    return;
  }
  const Matrix source(values, {}, AxisList::of(values));
  const Chunks chunks(source.cols, kTileSize);
  const int threads = threadsFor(values.size() + 16 * total, itemSize(values.dtype));
  const auto parts = lesser<Index>(chunks.count(), threads == 1 ? 1 : Index{4} * threads);
  const auto forEachTile = [&](Index part, const auto& visit) {
    TileReader reader(source);
    for (Index chunk = chunks.count() * part / parts; chunk < chunks.count() * (part + 1) / parts; ++chunk) {
      visit(reader.read({{0, 1}, chunks[chunk]}, DType::kBool), chunks[chunk]);
    }
  };

  // Each part needs to know how many come before it.
  std::vector<Index> starts(parts + 1, 0);
  const ReduceKernel counter = kernels().reduce(ReduceOp::countNonzero, DType::kBool, DType::kInt64);
  parallelRanges(parts - 1, threads, [&](Index begin, Index end) {
    for (Index part = begin; part < end; ++part) {
      Index count = 0;
      forEachTile(part, [&](const Tile& flags, Range) { counter.lanes(&count, flags, 0); });
      starts[part + 1] = count;
    }
  });
  for (Index part = 1; part < parts; ++part) starts[part] += starts[part - 1];
  require(parts > 0 && starts[parts - 1] <= total, kChanged);
  starts[parts] = total;

  parallelTasks(parts, threads, [&](Index part) {
    Scratch memory;
    auto* positions = memory.items<Index>(chunks.longest());
    Index next = starts[part];
    forEachTile(part, [&](const Tile& flags, Range range) {
      const bool isDirect = out.shape[0] == 1 && range.count <= starts[part + 1] - next;
      const Index found = kernels().listTrue(isDirect ? out.as<Index>() + next : positions,
                                             flags.row<std::uint8_t>(0), range.start, range.count);
      require(found <= starts[part + 1] - next, kChanged);
      if (!isDirect)
        unravel(out.as<Index>() + next, out.strides[0], positions, found, values,
                static_cast<int>(out.shape[0]));
      next += found;
    });
    require(next == starts[part + 1], kChanged);
  });
}

}  // namespace ndfold

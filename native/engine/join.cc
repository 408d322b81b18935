#include "engine/join.h"

#include <vector>

#include "engine/indices.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"
#include "runtime/tiles.h"

namespace ndfold {

void joinRows(const View& out, int axis, std::span<const View> parts) {
  Index length = 0;
  for (const View& part : parts) {
    requireShapeAlong(part, out, axis, axis < part.ndim ? part.shape[axis] : 0);
    require(part.dtype == out.dtype, "dtypes do not match");
    length += part.shape[axis];
  }
  require(!parts.empty() && length == out.shape[axis], "shapes do not match");
  if (out.size() == 0) return;
  const std::uint64_t rowBits = (std::uint64_t{1} << axis) - 1;
  const Matrix target(out, AxisList::of(out, rowBits), AxisList::of(out, ~rowBits));
  const Index width = target.cols.size();
  require(target.rows.ndim() == 1 && target.cols.ndim() == 1 && (width == 1 || target.cols.run().stride == 1),
          "the output is not made of rows");
  std::vector<Matrix> sources;
  sources.reserve(parts.size());
  for (const View& part : parts) {
    if (part.size() > 0)
      sources.emplace_back(part, AxisList::of(part, rowBits), AxisList::of(part, ~rowBits));
  }

  const Index bytes = itemSize(out.dtype);
  const Index pitch = target.rows.run().stride;
  const Chunks chunks(target.rows, greater<Index>(1, kTileSize * 8 / bytes / width));
  parallelRanges(chunks.count(), threadsFor(out.size(), 2 * bytes), [&](Index begin, Index end) {
    for (Index chunk = begin; chunk < end; ++chunk) {
      checkInterrupt();
      const Range rows = chunks[chunk];
      char* place = out.data + rows.start * pitch * bytes;
      for (const Matrix& source : sources) {
        const Index cols = source.cols.size();
        source.gather({place, pitch, rows.count, cols, out.dtype}, {rows, {0, cols}});
        place += cols * bytes;
      }
    }
  });
}

}  // namespace ndfold

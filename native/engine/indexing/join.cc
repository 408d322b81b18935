#include "engine/indexing/join.h"

#include <vector>

#include "engine/indexing/indices.h"
#include "runtime/cpu.h"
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
  const bool streams = pitch == width && width * bytes <= StreamWriter::kLargestPiece && shouldStream(out);
  // Single columns that make up whole rows are laid end to end in the cache, and interleaved by vectors.
  // Elements of eight bytes fill the memory bus without that, unless they are streamed.
  const bool interleaves = (bytes < 8 || streams) && pitch == width && width == std::ssize(sources);
  const Chunks chunks(target.rows, greater<Index>(1, (streams ? StreamWriter::kLargestPiece : kTileSize * 8) /
                                                         bytes / width));
  parallelRanges(chunks.count(), threadsFor(out.size(), 2 * bytes), [&](Index begin, Index end) {
    Scratch memory;
    StreamWriter stream;
    for (Index chunk = begin; chunk < end; ++chunk) {
      checkInterrupt();
      const Range rows = chunks[chunk];
      char* place = out.data + rows.start * pitch * bytes;
      if (streams) place = stream.open(place);
      char* next = interleaves ? memory.bytes(width * rows.count * bytes) : place;
      for (const Matrix& source : sources) {
        const Index cols = source.cols.size();
        source.gather({next, interleaves ? 1 : pitch, rows.count, cols, out.dtype}, {rows, {0, cols}});
        next += (interleaves ? rows.count : cols) * bytes;
      }
      if (interleaves)
        kernels().copy(out.dtype)(place, memory.bytes(0), {rows.count, width, 1}, {width, 1, rows.count});
      if (streams) stream.commit(rows.count * width * bytes, nullptr);
    }
  });
}

}  // namespace ndfold

#include "engine/numeric/products.h"

#include <algorithm>
#include <cstring>

#include "runtime/cpu.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"
#include "runtime/tiles.h"

namespace ndfold {
namespace {

DType workOf(const View& out) {
  if (!isFloat(out.dtype)) return out.dtype == DType::kInt64 ? out.dtype : DType::kUint64;
  return out.dtype == DType::kFloat64 ? out.dtype : DType::kFloat32;
}

// Adds up `count` partial results of `size` elements as a balanced tree, into the first.
void addPartials(char* partials, Index count, Index size, DType work) {
  const MapFn add = kernels().map(MapOp::add, work, work).run;
  const Index bytes = size * itemSize(work);
  for (; count > 1; count -= count / 2) {
    const MapInput halves[] = {{partials}, {partials + (count - count / 2) * bytes}};
    add(partials, halves, count / 2 * size);
  }
}

Matrix matrixOf(const View& view) { return {view, AxisList::of(view, 1), AxisList::of(view, 2)}; }

class Multiplication {
 public:
  Multiplication(const View& out, const View& a, const View& b)
      : out_(matrixOf(out)), a_(matrixOf(a)), b_(matrixOf(b)), work_(workOf(out)) {}

  void run() const {
    const Index rows = out_.rows.size();
    const Index cols = out_.cols.size();
    const Index depth = a_.cols.size();
    const int threads = threadsFor(rows * cols, 1 + depth * (rows == 1 ? bytes_ : 1));
    // A small result cannot be shared out, so its terms are, by a rule that ignores the threads.
    const Index slices = rows * cols <= 4096 ? std::clamp<Index>(depth / (8 * kDepth), 1, 64) : 1;
    const Chunks colChunks(cols, cols, slices > 1 ? cols : rows == 1 ? kTileSize : 1024 / bytes_);
    const Index shares = ceilDiv(threads == 1 ? 1 : 2 * threads, colChunks.count());
    const Chunks rowChunks(
        rows, rows, slices > 1 ? rows : kBlockRows * lesser<Index>(43, ceilDiv(rows, shares * kBlockRows)));
    parallelRanges(
        rowChunks.count() * colChunks.count(), slices > 1 ? 1 : threads, [&](Index begin, Index end) {
          Scratch memory;
          TileWriter writer(out_);
          for (Index task = begin; task < end; ++task) {
            const Region region{rowChunks[task / colChunks.count()], colChunks[task % colChunks.count()]};
            const Index pitch = ceilDiv(region.cols.count, kernel_.blockCols) * kernel_.blockCols;
            const Index size = pitch * (rows == 1 ? 1 : ceilDiv(region.rows.count, kBlockRows) * kBlockRows);
            char* sums = memory.bytes(slices * size * bytes_);
            parallelTasks(slices, threads, [&](Index slice) {
              char* mine = sums + slice * size * bytes_;
              std::memset(mine, 0, size * bytes_);
              const Index first = depth * slice / slices;
              const Range terms{first, depth * (slice + 1) / slices - first};
              if (rows == 1) addWeightedRows(mine, region.cols, terms);
              else addBlocks(mine, pitch, region, terms);
            });
            addPartials(sums, slices, size, work_);
            writer.commit(region, {sums, pitch, region.rows.count, region.cols.count, work_});
          }
        });
  }

 private:
  // Terms at a time: a packed strip of them stays in the level 1 cache.
  static constexpr Index kDepth = 256;

  void addWeightedRows(char* sums, Range cols, Range terms) const {
    TileReader weights(a_);
    TileReader rows(b_);
    // Few enough that the hardware follows each row as a stream.
    const Index step = b_.cols.size() > 64 ? 16 : kDepth;
    for (Index start = terms.start; start < terms.end(); start += step) {
      const Range some{start, lesser(step, terms.end() - start)};
      kernel_.addWeighted(sums, weights.read({{0, 1}, some}, work_).data, rows.read({some, cols}, work_));
    }
  }

  void addBlocks(char* sums, Index pitch, Region region, Range terms) const {
    TileReader left(a_);
    TileReader right(b_);
    Scratch memory;
    const Index width = kernel_.blockCols;
    char* packed = memory.bytes(pitch * kDepth * bytes_);
    const CopyFn copy = kernels().copy(work_);
    for (Index start = terms.start; start < terms.end(); start += kDepth) {
      const Range some{start, lesser(kDepth, terms.end() - start)};
      const Tile b = right.read({some, region.cols}, work_);
      for (Index col = 0; col < b.cols; col += width) {
        char* strip = packed + col * some.count * bytes_;
        if (b.cols - col < width) std::memset(strip, 0, width * some.count * bytes_);
        copy(strip, b.data + col * bytes_, {some.count, width, b.pitch}, {lesser(width, b.cols - col), 1, 1});
      }
      const Tile a = left.read({region.rows, some}, work_);
      for (Index row = 0; row < a.rows; row += kBlockRows) {
        const Tile rows{a.data + row * a.pitch * bytes_, a.pitch, lesser(kBlockRows, a.rows - row), a.cols,
                        work_};
        for (Index col = 0; col < b.cols; col += width)
          kernel_.addBlock(sums + (row * pitch + col) * bytes_, pitch, rows,
                           packed + col * some.count * bytes_);
      }
    }
  }

  Matrix out_;
  Matrix a_;
  Matrix b_;
  DType work_;
  Index bytes_ = itemSize(work_);
  ProductKernel kernel_ = kernels().products(work_);
};

}  // namespace

void vecdot(const View& out, const View& a, const View& b) {
  require(a.hasShapeOf(b) && a.ndim == out.ndim + 1 && std::equal(out.shape, out.shape + out.ndim, a.shape) &&
              a.shape[out.ndim] > 0,
          "shapes do not match");
  if (out.size() == 0) return;
  const AxisList keptAxes = AxisList::of(out);
  const AxisList laneAxes = AxisList::of(a, std::uint64_t{1} << out.ndim);
  const Matrix first(a, keptAxes, laneAxes);
  const Matrix second(b, keptAxes, laneAxes);
  const Matrix target(out, {}, keptAxes);
  const DType work = workOf(out);
  const ProductKernel kernel = kernels().products(work);
  const Index length = a.shape[out.ndim];
  const Index longest = 2 * kTileSize;
  const Index blocks = ceilDiv(length, longest);
  // Tiles that are the arrays' own memory need not fit the cache.
  const bool isDirect = first.isTiled() && second.isTiled() && a.dtype == work && b.dtype == work;
  const Chunks batches(first.rows,
                       greater<Index>(1, (isDirect && blocks == 1 ? 8 * longest : longest) / length));
  const int threads = threadsFor(a.size(), 2 * itemSize(work));
  const bool sharesLanes = batches.count() < threads;
  parallelRanges(batches.count(), sharesLanes ? 1 : threads, [&](Index begin, Index end) {
    Scratch memory;
    TileWriter writer(target);
    for (Index batch = begin; batch < end; ++batch) {
      const Range lanes = batches[batch];
      char* sums = memory.bytes(blocks * lanes.count * itemSize(work));
      parallelRanges(blocks, sharesLanes ? threads : 1, [&](Index from, Index to) {
        TileReader readers[] = {TileReader(first), TileReader(second)};
        for (Index block = from; block < to; ++block) {
          const Region region{lanes, {block * longest, lesser(longest, length - block * longest)}};
          kernel.dots(sums + block * lanes.count * itemSize(work), readers[0].read(region, work),
                      readers[1].read(region, work));
        }
      });
      addPartials(sums, blocks, lanes.count, work);
      writer.commit({{0, 1}, lanes}, {sums, lanes.count, 1, lanes.count, work});
    }
  });
}

void matmul(const View& out, const View& a, const View& b) {
  require(out.ndim == 2 && a.ndim == 2 && b.ndim == 2 && a.shape[0] == out.shape[0] &&
              b.shape[1] == out.shape[1] && a.shape[1] == b.shape[0],
          "shapes do not match");
  if (out.size() > 0) Multiplication(out, a, b).run();
}

}  // namespace ndfold

#include "drivers/lanes.h"

#include "runtime/cpu.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// A long lane is converted a piece at a time, so that no second copy of it is needed.
template <class Work>
void forEachPiece(const Tile& tile, Range lanes, int threads, const Work& work) {
  const Chunks pieces(tile.cols, tile.cols, greater<Index>(256, 4 * kTileSize / lanes.count));
  parallelRanges(pieces.count(), threads, [&](Index begin, Index end) {
    Scratch scratch;
    for (Index i = begin; i < end; ++i) {
      checkInterrupt();
      const Range piece = pieces[i];
      work(Tile{tile.data + piece.start * itemSize(tile.dtype), tile.pitch, tile.rows, piece.count,
                tile.dtype},
           Region{lanes, piece}, scratch);
    }
  });
}

Tile load(const Matrix& source, Range lanes, DType dtype, Scratch& memory, int threads) {
  const Index length = source.cols.size();
  const Tile own = length == 0 ? Tile{} : source.inPlace({lanes, {0, length}});
  if (own.data != nullptr && own.dtype == dtype) return own;
  const Tile tile = denseTile(memory, lanes.count, length, dtype);
  if (length == 0) return tile;
  forEachPiece(tile, lanes, threads, [&](const Tile& piece, Region region, Scratch& scratch) {
    if (source.dtype == dtype) return source.gather(piece, region);
    Tile stored = source.inPlace(region);
    if (stored.data == nullptr)
      source.gather(stored = denseTile(scratch, piece.rows, piece.cols, source.dtype), region);
    mapTiles(kernels().cast(source.dtype, dtype), piece, {&stored});
  });
  return tile;
}

void store(const Matrix& target, Range lanes, const Tile& tile, int threads) {
  forEachPiece(tile, lanes, threads, [&](const Tile& piece, Region region, Scratch& /*scratch*/) {
    TileWriter(target).commit(region, piece);
  });
}

}  // namespace

std::uint64_t axisBit(Index axis, const View& values) {
  require(axis >= 0 && axis < values.ndim, "the axis is out of range");
  return std::uint64_t{1} << axis;
}

void forEachLane(LaneCall call, const std::function<void(const Lane&)>& work) {
  const View& values = call.values;
  require(call.out.ndim >= values.ndim, "the output's shape does not match");
  std::uint64_t kept = 0;
  for (int axis = 0; axis < values.ndim; ++axis) {
    if (((call.axes >> axis) & 1) != 0) continue;
    require(call.out.shape[axis] == values.shape[axis], "the output's shape does not match");
    kept |= std::uint64_t{1} << axis;
  }
  if (call.out.size() == 0) return;
  // Planning would be a tenth of a short call.
  if (kept == 0 && !call.mask && !call.second && values.isRun() && values.dtype == call.input &&
      call.out.isRun() && call.out.dtype == call.result)
    return work({values.data, nullptr, call.out.data, values.shape[0],
                 threadsFor(values.shape[0] + 1, call.costEach)});
  if (call.mask) broadcastTo(*call.mask, values);
  if (call.second) broadcastTo(*call.second, values);
  const AxisList keptAxes = AxisList::of(values, kept).sortByStride(values);
  const AxisList laneAxes = AxisList::of(values, ~kept).sortByStride(values);
  const Matrix source(values, keptAxes, laneAxes);
  const Matrix mask(call.mask ? *call.mask : values, keptAxes, laneAxes);
  const Matrix second(call.second ? *call.second : values, keptAxes, laneAxes);
  const Matrix target(call.out, keptAxes, AxisList::of(call.out, ~kept));

  const Index lanes = source.rows.size();
  const Index length = source.cols.size();
  const Index outLength = target.cols.size();
  const int threads = threadsFor(lanes * (length + 1), call.costEach);
  // Lanes that share cache lines are fetched together.
  const Index together =
      source.rows.spacing() < source.cols.spacing() ? lesser<Index>(8, ceilDiv(lanes, threads)) : 1;
  const Chunks batches(lanes, lanes, greater(together, 2 * kTileSize / greater(length, outLength)));
  const bool sharesLanes = batches.count() < threads;
  const int threadsEach = sharesLanes ? threads : 1;
  parallelRanges(batches.count(), sharesLanes ? 1 : threads, [&](Index begin, Index end) {
    Scratch memory[4];
    for (Index batch = begin; batch < end; ++batch) {
      checkInterrupt();
      const Range rows = batches[batch];
      const Tile in = load(source, rows, call.input, memory[0], threadsEach);
      const Tile flags = call.mask ? load(mask, rows, DType::kBool, memory[1], threadsEach) : Tile{};
      const Tile paired = call.second ? load(second, rows, DType::kFloat64, memory[3], threadsEach) : Tile{};
      const Tile own = target.inPlace({rows, {0, outLength}});
      const bool isDirect = own.data != nullptr && own.dtype == call.result;
      const Tile out = isDirect ? own : denseTile(memory[2], rows.count, outLength, call.result);
      for (Index row = 0; row < rows.count; ++row) {
        work({in.data + row * in.pitch * itemSize(in.dtype),
              call.mask ? flags.row<std::uint8_t>(row) : nullptr,
              out.data + row * out.pitch * itemSize(out.dtype), length, threadsEach,
              call.second ? paired.row<double>(row) : nullptr});
      }
      if (!isDirect) store(target, rows, out, threadsEach);
    }
  });
}

}  // namespace ndfold

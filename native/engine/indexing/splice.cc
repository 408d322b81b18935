#include "engine/indexing/splice.h"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <optional>

#include "engine/elementwise/temporary.h"
#include "engine/indexing/indices.h"
#include "engine/indexing/splice_plan.h"
#include "engine/ordering/stable_order.h"
#include "runtime/box_copy.h"
#include "runtime/cpu.h"
#include "runtime/stream_writer.h"
#include "runtime/tiles.h"

namespace ndfold {
namespace {

// `listRuns(places, runs)` writes the runs that cover those places and returns the end of them.
template <class ListRuns>
class RunCopier {
 public:
  // `flattened`, if not null, stands in for the array, and is gathered a piece at a time:
  // straight into the target if `direct`, which suits long runs.
  RunCopier(DType dtype, const Matrix* flattened, bool direct, bool streams, Index mostRuns,
            const ListRuns& listRuns)
      : dtype_(dtype),
        flattened_(flattened),
        direct_(direct),
        streams_(streams),
        mostRuns_(mostRuns),
        listRuns_(listRuns) {}

  void begin(Range places) {
    runs_ = memory_.items<Run>(lesser(places.count, mostRuns_) + 1);
    count_ = listRuns_(places, runs_) - runs_;
    if (flattened_ != nullptr && !direct_) gatherPiece();
  }

  void run(SpliceBlock block) {
    const Slab& target = block.target;
    const Index places = runs_[count_ - 1].to + runs_[count_ - 1].length - runs_[0].to;
    const Index inner = block.innerCount;
    if (!streams_ || (inner > 1 && target.inner != 1) || (places > 1 && target.axis != inner) ||
        (block.outerCount > 1 && target.outer != places * inner))
      return copy(block);
    const Index bytes = block.outerCount * places * inner * itemSize(dtype_);
    const Index skipped = runs_[0].to * target.axis * itemSize(dtype_);
    block.target.data = stream_.open(target.data + skipped) - skipped;
    copy(block);
    const Run& last = runs_[count_ - 1 - (count_ > 1 ? runs_[count_ - 1].source : 0)];
    const Slab& source = block.sources[last.source];
    stream_.commit(bytes,
                   source.data + ((block.outerCount - 1) * source.outer +
                                  (last.from + last.length - 1) * source.axis + (inner - 1) * source.inner) *
                                     itemSize(dtype_));
  }

 private:
  void copy(SpliceBlock block) const {
    if (flattened_ != nullptr && direct_) return gatherRuns(block);
    if (flattened_ != nullptr) {
      block.sources[0] = {piece_.data, 0, 1, 0};
      block.sourceLength = piece_.cols;
    }
    const Run& last = runs_[count_ - 1];
    const Index rowBytes = (last.to + last.length - runs_[0].to) * block.innerCount * itemSize(dtype_);
    if (block.outerCount < 32 || rowBytes >= kShortRowBytes)
      return kernels().splice(dtype_).copyRuns(block, runs_, count_);
    // Many short rows: each run goes down all of them, in one long loop.
    for (const Run& run : std::span(runs_, count_)) {
      const Slab& to = block.target;
      const Slab& from = block.sources[run.source];
      BoxCopy copy;
      copy.add({block.outerCount, to.outer, from.outer});
      copy.add({run.length, to.axis, from.axis});
      copy.add({block.innerCount, to.inner, from.inner});
      copy.run(to.data + run.to * to.axis * itemSize(dtype_),
               from.data + run.from * from.axis * itemSize(dtype_), dtype_);
    }
  }

  void gatherRuns(const SpliceBlock& block) const {
    for (const Run& run : std::span(runs_, count_)) {
      const Tile place{block.target.data + run.to * itemSize(dtype_), run.length, 1, run.length, dtype_};
      if (run.source == 0) flattened_->gather(place, {{0, 1}, {run.from, run.length}});
      else kernels().splice(dtype_).copyRuns(block, &run, 1);
    }
  }

  void gatherPiece() {
    Range needed{-1, 0};
    for (Run& run : std::span(runs_, count_)) {
      if (run.source != 0) continue;
      if (needed.start < 0) needed.start = run.from;
      run.from -= needed.start;
      needed.count = run.from + run.length;
    }
    piece_ = denseTile(pieceMemory_, 1, needed.count, dtype_);
    flattened_->gather(piece_, {{0, 1}, needed});
  }

  StreamWriter stream_;
  DType dtype_;
  const Matrix* flattened_;
  bool direct_;
  bool streams_;
  Index mostRuns_;
  const ListRuns& listRuns_;
  Scratch memory_;
  Scratch pieceMemory_;
  Tile piece_{};
  Run* runs_ = nullptr;
  Index count_ = 0;
};

// The shape that `array` has for this call: its own, or one axis if `out` has only one.
View shapeAsSeen(const View& array, const View& out) {
  if (out.ndim != 1 || array.ndim == 1) return array;
  View flat = View::run(array.data, array.dtype, array.size());
  flat.strides[0] = 0;
  return flat;
}

template <class ListRuns>
void copyRuns(const View& out, const View& array, const View& values, int axis, Index mostRuns,
              const ListRuns& listRuns) {
  if (out.size() == 0) return;
  const Index costEach = 2 * itemSize(out.dtype) + 64 * mostRuns / out.shape[axis];
  SplicePlan plan(out, shapeAsSeen(array, out), values, axis, mostRuns);
  std::optional<Matrix> flattened;
  const bool direct = out.isRun() && mostRuns * kTileSize <= out.size();
  if (array.ndim != out.ndim) {
    flattened.emplace(array, AxisList(), AxisList::of(array));
    // Of a transposed array, a piece needs many rows to use the whole of each cache line that it reads.
    const Index rows = 256 / itemSize(array.dtype);
    plan.fixPieceSize(greater(
        16 * kTileSize,
        direct ? lesser(rows * lesser(array.shape[array.ndim - 1], out.size() / rows), out.size() / 8) : 0));
  }
  const bool streams = !flattened && shouldStream(out);
  if (streams) plan.fixPieceSize(StreamWriter::kLargestPiece / itemSize(out.dtype));
  plan.execute(costEach, [&] {
    return RunCopier<ListRuns>(out.dtype, flattened ? &*flattened : nullptr, direct, streams, mostRuns,
                               listRuns);
  });
}

}  // namespace

bool insert(const View& out, View array, int axis, const View& positions, View values) {
  const std::span<const Index> given = indicesOf(positions);
  const Index count = std::ssize(given);
  require(axis >= 0 && axis < out.ndim, "the axis is out of range");
  const View seen = shapeAsSeen(array, out);
  requireShapeAlong(out, seen, axis, out.shape[axis]);
  const Index length = seen.shape[axis];
  const Index added = out.shape[axis] - length;
  require(count == 0 ? added == 0 : added >= 0 && added % count == 0, "shapes do not match");
  require(array.dtype == out.dtype && values.dtype == out.dtype, "dtypes do not match");
  const Index width = count == 0 ? 0 : added / count;
  View inserted = out;
  inserted.shape[axis] = added;
  broadcastTo(values, inserted);

  Scratch memory;
  auto* slots = memory.items<Index>(3 * count);
  Index* origins = slots + count;
  Index* unsorted = origins + count;
  for (Index i = 0; i < count; ++i) {
    const Index position = readOnce(given[i]);
    if (position < -length || position > length) return false;
    unsorted[i] = position < 0 ? position + length : position;
  }
  stableOrder(origins, unsorted, count, false, threadsFor(count, 128));
  for (Index i = 0; i < count; ++i) slots[i] = unsorted[origins[i]];
  const Index used = width == 0 ? 0 : count;
  // Where the values of the i-th position in order start in the output.
  const auto slotOf = [=](Index i) { return slots[i] + i * width; };

  Temporary snapshots[2];
  snapshots[0].separate(array, out);
  snapshots[1].separate(values, out);
  copyRuns(out, array, values, axis, 2 * count + 1, [=](Range places, Run* run) {
    Index next = std::partition_point(
                     slots, slots + used,
                     [&](const Index& slot) { return slotOf(&slot - slots) + width <= places.start; }) -
                 slots;
    for (Index at = places.start; at < places.end(); ++next) {
      const Index slot = next < used ? lesser(slotOf(next), places.end()) : places.end();
      *run = {at, at - next * width, slot - at, 0};
      run += slot > at ? 1 : 0;
      at = greater(at, slot);
      if (at == places.end()) break;
      const Index end = lesser(slot + width, places.end());
      *run++ = {at, origins[next] * width + at - slot, end - at, 1};
      at = end;
    }
    return run;
  });
  return true;
}

void copyWithGap(Extent to, const char* from, Index cut, Index gap) {
  const Index bytes = to.end - to.begin - gap;
  if (bytes == 0) return;
  if (bytes < StreamWriter::kLargestPiece) {
    std::memmove(to.begin, from, cut);
    std::memmove(to.begin + cut + gap, from + cut, bytes - cut);
    return;
  }
  const int threads = threadsForSimple(bytes, 2);
  const Index length = lesser(kLongestStretch, taskLength(bytes, 1, threads));
  const auto copy = [plain = kernels().copy(DType::kUint8),
                     streamed = shouldStream(to) ? firstStreamed(to) : to.end](
                        char* target, const char* source, Index count) {
    if (count <= 0) return;
    if (target < streamed) return plain(target, source, {1, 0, 0}, {count, 1, 1});
    kernels().stream(target, source, count, source);
    finishStreaming();
  };
  // By value, so that a helper fetches one cache line from this thread and not a dozen.
  parallelTasks(ceilDiv(bytes, length), threads, [=](Index task) {
    checkInterrupt();
    const Index start = task * length;
    const Index end = lesser(start + length, bytes);
    const Index middle = std::clamp(cut, start, end);
    copy(to.begin + start, from + start, middle - start);
    copy(to.begin + middle + gap, from + middle, end - middle);
  });
}

void remove(const View& out, View array, int axis, const View& positions) {
  const std::span<const Index> given = indicesOf(positions);
  const Index count = std::ssize(given);
  const View seen = shapeAsSeen(array, out);
  require(axis >= 0 && axis < seen.ndim && array.dtype == out.dtype, "the arrays do not match");
  requireShapeAlong(out, seen, axis, seen.shape[axis] - count);
  // The place in the output before which each position falls out.
  Scratch memory;
  auto* gaps = memory.items<Index>(count);
  for (Index i = 0, previous = -1; i < count; ++i) {
    const Index position = readOnce(given[i]);
    require(position > previous && position < seen.shape[axis], "positions must ascend within the axis");
    gaps[i] = position - i;
    previous = position;
  }
  Temporary snapshot;
  snapshot.separate(array, out);
  copyRuns(out, array, shapeAsSeen(array, out), axis, count + 1, [=](Range places, Run* run) {
    Index next = std::upper_bound(gaps, gaps + count, places.start) - gaps;
    for (Index at = places.start; at < places.end(); ++next) {
      const Index end = next < count ? lesser(gaps[next], places.end()) : places.end();
      *run = {at, at + next, end - at, 0};
      run += end > at ? 1 : 0;
      at = end;
    }
    return run;
  });
}

bool mark(const View& flags, const View& positions) {
  require(flags.dtype == DType::kBool && flags.isRun(), "flags must be packed bool");
  const Index length = flags.shape[0];
  auto* marks = flags.as<std::uint8_t>();
  const std::span<const Index> given = indicesOf(positions);
  bool inRange = true;
  forEachInterruptibly(std::ssize(given), [&](Index i) {
    const Index position = readOnce(given[i]);
    if (position < -length || position >= length) inRange = false;
    else marks[position < 0 ? position + length : position] = 1;
  });
  return inRange;
}

bool take(const View& out, View array, int axis, View indices, IndexMode mode) {
  requireShapeAlong(out, array, axis, std::ssize(indicesOf(indices)));
  require(array.dtype == out.dtype, "dtypes do not match");
  if (out.size() == 0) return true;

  Temporary snapshots[2];
  snapshots[0].separate(array, out);
  snapshots[1].separate(indices, out);
  if (out.ndim == 1 && out.shape[0] <= 4 * kTileSize) {
    const Slab source{array.data, 0, array.strides[0], 0};
    const SpliceBlock whole{{out.data, 0, out.strides[0], 0}, {source, source}, 1, 1, array.shape[0]};
    return kernels().splice(out.dtype).gather(whole, indices.as<Index>(), out.shape[0], mode);
  }
  std::atomic<bool> inRange{true};
  struct Gatherer {
    void begin(Range chunk) { places = chunk; }
    void run(SpliceBlock block) {
      block.target.data += places.start * block.target.axis * itemSize(dtype);
      if (streams) block.target.data = stream.open(block.target.data);
      if (!kernels().splice(dtype).gather(block, indices + places.start, places.count, mode))
        inRange->store(false);
      if (streams) stream.commit(places.count * itemSize(dtype), nullptr);
    }
    DType dtype;
    const Index* indices;
    IndexMode mode;
    std::atomic<bool>* inRange;
    bool streams;
    Range places;
    StreamWriter stream;
  };
  SplicePlan plan(out, array, array, axis, out.shape[axis]);
  const bool streams = out.isRun() && shouldStream(out);
  if (streams) plan.fixPieceSize(StreamWriter::kLargestPiece / itemSize(out.dtype));
  plan.execute(32, [&] { return Gatherer{out.dtype, indices.as<Index>(), mode, &inRange, streams, {}, {}}; });
  return inRange.load();
}

}  // namespace ndfold

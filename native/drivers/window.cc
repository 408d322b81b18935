// kernels/window_loops.h folds windows a block at a time. Vectors hold the same block of neighbouring lanes
// where the layout has those, and otherwise several blocks of one lane. Either gives the bits of one row at a
// time.

#include "drivers/window.h"

#include <atomic>

#include "runtime/cpu.h"
#include "runtime/interrupt.h"

namespace ndfold {
namespace {

// Bytes for one result's state and count in each lane of a vector.
Index scratchPerRow(const FoldSource& source) {
  return (source.kernel.movingStateSize + 8) * source.support.lanes;
}

bool takesVectors(const FoldKernel& kernel, const Windows& windows) {
  const WindowRun run = windows.runOf({}, {});
  const Index size = run.before + run.after + 1;
  return kernel.loops.slideColumns != nullptr && !windows.areBySpan() && size > 0 &&
         size <= kMostWindowStateBytes / kernel.movingStateSize;
}

// Writes NaN where too few rows take part.
void markShort(double* out, const WindowRun& run, const TermBlock& terms, Index minCount) {
  const auto takenIn = [&](Index start, Index end) {
    Index gaps = 0;
    for (Index i = start - terms.first; terms.gaps != nullptr && i < end - terms.first; ++i)
      gaps += isNanValue(terms.gaps[i]) ? 1 : 0;
    return end - start - gaps;
  };
  Index from = run.firstOf(run.start);
  Index to = from;
  Index count = 0;
  for (Index row = run.start; row < run.end; ++row) {
    count += takenIn(std::exchange(to, run.endOf(row)), run.endOf(row));
    count -= takenIn(std::exchange(from, run.firstOf(row)), run.firstOf(row));
    if (count < minCount) out[row - run.start] = kNan<double>;
    if (count < minCount || run.firsts != nullptr) continue;
    // A window by count loses at most one term a row, and without gaps none until it meets the group's end.
    row = greater(row + count - minCount, terms.gaps == nullptr ? run.wholeEnd() - 1 : 0);
  }
}

// One for each thread.
class LaneSlider {
 public:
  LaneSlider(const FoldSource& source, const Windows& windows)
      : source_(source),
        windows_(windows),
        takesVectors_(takesVectors(source.kernel, windows)),
        ending_(source.ending) {}

  [[nodiscard]] bool failed() const { return ending_.failed; }

  // `out` is for the first of the places, and `terms` holds all of their windows.
  void slide(void* out, const TermBlock& terms, Range group, Range places) {
    const WindowRun run = windows_.runOf(group, places);
    const Index size = run.before + run.after + 1;
    Index lead = 0;
    Index blocks = 0;
    // Once the blocks of a vector outgrow the cache, a cheap fold gains less than regrouping them costs.
    if (takesVectors_ && (size <= 4096 || source_.kernel.movingStateSize > 16)) {
      lead = places.start < run.wholeStart() ? size : 0;
      blocks = (run.wholeEnd() - places.start - lead) / size;
    }
    if (blocks < 2 || blocks * size < 32) return slideRows(out, run, terms);
    auto* results = static_cast<double*>(out);
    const Index rest = lead + blocks * size;
    slideRows(results, windows_.runOf(group, {places.start, lead}), terms);
    slideBlocks(results + lead, terms.slice(places.start + lead - run.before - terms.first, 0), blocks, size);
    slideRows(results + rest, windows_.runOf(group, {places.start + rest, places.count - rest}), terms);
  }

 private:
  void slideRows(void* out, const WindowRun& run, const TermBlock& terms) {
    if (run.start == run.end) return;
    // Windows that all reach back to their group's start are a single block, however long they grow.
    const bool isOneBlock = run.reachOf(run.end - 1) < lesser(run.groupStart + 1, run.endOf(run.start));
    const Index rows = isOneBlock ? run.endOf(run.start) - run.groupStart
                                  : lesser(windows_.longest(), run.groupEnd - run.groupStart);
    source_.kernel.slide(out, run, terms, source_.initial(), ending_,
                         states_.bytes((rows + 1) * source_.kernel.movingStateSize));
    if (windows_.minCount() > 0) markShort(static_cast<double*>(out), run, terms, windows_.minCount());
  }

  // Each lane of a vector takes a stretch of whole blocks. Lanes that are left over repeat the last one.
  void slideBlocks(double* out, const TermBlock& terms, Index blocks, Index size) {
    constexpr Index kCachedRows = 256;
    const FoldSupport& support = source_.support;
    const Index lanes = support.lanes;
    const Index minCount = terms.gaps == nullptr && windows_.minCount() <= size ? 0 : windows_.minCount();
    for (Index done = 0; done < blocks;) {
      const Index each =
          std::clamp<Index>(ceilDiv(blocks - done, lanes), 1,
                            greater(kCachedRows / size, std::clamp<Index>(16 * kCachedRows / size, 1, 4)));
      const Index results = each * size;
      const Index rows = results + size - 1;
      auto* vectors = tiles_.items<double>(3 * rows * lanes);
      const auto startOf = [&](Index lane) { return lesser(done + lane * each, blocks - each) * size; };
      const auto interleaved = [&](const double* from, Index place) {
        if (from == nullptr) return Column<const double>{nullptr, 0};
        const double* runs[kMostVectorLanes];
        for (Index lane = 0; lane < lanes; ++lane) runs[lane] = from + startOf(lane);
        support.interleave(vectors + place * rows * lanes, runs, rows);
        return Column<const double>{vectors + place * rows * lanes, lanes};
      };
      // Results replace the terms that are done with.
      const auto x = interleaved(static_cast<const double*>(terms.x), 0);
      source_.kernel.loops.slideColumns(
          {x,
           interleaved(terms.y, 1),
           terms.gaps == terms.x ? x : interleaved(terms.gaps, 2),
           {vectors, lanes},
           rows,
           0,
           results,
           size,
           static_cast<double>(minCount),
           0,
           results,
           {out + done * size,
            static_cast<const double*>(terms.x) + lesser(done + each * lanes, blocks) * size + size - 1}},
          source_.initial(), ending_, states_.bytes((size + 1) * scratchPerRow(source_)));
      double* runs[kMostVectorLanes];
      for (Index lane = 0; lane < lanes; ++lane) runs[lane] = out + startOf(lane);
      support.deinterleave(runs, vectors, results);
      done += each * lanes;
    }
  }

  const FoldSource& source_;
  const Windows& windows_;
  bool takesVectors_;
  Ending ending_;
  Scratch states_;
  Scratch tiles_;
};

// The rows that the windows of some places cover.
Range reachOf(const Windows& windows, const Arrangement& arrangement, Range places) {
  Range reach{-1, 0};
  arrangement.forEachStretch(places, [&](Range group, Range part) {
    const WindowRun run = windows.runOf(group, part);
    if (reach.start < 0) reach.start = run.firstOf(part.start);
    reach.count = greater(run.endOf(part.end() - 1), part.end()) - reach.start;
  });
  return reach;
}

class Slide {
 public:
  Slide(const FoldJob& job, Index axis, const Arrangement& arrangement, const Windows& windows)
      : job_(job),
        support_(*kernels().folds),
        arrangement_(arrangement),
        windows_(windows),
        keptAxes_(AxisList::of(job.values, ~axisBit(axis, job.values)).sortByStride(job.values)),
        laneAxes_(AxisList::of(job.values, axisBit(axis, job.values))) {}

  [[nodiscard]] bool run() const {
    const Walk kept(job_.values, keptAxes_);
    const Walk lane(job_.values, laneAxes_);
    const bool areNeighbours = kept.spacing() < lane.spacing();
    const bool areShort = lane.size() < greater<Index>(256, 2 * support_.lanes * windows_.longest());
    if (kept.size() >= support_.lanes && (areNeighbours || areShort) &&
        takesVectors(foldKernel(job_.fold, support_), windows_)) {
      acrossLanes();
      return true;
    }
    return alongLanes(areNeighbours);
  }

 private:
  [[nodiscard]] bool alongLanes(bool areNeighbours) const {
    const FoldSource source(job_, support_, keptAxes_, laneAxes_);
    const Matrix target(job_.out, keptAxes_, laneAxes_);
    const Chunks parts = windows_.parts();
    const Index lanes = target.rows.size();
    const Index fitting = 4 * kTileSize * (areNeighbours ? 16 : 1) / parts.longest();
    const Chunks batches(lanes, lanes, greater<Index>(1, fitting));
    const bool keepsSign = isInteger(source.kernel.result) && job_.out.dtype == DType::kInt64;
    std::atomic<bool> complete{true};
    parallelRanges(batches.count() * parts.count(), threadsFor(job_.values.size(), source.costEach()),
                   [&](Index begin, Index end) {
                     FoldReader reader(source);
                     TileWriter writer(target);
                     LaneSlider slider(source, windows_);
                     for (Index task = begin; task < end; ++task) {
                       const Region region{batches[task / parts.count()], parts[task % parts.count()]};
                       const Range reach = reachOf(windows_, arrangement_, region.cols);
                       const TermTiles tiles = reader.read({region.rows, reach});
                       const Tile out = writer.open(region, keepsSign ? DType::kInt64 : source.kernel.result);
                       for (Index lane = 0; lane < region.rows.count; ++lane) {
                         arrangement_.forEachStretch(region.cols, [&](Range group, Range places) {
                           slider.slide(out.row<double>(lane) + (places.start - region.cols.start),
                                        tiles.row(lane, reach.start), group, places);
                         });
                       }
                       writer.commit(region, out);
                     }
                     if (slider.failed()) complete.store(false);
                   });
    return complete;
  }

  void acrossLanes() const {
    constexpr Index kCachedTerms = 8 * kTileSize;
    const FoldSource source(job_, support_, laneAxes_, keptAxes_);
    const Matrix target(job_.out, laneAxes_, keptAxes_);
    const Index rows = target.rows.size();
    const Index lanes = target.cols.size();
    const WindowRun bounds = windows_.runOf({0, rows}, {0, rows});
    const Index size = bounds.before + bounds.after + 1;
    const Chunks parts = windows_.parts();
    const auto batches =
        greater<Index>(1, lanes / std::clamp<Index>(kCachedTerms / lesser(rows, 4 * size), 16, 512));
    const Index step = size * greater<Index>(2, kCachedTerms / (size * ceilDiv(lanes, batches)));
    const Index steps = ceilDiv(parts.longest(), step);
    const Index tasks = parts.count() * steps * batches;
    parallelRanges(tasks, threadsFor(job_.values.size(), source.costEach()), [&](Index begin, Index end) {
      FoldReader reader(source);
      TileWriter writer(target);
      Ending ending = source.ending;
      Scratch states;
      for (Index task = begin; task < end; ++task) {
        const Range part = parts[task / batches / steps];
        const Index start = part.start + task / batches % steps * step;
        if (start >= part.end()) continue;
        const Index batch = task % batches;
        const Index firstLane = lanes * batch / batches;
        const Region region{{start, lesser(step, part.end() - start)},
                            {firstLane, lanes * (batch + 1) / batches - firstLane}};
        const WindowRun run = windows_.runOf({0, rows}, region.rows);
        const Range reach = reachOf(windows_, arrangement_, region.rows);
        const TermTiles tiles = reader.read({reach, region.cols});
        const Tile out = writer.open(region, DType::kFloat64);
        for (Index next = 0; next < region.cols.count; next += support_.lanes) {
          const Index lane = lesser(next, region.cols.count - support_.lanes);
          source.kernel.loops.slideColumns({columnOf(tiles.x, lane),
                                            columnOf(tiles.y, lane),
                                            columnOf(tiles.gaps, lane),
                                            {out.row<double>(0) + lane, out.pitch},
                                            reach.count,
                                            reach.start - (start - bounds.before),
                                            region.rows.count,
                                            size,
                                            static_cast<double>(windows_.minCount()),
                                            run.wholeStart() - start,
                                            run.wholeEnd() - start},
                                           source.initial(), ending,
                                           states.bytes((size + 1) * scratchPerRow(source)));
        }
        writer.commit(region, out);
      }
    });
  }

  const FoldJob& job_;
  const FoldSupport& support_;
  const Arrangement& arrangement_;
  const Windows& windows_;
  AxisList keptAxes_;
  AxisList laneAxes_;
};

// Rows are numbered as they lie in the arranged lane until this.
void toRows(const Lane& lane, const Arrangement& arrangement) {
  Scratch memory[2];
  auto* rows = memory[0].items<Index>(lane.length);
  for (Index row = 0; row < lane.length; ++row) rows[row] = row;
  const auto* rowAt = arrangement.arrange<Index>(rows, memory[1], lane.threads);
  auto* out = static_cast<Index*>(lane.out);
  for (Index i = 0; i < lane.length; ++i) out[i] = out[i] < 0 ? -1 : rowAt[out[i]];
}

bool slideGroups(const FoldJob& job, Index axis, const Arrangement& arrangement, const Windows& windows) {
  require(job.chain == nullptr, "a chain cannot be arranged");
  const FoldSource source(job, *kernels().folds, {}, {});
  const FoldKernel& kernel = source.kernel;
  const bool skipsNan = job.skipsNan && isFloat(kernel.input);
  std::atomic<bool> complete{true};
  const LaneCall call{job.out, job.values, axisBit(axis, job.values), job.mask, kernel.input, kernel.result,
                      64,      job.second};
  forEachLane(call, [&](const Lane& whole) {
    arrangement.mapLane(whole, [&](const Lane& lane) {
      const auto* x = static_cast<const double*>(lane.values);
      const Chunks parts = windows.parts();
      parallelRanges(parts.count(), lane.threads, [&](Index begin, Index end) {
        LaneSlider slider(source, windows);
        Scratch gaps;
        for (Index part = begin; part < end; ++part) {
          checkInterrupt();
          const Range reach = reachOf(windows, arrangement, parts[part]);
          TermBlock terms =
              TermBlock{x, lane.second, skipsNan ? x : nullptr, 0, 0}.slice(reach.start, reach.count);
          if (lane.mask != nullptr || (skipsNan && lane.second != nullptr)) {
            auto* marked = gaps.items<double>(reach.count);
            source.support.markGaps(marked, terms.gaps, terms.y != nullptr ? terms.y : terms.gaps,
                                    lane.mask != nullptr ? lane.mask + reach.start : nullptr, reach.count);
            terms.gaps = marked;
          }
          arrangement.forEachStretch(parts[part], [&](Range group, Range places) {
            slider.slide(static_cast<double*>(lane.out) + places.start, terms, group, places);
          });
        }
        if (slider.failed()) complete.store(false);
      });
      if (kernel.givesRows) toRows(lane, arrangement);
    });
  });
  return complete;
}

}  // namespace

Index foldWindows(const FoldJob& job, const Keys& keys, const WindowSpec& window) {
  require(job.out.hasShapeOf(job.values) && !job.keepsStates, "the output's shape does not match");
  require(window.minCount == 0 || isFloat(foldKernel(job.fold, *kernels().folds).result),
          "minCount needs a float result");
  const Codes codes = keys.codesFor(job.values);
  const Arrangement arrangement(codes, job.values.shape[keys.axis]);
  const Windows windows(window, arrangement, job.values.shape[keys.axis]);
  if (windows.disorder() >= 0) return windows.disorder();
  if (job.out.size() == 0) return kComplete;
  const bool complete = codes.exist() ? slideGroups(job, keys.axis, arrangement, windows)
                                      : Slide(job, keys.axis, arrangement, windows).run();
  return complete ? kComplete : kIncomplete;
}

}  // namespace ndfold

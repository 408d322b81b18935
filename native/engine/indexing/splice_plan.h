#pragma once

#include <algorithm>
#include <utility>

#include "kernels/kernel_set.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"
#include "runtime/walk.h"

namespace ndfold {

// An array seen as outer × axis × inner, where outer and inner are as they lie in the output.
struct SlabWalk {
  SlabWalk(const View& view, const AxisList& outerAxes, int axis, const AxisList& innerAxes)
      : outer(view, outerAxes),
        inner(view, innerAxes),
        data(view.data),
        axisStride(view.strides[axis]),
        bytes(itemSize(view.dtype)) {}

  [[nodiscard]] Slab at(Index outerPosition, Index innerPosition) const {
    return {data + (outer.offsetOf(outerPosition) + inner.offsetOf(innerPosition)) * bytes,
            outer.run().stride, axisStride, inner.run().stride};
  }

  Walk outer;
  Walk inner;
  char* data;
  Index axisStride;
  Index bytes;
};

inline constexpr Index kShortRowBytes = 512;

// Cuts the output into pieces that stay in cache while all their sources are copied in.
class SplicePlan {
 public:
  // `runs` is about how many separate stretches make up the axis.
  SplicePlan(const View& out, const View& array, const View& values, int axis, Index runs)
      : SplicePlan(out, array, values, axis, runs, splitAxes(out, axis)) {}

  // For workers that buffer a piece: it is then this many elements at most.
  void fixPieceSize(Index size) { fixedPieceSize_ = size; }

  // Calls makeWorker() on each thread. A worker has begin(Range places) and run(SpliceBlock).
  template <class MakeWorker>
  void execute(Index costEach, const MakeWorker& makeWorker) const {
    const Index outerSize = target_.outer.size();
    const Index innerSize = target_.inner.size();
    const Index size = outerSize * length_ * innerSize;
    const int threads = threadsFor(size, costEach);
    const Index rowSize = length_ * innerSize;
    // Short rows are visited once for each run, so their pieces must fit the cache. So must a list of many
    // runs.
    const Index longest = runs_ * kLongRun <= rowSize ? kLongestStretch : 3 * kLongRun;
    Index pieceSize = rowSize * target_.bytes < kShortRowBytes
                          ? 4 * kLongRun / target_.bytes
                          : greater(kLongRun, lesser(longest, taskLength(size, target_.bytes, threads)));
    if (fixedPieceSize_ > 0) pieceSize = fixedPieceSize_;
    const Chunks inner(innerSize, innerSize, pieceSize);
    const Chunks places(length_, length_, greater<Index>(1, pieceSize / inner.longest()));
    const Chunks outer(outerSize, outerSize,
                       greater<Index>(1, pieceSize / (inner.longest() * places.longest())));
    parallelRanges(outer.count() * places.count() * inner.count(), threads, [&](Index begin, Index end) {
      auto worker = makeWorker();
      Index prepared = -1;
      for (Index piece = begin; piece < end; ++piece) {
        checkInterrupt();
        const Index chunk = piece / inner.count() % places.count();
        if (chunk != std::exchange(prepared, chunk)) worker.begin(places[chunk]);
        forEachBlock(outer[piece / inner.count() / places.count()], inner[piece % inner.count()], worker);
      }
    });
  }

 private:
  static constexpr Index kLongRun = 4096;

  struct Groups {
    AxisList outer;
    AxisList inner;
  };

  static Groups splitAxes(const View& out, int axis) {
    const AxisList others = AxisList::of(out, ~(std::uint64_t{1} << axis)).sortByStride(out);
    int split = 0;
    while (split < others.count() &&
           magnitude(out.strides[others[split]]) > greater<Index>(1, magnitude(out.strides[axis])))
      ++split;
    return {others.slice(0, split), others.slice(split, others.count())};
  }

  SplicePlan(const View& out, const View& array, const View& values, int axis, Index runs,
             const Groups& groups)
      : target_(out, groups.outer, axis, groups.inner),
        array_(array, groups.outer, axis, groups.inner),
        values_(values, groups.outer, axis, groups.inner),
        length_(out.shape[axis]),
        sourceLength_(array.shape[axis]),
        runs_(runs) {}

  template <class Worker>
  void forEachBlock(Range outer, Range inner, Worker& worker) const {
    const auto shared = [this](Walk SlabWalk::* walk, Index position, Index end) {
      return std::min({end - position, (target_.*walk).runLeft(position), (array_.*walk).runLeft(position),
                       (values_.*walk).runLeft(position)});
    };
    for (Index o = outer.start; o < outer.end();) {
      const Index outerCount = shared(&SlabWalk::outer, o, outer.end());
      for (Index i = inner.start; i < inner.end();) {
        const Index innerCount = shared(&SlabWalk::inner, i, inner.end());
        worker.run(SpliceBlock{
            target_.at(o, i), {array_.at(o, i), values_.at(o, i)}, outerCount, innerCount, sourceLength_});
        i += innerCount;
      }
      o += outerCount;
    }
  }

  SlabWalk target_;
  SlabWalk array_;
  SlabWalk values_;
  Index length_;
  Index sourceLength_;
  Index runs_;
  Index fixedPieceSize_ = 0;
};

}  // namespace ndfold

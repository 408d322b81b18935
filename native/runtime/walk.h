#pragma once

// The loop planner. A plan puts the axes into ordered groups; each group is one flat range of
// positions; and each array has a Walk that turns those positions into its own offsets.

#include "core/view.h"

namespace ndfold {

struct Range {
  Index start;
  Index count;
  [[nodiscard]] Index end() const { return start + count; }
};

// Axes from the slowest to the fastest.
class AxisList {
 public:
  AxisList() {}  // NOLINT(modernize-use-equals-default): leaves the array unset

  // The axes of `view` whose bit is set, without those of length 1.
  static AxisList of(const View& view, std::uint64_t bits = ~std::uint64_t{0});

  // Into memory order. Broadcast axes go first, and ties keep their order.
  AxisList& sortByStride(const View& view);
  [[nodiscard]] AxisList slice(int begin, int end) const;
  void push(int axis) { axes_[count_++] = static_cast<std::uint8_t>(axis); }

  [[nodiscard]] int count() const { return count_; }
  int operator[](int index) const { return axes_[index]; }

 private:
  int count_ = 0;
  std::uint8_t axes_[kMaxDims];
};

struct Dim {
  Index length;
  Index stride;
};

// `length` steps along dimension `dim` of a Walk, each with the whole of every faster dimension.
struct Box {
  Index offset;
  Index position;
  int dim;
  Index length;
};

// One array's path through a group of axes, with the axes that continue each other merged.
class Walk {
 public:
  Walk(const View& view, const AxisList& axes);

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] int ndim() const { return ndim_; }
  [[nodiscard]] Dim dim(int index) const { return dims_[index]; }
  // The fastest dimension. A stretch of positions along it is a run.
  [[nodiscard]] Dim run() const { return dims_[ndim_ - 1]; }
  [[nodiscard]] bool isConstant() const { return ndim_ == 1 && dims_[0].stride == 0; }
  // How far apart neighbours are. Unmoving walks count as furthest, as they do in sortByStride.
  [[nodiscard]] Index spacing() const {
    return run().stride == 0 ? kHighest<Index> : magnitude(run().stride);
  }

  [[nodiscard]] Index offsetOf(Index position) const {
    return ndim_ == 1 ? position * dims_[0].stride : offsetInDims(position);
  }
  // How many positions from this one on lie in the same run.
  [[nodiscard]] Index runLeft(Index position) const {
    return ndim_ == 1 ? size_ - position : run().length - position % run().length;
  }

  // Covers `range` with fewer than 2 × ndim boxes.
  template <class Visit>
  void forEachBox(Range range, Visit visit) const {
    for (Index position = range.start; position < range.end();) {
      Index span = 1;
      const Box box = largestBox(position, range.end() - position, span);
      visit(box, span);
      position += box.length * span;
    }
  }

 private:
  [[nodiscard]] Index offsetInDims(Index position) const;
  Box largestBox(Index position, Index most, Index& span) const;

  int ndim_ = 0;
  Index size_ = 1;
  Dim dims_[kMaxDims];
};

// Cuts [0, size) into chunks of at most `longest`. Chunks stop at the ends of runs that are long
// enough to be worth reading in place.
class Chunks {
 public:
  Chunks(Index size, Index runLength, Index longest);
  Chunks(const Walk& walk, Index longest) : Chunks(walk.size(), walk.run().length, longest) {}

  [[nodiscard]] Index count() const { return count_; }
  [[nodiscard]] Index longest() const { return length_; }
  Range operator[](Index index) const {
    const Index run = count_ == perRun_ ? 0 : index / perRun_;
    const Index within = (index - run * perRun_) * length_;
    return {run * runLength_ + within, lesser(length_, runLength_ - within)};
  }

 private:
  Index runLength_;
  Index length_;
  Index perRun_ = 1;
  Index count_ = 1;
};

}  // namespace ndfold

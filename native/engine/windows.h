// Which rows each entry of a moving result covers.
#pragma once

#include "engine/groups.h"

namespace ndfold {

// Either `before` and `after`, in rows, or `over` with a 0-d `span` of its dtype: float64, int64 or uint64.
struct WindowSpec {
  Index before = 0;
  Index after = 0;
  Index minCount = 0;
  std::optional<View> over;
  std::optional<View> span;
};

// Places count in the arranged lane. Neither bound ever goes down as the place goes up.
class Windows {
 public:
  Windows(const WindowSpec& spec, const Arrangement& arrangement, Index rows);

  // The first row at which `over` fails to ascend, or -1.
  [[nodiscard]] Index disorder() const { return disorder_; }
  // Of a whole window of rows, and 0 for windows by span.
  [[nodiscard]] Index size() const { return firsts_ == nullptr ? before_ + after_ + 1 : 0; }
  [[nodiscard]] Index longest() const { return longest_; }

  [[nodiscard]] NDFOLD_INLINE Index first(Index place, Range group) const {
    return firsts_ != nullptr ? firsts_[place] : greater(group.start, place - before_);
  }
  [[nodiscard]] NDFOLD_INLINE Index end(Index place, Range group) const {
    return lesser(group.end(), place + after_ + 1);
  }

  // Calls visit(group, places) on all of the lane. The cuts depend on nothing but the windows.
  void forEachPart(int threads, const std::function<void(Range, Range)>& visit) const;

  // Writes NaN where fewer than `minCount` rows are taken. Null flags take all.
  void markShort(double* out, const std::uint8_t* taken, Range group, Range places) const;

 private:
  template <class T>
  void findFirsts(const T* over, T span, int threads);

  const Arrangement& arrangement_;
  Index rows_;
  Index before_;
  Index after_;
  Index minCount_;
  Index longest_;
  Index disorder_ = -1;
  Scratch memory_;
  Index* firsts_ = nullptr;
};

// The lane's mask, less NaN if that is skipped. Null if every row is taken.
const std::uint8_t* takenRows(const Lane& lane, bool skipsNan, Scratch& memory);

}  // namespace ndfold

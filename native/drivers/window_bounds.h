// Which rows each entry of a moving result covers.
#pragma once

#include "keys/groups.h"

namespace ndfold {

// Either `before` and `after`, in rows, or `over` with a 0-d `span` of its dtype: float64, int64 or uint64.
struct WindowSpec {
  Index before = 0;
  Index after = 0;  // -1 leaves out the row itself, and by span the other rows of its time too.
  Index minCount = 0;
  bool takesEdge = false;  // Whether a row that is exactly one span old is in.
  std::optional<View> over;
  std::optional<View> span;
};

// Places count in the arranged lane. Neither bound ever goes down as the place goes up.
class Windows {
 public:
  Windows(const WindowSpec& spec, const Arrangement& arrangement, Index rows);

  // The first row at which `over` fails to ascend, or -1.
  [[nodiscard]] Index disorder() const { return disorder_; }
  [[nodiscard]] bool areBySpan() const { return firsts_ != nullptr; }
  [[nodiscard]] Index longest() const { return longest_; }
  [[nodiscard]] Index minCount() const { return minCount_; }
  [[nodiscard]] WindowRun runOf(Range group, Range places) const {
    return {group.start, group.end(), places.start, places.end(), before_, after_, firsts_, ends_};
  }

  // A part starts afresh, by reading one window again. The cuts depend on nothing but the windows.
  [[nodiscard]] Chunks parts() const { return {rows_, rows_, greater<Index>(16384, 8 * longest_)}; }
  // Calls visit(group, places) on all of the lane.
  void forEachPart(int threads, const std::function<void(Range, Range)>& visit) const;

 private:
  template <class T>
  void findFirsts(const T* over, T span, bool takesEdge, int threads);

  const Arrangement& arrangement_;
  Index rows_;
  Index before_;
  Index after_;
  Index minCount_;
  Index longest_;
  Index disorder_ = -1;
  Scratch memory_;
  Index* firsts_ = nullptr;
  Index* ends_ = nullptr;
};

// What calls return, besides the row at which `over` does not ascend.
inline constexpr Index kComplete = -1;
inline constexpr Index kIncomplete = -2;  // A checked sum does not fit, or a position has no terms.

}  // namespace ndfold

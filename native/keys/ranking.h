// Ranks whole numbers that lie in a narrow range, with no hashing and no sort.
#pragma once

#include <vector>

#include "runtime/tiles.h"

namespace ndfold {

// Puts the lowest and the highest of some integers in `bounds`, which is two int64. It takes one pass.
void boundKeys(const View& bounds, const View& keys);

// How many values the keys span, or 0 unless they are whole and those are few enough to be ranked. Floats
// have one more, for NaN. Puts the lowest in `lowest`, a 0-d int64.
Index rangeOfKeys(const View& lowest, const View& keys);

class RangeRanking {
 public:
  // The keys are `range` values from `low` on. Any others count as the last of those.
  RangeRanking(const View& keys, Index low, Index range);

  // Of the distinct keys.
  [[nodiscard]] Index count() const { return bases_.back(); }
  // Whether each key's rank is its distance from `low`.
  [[nodiscard]] bool skipsNone() const { return count() - (marks_[range_ - 1] & 1) == range_ - 1; }

  // The distinct keys, ascending and 64 bits wide.
  void list(std::uint64_t* distinct) const;

  // Each row's rank. `ranks` may be the keys themselves.
  void write(const View& ranks) const;

 private:
  template <class Visit>
  void forEachBlock(Range rows, const Visit& visit) const;
  template <class Visit>
  void forEachPage(const Visit& visit) const;
  void mark(std::uint8_t* flags, Range rows) const;

  Matrix keys_;
  Index low_;
  Index range_;
  Scratch memory_;
  // For each value, twice its rank within its page, plus 1 if it occurs. A byte each stays in the cache for
  // four times the range that whole ranks would.
  std::uint8_t* marks_ = nullptr;
  std::vector<std::int32_t> bases_;  // The first rank of each page, and then the count.
};

}  // namespace ndfold

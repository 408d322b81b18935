// Ranks integers that lie in a narrow range, with no hashing and no sort.
#pragma once

#include <vector>

#include "runtime/tiles.h"

namespace ndfold {

class RangeRanking {
 public:
  // The keys are `range` values from `low` on, where the low 32 bits tell them apart. Any others count as the
  // last of those.
  RangeRanking(const View& keys, std::uint32_t low, Index range);

  // Of the distinct keys.
  [[nodiscard]] Index count() const { return bases_.back(); }
  [[nodiscard]] bool skipsNone() const { return count() == range_; }

  // Each distinct key's distance from the lowest value, plus `start`, ascending.
  void list(std::uint64_t* distinct, std::uint64_t start) const;

  // Each row's rank. `ranks` may be the keys' own memory.
  void write(std::int32_t* ranks) const;

 private:
  template <class Visit>
  void forEachBlock(Range rows, const Visit& visit) const;
  template <class Visit>
  void forEachPage(const Visit& visit) const;
  void mark(std::uint8_t* flags, Range rows) const;

  Matrix keys_;
  std::uint32_t low_;
  Index range_;
  Scratch memory_;
  // For each value, twice its rank within its page, plus 1 if it occurs. A byte each stays in the cache for
  // four times the range that whole ranks would.
  std::uint8_t* marks_ = nullptr;
  std::vector<std::int32_t> bases_;  // The first rank of each page, and then the count.
};

}  // namespace ndfold

// Rows labelled by codes, and a lane rearranged so that each group is one stretch of it.
#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "drivers/lanes.h"
#include "runtime/thread_pool.h"

namespace ndfold {

// Codes are int32, uint16 or uint8. 0 for another dtype.
inline Index mostGroupsOf(DType codes) {
  if (codes == DType::kInt32) return kHighest<std::int32_t>;
  return codes == DType::kUint8 || codes == DType::kUint16 ? Index{1} << (8 * itemSize(codes)) : 0;
}

class Codes {
 public:
  // Without `codes`, all rows are one group. The first group's code is `lowest`.
  Codes(const std::optional<View>& codes, Index groups, Index rows, Index lowest = 0);

  [[nodiscard]] bool exist() const { return exist_; }
  [[nodiscard]] Index groups() const { return groups_; }

  // Users can reach the memory, so each code is checked as it is read.
  NDFOLD_INLINE Index operator[](Index row) const {
    const std::uint32_t given = dtype_ == DType::kInt32   ? load<std::uint32_t>(row)
                                : dtype_ == DType::kUint8 ? load<std::uint8_t>(row)
                                                          : load<std::uint16_t>(row);
    const Index code = given - lowest_;
    require(code < groups_, "a code is not that of any category");
    return code;
  }

  // For a loop that checks them itself. Shorter codes are widened into `room`.
  [[nodiscard]] const std::uint32_t* unchecked(Range rows, std::uint32_t* room) const;
  [[nodiscard]] std::uint32_t lowest() const { return lowest_; }
  [[nodiscard]] Index bytesEach() const { return itemSize(dtype_); }
  [[nodiscard]] const char* addressOf(Index row) const { return codes_ + row * bytesEach(); }

  // Copies some, and returns how many differ from the one before.
  Index read(std::uint32_t* to, Range rows) const;

 private:
  template <class T>
  [[nodiscard]] NDFOLD_INLINE std::uint32_t load(Index row) const {
    return __atomic_load_n(reinterpret_cast<const T*>(codes_) + row, __ATOMIC_RELAXED);
  }

  const char* codes_ = nullptr;
  DType dtype_ = DType::kInt32;
  std::uint32_t lowest_ = 0;
  Index groups_ = 1;
  bool exist_ = false;
};

// The axis, and the labels along it.
struct Keys {
  Index axis = 0;
  Index groups = 0;
  Index lowest = 0;
  std::optional<View> codes;

  [[nodiscard]] Codes codesFor(const View& values) const {
    axisBit(axis, values);
    return {codes, groups, values.shape[axis], lowest};
  }

  // The key's axis, or without codes `axes`. Refuses an `out` that has not one entry along those for each
  // group.
  [[nodiscard]] std::uint64_t reducedAxes(AxisSet axes, const View& out, const View& values) const;
};

class Arrangement {
 public:
  Arrangement(const Codes& codes, Index rows);

  [[nodiscard]] Index groups() const { return codes_.groups(); }
  [[nodiscard]] Range stretchOf(Index group) const {
    return {starts_[group], starts_[group + 1] - starts_[group]};
  }

  // Calls visit(stretch, part) for each group's share of `places`.
  template <class Visit>
  void forEachStretch(Range places, const Visit& visit) const {
    Index group = std::upper_bound(starts_.begin(), starts_.end(), places.start) - starts_.begin() - 1;
    for (Index start = places.start; start < places.end(); ++group) {
      const Index end = lesser(places.end(), starts_[group + 1]);
      if (start < end) visit(stretchOf(group), Range{start, end - start});
      start = end;
    }
  }

  // Calls work(group, threads) for each, and shares out the threads by the groups' sizes.
  void forEachGroup(int threads, const std::function<void(Index, int)>& work) const;

  // `rows` itself if there are no codes, and otherwise a copy in `memory`.
  template <class T>
  const T* arrange(const T* rows, Scratch& memory, int threads) const {
    if (rows == nullptr || !codes_.exist()) return rows;
    T* arranged = memory.items<T>(rows_);
    forEachRow(threads, [=](Index row, Index place) { arranged[place] = rows[row]; });
    return arranged;
  }

  // Calls work(values, mask, out) on the arranged lane, and puts each 64-bit result back in its row.
  // With several results for each row, `out` is that many lanes, one after another.
  void mapLane(const Lane& lane, const std::function<void(const Lane&)>& work, Index resultsEach = 1) const;

  [[nodiscard]] Index rowAt(Index place) const;

 private:
  template <class Visit>
  void forEachRow(int threads, const Visit& visit) const {
    if (isInOrder_) {
      return parallelRanges(rows_, threads, [&](Index begin, Index end) {
        for (Index row = begin; row < end; ++row) visit(row, row);
      });
    }
    parallelTasks(parts_, threads, [&](Index part) {
      const Codes codes = codes_;
      const Index* first = firstPlaces_.data() + part * groups();
      std::vector<Index> next(first, first + groups());
      // The bound matters only if the codes have changed since they were counted.
      const Index last = rows_ - 1;
      for (Index row = edge(part), end = edge(part + 1); row < end; ++row)
        visit(row, lesser(next[codes[row]]++, last));
    });
  }

  bool findStartsInOrder();
  [[nodiscard]] Index edge(Index part) const { return rows_ * part / parts_; }

  Codes codes_;
  Index rows_;
  Index parts_ = 1;
  bool isInOrder_ = false;
  std::vector<Index> starts_;
  std::vector<Index> firstPlaces_;  // By part and then by group.
};

// Each code's entry in a table. All are packed, and `out` and the table are int32.
void recode(const View& out, const View& codes, const View& table);

}  // namespace ndfold

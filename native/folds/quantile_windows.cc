// A block of rows is sorted once. A window within it is then a set of ranks, in which each quantile's
// cursor moves about one member for each row that enters or leaves.
#include <bit>

#include "engine/ordering/stable_order.h"
#include "folds/quantile.h"

namespace ndfold {
namespace {

// A bit for each rank, under levels that have a bit for each word that is not zero.
class RankSet {
 public:
  void reset(Index ranks) {
    Index words = 0;
    levels_ = 0;
    for (Index count = ranks; levels_ == 0 || count > 1; words += count) {
      starts_[levels_++] = words;
      count = ceilDiv(count, 64);
    }
    words_ = memory_.items<std::uint64_t>(words);
    std::fill_n(words_, words, 0);
  }

  NDFOLD_INLINE void insert(Index rank) {
    for (int level = 0; level < levels_; ++level, rank >>= 6) {
      std::uint64_t& word = words_[starts_[level] + (rank >> 6)];
      if (std::exchange(word, word | bitOf(rank)) != 0) return;
    }
  }

  NDFOLD_INLINE void erase(Index rank) {
    for (int level = 0; level < levels_; ++level, rank >>= 6) {
      auto& word = words_[starts_[level] + (rank >> 6)];
      word &= ~bitOf(rank);
      if (word != 0) return;
    }
  }

  [[nodiscard]] NDFOLD_INLINE bool has(Index rank) const { return (words_[rank >> 6] & bitOf(rank)) != 0; }

  // The nearest member above or below, which must exist.
  template <bool Above>
  [[nodiscard]] NDFOLD_INLINE Index beyond(Index rank) const {
    const auto nearest = [](std::uint64_t bits) {
      return Above ? std::countr_zero(bits) : 63 - std::countl_zero(bits);
    };
    int level = 0;
    std::uint64_t bits = 0;
    while ((bits = words_[starts_[level] + (rank >> 6)] &
                   (Above ? ~std::uint64_t{1} << (rank & 63) : bitOf(rank) - 1)) == 0) {
      require(++level < levels_, "the array changed while it was being read");
      rank >>= 6;
    }
    rank = (rank & ~Index{63}) + nearest(bits);
    while (level-- > 0) rank = 64 * rank + nearest(words_[starts_[level] + rank]);
    return rank;
  }

 private:
  static std::uint64_t bitOf(Index rank) { return std::uint64_t{1} << (rank & 63); }

  Scratch memory_;
  std::uint64_t* words_ = nullptr;
  Index starts_[10] = {};
  int levels_ = 0;
};

template <class T>
class Slider {
 public:
  Slider(const Quantiles& wanted, const WindowRun& windows, const Lane& lane, Index minCount)
      : wanted_(wanted),
        windows_(windows),
        values_(static_cast<const T*>(lane.values)),
        taken_(lane.mask),
        minCount_(greater<Index>(1, minCount)) {}

  // The results for each fraction are `pitch` apart.
  void run(T* out, Index pitch, Range places) {
    for (Index start = places.start; start < places.end();) {
      base_ = windows_.firstOf(start);
      const Index size = windows_.endOf(start) - base_;
      const Index end = lesser(places.end(), start + greater<Index>(96, 3 * size));
      sortBlock(windows_.endOf(end - 1) - base_);
      for (std::size_t i = 0; i < wanted_.list().size(); ++i)
        slide(out + i * pitch, {start, end - start}, wanted_.list()[i]);
      start = end;
    }
  }

 private:
  static constexpr Index kLeftOut = -1;
  static constexpr Index kSpoils = -2;

  void sortBlock(Index length) {
    length_ = length;
    auto* order = memory_.items<Index>(3 * length);
    ranks_ = order + length;
    sorted_ = reinterpret_cast<T*>(ranks_ + length);
    stableOrder(order, values_ + base_, length);
    for (Index rank = 0; rank < length; ++rank) {
      const Index row = order[rank];
      const T value = sorted_[rank] = values_[base_ + row];
      if (taken_ != nullptr && taken_[base_ + row] == 0) ranks_[row] = kLeftOut;
      else
        ranks_[row] = !isNanValue(value) ? rank
                      : wanted_.skipsNan ? kLeftOut
                                         : kSpoils;  // NOLINT(misc-redundant-expression): a test for NaN
    }
  }

  void slide(T* out, Range places, double fraction) {
    members_.reset(length_);
    Index cursor = 0;
    Index below = 0;  // The members under the cursor.
    Index count = 0;
    Index nans = 0;
    const auto move = [&](Index row, Index change) __attribute__((always_inline)) {
      const Index rank = ranks_[row - base_];
      if (rank < 0) [[unlikely]] {
        nans += rank == kSpoils ? change : 0;
        return;
      }
      change > 0 ? members_.insert(rank) : members_.erase(rank);
      count += change;
      below += rank < cursor ? change : 0;
    };
    QuantilePlace wanted{};
    Index wantedAmong = 0;
    for (Index place = places.start, from = base_, to = base_; place < places.end(); ++place) {
      for (const Index end = windows_.endOf(place); to < end; ++to) move(to, 1);
      for (const Index first = windows_.firstOf(place); from < first; ++from) move(from, -1);
      if (count < minCount_ || nans > 0) {
        out[place] = kNoQuantile<T>;
        continue;
      }
      if (std::exchange(wantedAmong, count) != count) wanted = wanted_.placeOf(fraction, count);
      for (; below > wanted.lower; --below) cursor = members_.beyond<false>(cursor);
      while (below < wanted.lower || !members_.has(cursor)) {
        below += members_.has(cursor) ? 1 : 0;
        cursor = members_.beyond<true>(cursor);
      }
      const T lower = sorted_[cursor];
      out[place] = wanted.fraction > 0
                       ? wanted_.between(lower, sorted_[members_.beyond<true>(cursor)], wanted)
                       : lower + T{0};
    }
  }

  const Quantiles& wanted_;
  WindowRun windows_;
  const T* values_;
  const std::uint8_t* taken_;
  Index minCount_;
  Scratch memory_;
  RankSet members_;
  Index base_ = 0;
  Index length_ = 0;
  Index* ranks_ = nullptr;
  T* sorted_ = nullptr;
};

}  // namespace

Index quantileWindows(const Quantiles& wanted, const Keys& keys, const WindowSpec& window, const View& out,
                      const View& values) {
  const Codes codes = keys.codesFor(values);
  const Index rows = values.shape[keys.axis];
  const Arrangement arrangement(codes, rows);
  const Windows windows(window, arrangement, rows);
  if (windows.disorder() >= 0) return windows.disorder();
  require(out.ndim == values.ndim + 1 && out.shape[values.ndim] == std::ssize(wanted.list()) &&
              out.shape[keys.axis] == rows,
          "the output's shape does not match");

  // A lane's results go one fraction after another.
  View results = out;
  std::swap(results.shape[keys.axis], results.shape[values.ndim]);
  std::swap(results.strides[keys.axis], results.strides[values.ndim]);
  const DType work = quantileWork(out);
  forEachLane({results, values, axisBit(keys.axis, values), wanted.mask, work, work, 256},
              [&](const Lane& whole) {
                arrangement.mapLane(
                    whole,
                    [&](const Lane& lane) {
                      windows.forEachPart(lane.threads, [&](Range group, Range places) {
                        if (work == DType::kInt64)
                          Slider<Index>(wanted, windows.runOf(group, places), lane, window.minCount)
                              .run(static_cast<Index*>(lane.out), rows, places);
                        else
                          Slider<double>(wanted, windows.runOf(group, places), lane, window.minCount)
                              .run(static_cast<double*>(lane.out), rows, places);
                      });
                    },
                    std::ssize(wanted.list()));
              });
  return kComplete;
}

}  // namespace ndfold

#include "keys/ranking.h"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

constexpr Index kPageValues = 128;
// Up to this range each thread has flags of its own, since they would fight over shared ones.
constexpr Index kNearRange = Index{1} << 20;
constexpr Index kAhead = 32;

// The bound also holds if another thread is changing the keys.
struct Offsets {
  const std::uint32_t* keys;
  std::uint32_t low;
  std::uint32_t last;

  NDFOLD_INLINE std::uint32_t operator[](Index row) const { return lesser(keys[row] - low, last); }
};

}  // namespace

// Stops once `visit` gives false.
template <class Visit>
void RangeRanking::forEachBlock(Range rows, const Visit& visit) const {
  TileReader reader(keys_);
  for (Index start = rows.start; start < rows.end(); start += kTileSize) {
    const Range block{start, lesser(kTileSize, rows.end() - start)};
    const Tile keys = reader.read({{0, 1}, block}, DType::kInt32);
    if (!visit(Offsets{keys.row<std::uint32_t>(0), low_, static_cast<std::uint32_t>(range_ - 1)}, block))
      return;
  }
}

template <class Visit>
void RangeRanking::forEachPage(const Visit& visit) const {
  parallelRanges(ceilDiv(range_, kPageValues), threadsFor(range_, 8), [&](Index begin, Index end) {
    for (Index page = begin; page < end; ++page)
      visit(page, Range{page * kPageValues, lesser(kPageValues, range_ - page * kPageValues)});
  });
}

void RangeRanking::mark(std::uint8_t* flags, Range rows) const {
  const bool areFar = range_ > kNearRange;
  Index unseen = 0;
  forEachBlock(rows, [&, flags](Offsets offsets, Range block) {
    std::uint8_t* const to = flags;
    Index i = 0;
    for (; areFar && i + kAhead < block.count; ++i) {
      __builtin_prefetch(to + offsets[i + kAhead], 1);
      __atomic_store_n(to + offsets[i], 1, __ATOMIC_RELAXED);
    }
#pragma GCC unroll 4
    for (; i < block.count; ++i) __atomic_store_n(to + offsets[i], 1, __ATOMIC_RELAXED);
    while (unseen < range_ && __atomic_load_n(to + unseen, __ATOMIC_RELAXED) != 0) ++unseen;
    return unseen < range_;
  });
}

RangeRanking::RangeRanking(const View& keys, std::uint32_t low, Index range)
    : keys_(keys, {}, AxisList::of(keys)),
      low_(low),
      range_(range),
      bases_(ceilDiv(range, kPageValues) + 1, 0) {
  const Index rows = keys.size();
  const int threads = threadsFor(rows, 8);
  const Index tables = range > kNearRange ? 1 : std::clamp<Index>(rows / (4 * range), 1, threads);
  const Index parts = range > kNearRange ? threads : tables;
  // A page apart, or the prefetcher of one core takes the lines that another is writing.
  const Index pitch = range + (tables > 1 ? 4096 : 0);
  marks_ = memory_.items<std::uint8_t>(tables * pitch);
  std::memset(marks_, 0, tables * pitch);
  parallelTasks(parts, threads, [&](Index part) {
    const Index start = rows * part / parts;
    mark(marks_ + part % tables * pitch, {start, rows * (part + 1) / parts - start});
  });
  forEachPage([&](Index page, Range values) {
    std::uint8_t* marks = marks_ + values.start;
    for (Index table = 1; table < tables; ++table) {
      for (Index i = 0; i < values.count; ++i) marks[i] |= marks[table * pitch + i];
    }
    int rank = 0;
    for (Index i = 0; i < values.count; ++i) {
      const int occurs = marks[i];
      marks[i] = static_cast<std::uint8_t>(2 * rank + occurs);
      rank += occurs;
    }
    bases_[page + 1] = rank;
  });
  std::partial_sum(bases_.begin(), bases_.end(), bases_.begin());
}

void RangeRanking::list(std::uint64_t* distinct, std::uint64_t start) const {
  forEachPage([&](Index page, Range values) {
    const std::uint8_t* marks = marks_;
    // A value that does not occur is overwritten by the next that does.
    for (Index value = values.start, rank = bases_[page], end = bases_[page + 1]; rank < end; ++value) {
      distinct[rank] = start + value;
      rank += marks[value] & 1;
    }
  });
}

void RangeRanking::write(std::int32_t* ranks) const {
  const Index rows = keys_.cols.size();
  parallelRanges(rows, threadsFor(rows, 12), [&](Index begin, Index end) {
    forEachBlock({begin, end - begin}, [&](Offsets offsets, Range block) {
      std::int32_t* to = ranks + block.start;
      const std::uint8_t* marks = marks_;
      const std::int32_t* bases = bases_.data();
      const auto rankOf = [=](std::uint32_t offset) {
        return bases[offset / kPageValues] + marks[offset] / 2;
      };
      Index i = 0;
      if (skipsNone()) {
        for (; i < block.count; ++i) to[i] = static_cast<std::int32_t>(offsets[i]);
      }
      for (const bool areFar = range_ > kNearRange; areFar && i + kAhead < block.count; ++i) {
        __builtin_prefetch(marks + offsets[i + kAhead]);
        to[i] = rankOf(offsets[i]);
      }
#pragma GCC unroll 4
      for (; i < block.count; ++i) to[i] = rankOf(offsets[i]);
      return true;
    });
  });
}

}  // namespace ndfold

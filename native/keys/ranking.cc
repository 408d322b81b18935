#include "keys/ranking.h"

#include <algorithm>
#include <atomic>
#include <cstring>
#include <mutex>
#include <numeric>

#include "drivers/axis.h"
#include "runtime/cpu.h"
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

template <class T>
struct Bounds {
  T low = kHighest<T>;
  T high = kLowest<T>;
};

// A block at a time, so that the second look finds it in the cache.
template <class T>
Bounds<T> boundsOf(const View& keys) {
  const Matrix source(keys, {}, AxisList::of(keys));
  const Chunks blocks(keys.size(), keys.size(), 4 * kTileSize);
  Bounds<T> all;
  std::mutex mutex;
  parallelRanges(blocks.count(), threadsFor(keys.size(), itemSize(keys.dtype)), [&](Index begin, Index end) {
    TileReader reader(source);
    Bounds<T> mine;
    for (Index block = begin; block < end; ++block) {
      const Tile tile = reader.read({{0, 1}, blocks[block]}, keys.dtype);
      const auto extreme = [&](ReduceOp op) {
        std::uint64_t stored = 0;
        T value = 0;
        reduceRun(op, keys.dtype, tile.data, keys.dtype, tile.cols, &stored);
        castElement(&value, kDTypeOf<T>, &stored, keys.dtype);
        return value;
      };
      mine = {lesser(mine.low, extreme(ReduceOp::min)), greater(mine.high, extreme(ReduceOp::max))};
    }
    const std::scoped_lock lock(mutex);
    all = {lesser(all.low, mine.low), greater(all.high, mine.high)};
  });
  return all;
}

// Ids with gaps are floats. Empty unless all but NaN are whole.
Bounds<Index> wholeBoundsOf(const View& keys) {
  const Matrix source(keys, {}, AxisList::of(keys));
  const Chunks blocks(keys.size(), keys.size(), kTileSize);
  std::atomic<bool> areWhole{true};
  Bounds<Index> all;
  std::mutex mutex;
  parallelRanges(blocks.count(), threadsFor(keys.size(), 16), [&](Index begin, Index end) {
    TileReader reader(source);
    WholeBounds mine;
    for (Index i = begin; i < end && areWhole.load(std::memory_order_relaxed); ++i) {
      const Tile values = reader.read({{0, 1}, blocks[i]}, DType::kFloat64);
      if (!kernels().folds->boundWholes(values.row<double>(0), values.cols, mine)) areWhole.store(false);
    }
    const std::scoped_lock lock(mutex);
    all = {lesser<Index>(all.low, mine.low), greater<Index>(all.high, mine.high)};
  });
  return areWhole ? all : Bounds<Index>{};
}

}  // namespace

void boundKeys(const View& bounds, const View& keys) {
  require(keys.ndim == 1 && keys.size() > 0 && isInteger(keys.dtype) && bounds.isRun() &&
              bounds.size() == 2 && bounds.dtype == DType::kInt64,
          "the arrays do not match");
  const auto [low, high] = boundsOf<Index>(keys);
  bounds.as<Index>()[0] = low;
  bounds.as<Index>()[1] = high;
}

Index rangeOfKeys(const View& lowest, const View& keys) {
  require(keys.ndim == 1 && lowest.ndim == 0 && lowest.dtype == DType::kInt64, "the arrays do not match");
  const auto rangeOf = [&](auto bounds) -> Index {
    *lowest.as<Index>() = static_cast<Index>(bounds.low);
    const auto span = static_cast<std::uint64_t>(bounds.high) - static_cast<std::uint64_t>(bounds.low);
    const auto most = lesser<std::uint64_t>(2 * keys.size() + 256, kHighest<std::int32_t> - 2);
    if (bounds.low > bounds.high || span >= most) return 0;
    return static_cast<Index>(span) + (isFloat(keys.dtype) ? 2 : 1);
  };
  if (keys.size() == 0) return 0;
  if (isFloat(keys.dtype)) return rangeOf(wholeBoundsOf(keys));
  return keys.dtype == DType::kUint64 ? rangeOf(boundsOf<std::uint64_t>(keys))
                                      : rangeOf(boundsOf<Index>(keys));
}

// Stops once `visit` gives false.
template <class Visit>
void RangeRanking::forEachBlock(Range rows, const Visit& visit) const {
  TileReader reader(keys_);
  alignas(64) std::int32_t wholes[kTileSize];
  for (Index start = rows.start; start < rows.end(); start += kTileSize) {
    const Range block{start, lesser(kTileSize, rows.end() - start)};
    const Tile keys = reader.read({{0, 1}, block}, isFloat(keys_.dtype) ? DType::kFloat64 : DType::kInt32);
    // NaN gets the highest int32, and so the last place.
    if (isFloat(keys_.dtype)) kernels().folds->toWholes(wholes, keys.row<double>(0), block.count);
    // The low 32 bits tell the keys apart.
    const Offsets offsets{
        isFloat(keys_.dtype) ? reinterpret_cast<std::uint32_t*>(wholes) : keys.row<std::uint32_t>(0),
        static_cast<std::uint32_t>(low_), static_cast<std::uint32_t>(range_ - 1)};
    if (!visit(offsets, block)) return;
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

RangeRanking::RangeRanking(const View& keys, Index low, Index range)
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

void RangeRanking::list(std::uint64_t* distinct) const {
  const auto start = static_cast<std::uint64_t>(low_);
  forEachPage([&](Index page, Range values) {
    const std::uint8_t* marks = marks_;
    // A value that does not occur is overwritten by the next that does.
    for (Index value = values.start, rank = bases_[page], end = bases_[page + 1]; rank < end; ++value) {
      distinct[rank] = start + value;
      rank += marks[value] & 1;
    }
  });
  if (!isFloat(keys_.dtype)) return;
  std::transform(distinct, distinct + count(), distinct, [missing = start + range_ - 1](std::uint64_t word) {
    return bitCast<std::uint64_t>(word == missing ? kNan<double>
                                                  : static_cast<double>(static_cast<Index>(word)));
  });
}

void RangeRanking::write(const View& ranks) const {
  const Matrix target(ranks, {}, AxisList::of(ranks));
  const Index rows = keys_.cols.size();
  parallelRanges(rows, threadsFor(rows, 12), [&](Index begin, Index end) {
    TileWriter writer(target);
    forEachBlock({begin, end - begin}, [&](Offsets offsets, Range block) {
      const Tile tile = writer.open({{0, 1}, block}, DType::kInt32);
      auto* to = tile.row<std::int32_t>(0);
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
      writer.commit({{0, 1}, block}, tile);
      return true;
    });
  });
}

}  // namespace ndfold

// Each group keeps its best in a heap. Most rows only have to be compared with the worst of those.

#include "folds/top.h"

#include <memory>
#include <span>

#include "core/order_key.h"
#include "runtime/interrupt.h"

namespace ndfold {
namespace {

using Rank = std::uint64_t;

struct Entry {
  Rank rank;
  Index row;

  // The better one comes first, so a heap has the worst on top.
  bool operator<(const Entry& other) const {
    return (rank > other.rank) | ((rank == other.rank) & (row < other.row));
  }
};

class Heaps {
 public:
  Heaps(const std::vector<Index>& starts, int threads)
      : heaps_(memory_[0].items<Heap>(std::ssize(starts))),
        floors_(memory_[1].items<Rank>(std::ssize(starts))) {
    auto* entries = memory_[2].items<Entry>(starts.back());
    parallelRanges(std::ssize(starts) - 1, threads, [&](Index begin, Index end) {
      for (Index group = begin; group < end; ++group)
        heaps_[group] = {entries + starts[group], 0, starts[group + 1] - starts[group]};
      std::fill(floors_ + begin, floors_ + end, 0);
    });
  }

  template <class T>
  void addRows(const Matrix& values, const Codes& codes, Range rows, Range own, bool largest) {
    TileReader reader(values);
    std::uint32_t groups[kTileSize];
    std::uint16_t passed[kTileSize];
    const Rank* floors = floors_;
    const Rank flip = largest ? 0 : ~Rank{0};
    for (Index start = rows.start; start < rows.end(); start += kTileSize) {
      const Range block{start, lesser(kTileSize, rows.end() - start)};
      const T* in = reader.read({{0, 1}, block}, kDTypeOf<T>).template row<T>(0);
      codes.read(groups, block);
      // With many groups, no branch can foresee the rows that pass, and their heaps are not in the cache.
      const auto rankAt = [=](Index i) {
        return isNanValue(in[i]) ? 0 : OrderKey<T>::comparable(in[i]) ^ flip;
      };
      Index count = 0;
      for (Index i = 0; i < block.count; ++i) {
        __builtin_prefetch(floors + groups[lesser(i + 4 * kAhead, block.count - 1)]);
        passed[count] = static_cast<std::uint16_t>(i);
        const bool isOwn =
            static_cast<std::uint64_t>(groups[i] - own.start) < static_cast<std::uint64_t>(own.count);
        count += (isOwn & (rankAt(i) >= floors[isOwn ? groups[i] : own.start])) ? 1 : 0;
      }
      for (Index k = 0; k < count; ++k) {
        __builtin_prefetch(&heaps_[groups[passed[lesser(k + 2 * kAhead, count - 1)]]]);
        __builtin_prefetch(heaps_[groups[passed[lesser(k + kAhead, count - 1)]]].entries);
        __builtin_prefetch(floors + groups[passed[lesser(k + kAhead, count - 1)]]);
        offer(groups[passed[k]], {rankAt(passed[k]), start + passed[k]});
      }
    }
  }

  // Later rows lose ties, so the floor is just above the worst.
  void offer(Index group, Entry entry) {
    auto& [heap, size, room] = heaps_[group];
    if (size < room) {
      heap[size++] = entry;
      if (size < room) return;
      for (Index at = size / 2 - 1; at >= 0; --at) sink(heap, size, at, heap[at]);
    } else if (room > 0 && entry < heap[0]) {
      sink(heap, size, 0, entry);
    }
    floors_[group] = room == 0 ? kHighest<Rank> : greater(heap[0].rank, heap[0].rank + 1);
  }

  [[nodiscard]] std::span<Entry> of(Index group) const {
    return {heaps_[group].entries, static_cast<std::size_t>(heaps_[group].size)};
  }

 private:
  static constexpr Index kAhead = 12;

  struct Heap {
    Entry* entries;
    Index size;
    Index room;
  };

  // Puts the entry in the place of the one `at`, or below it.
  static NDFOLD_INLINE void sink(Entry* heap, Index size, Index at, Entry entry) {
    for (Index child = 2 * at + 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && heap[child] < heap[child + 1] ? 1 : 0;
      if (!(entry < heap[child])) break;
      heap[std::exchange(at, child)] = heap[child];
    }
    heap[at] = entry;
  }

  Scratch memory_[3];
  Heap* heaps_;
  Rank* floors_;
};

}  // namespace

void topByKey(bool largest, const Keys& keys, const View& starts, const View& out, const View& values) {
  require(values.ndim == 1 && keys.codes && starts.isRun() && starts.dtype == DType::kInt64 &&
              starts.size() == keys.groups + 1 && out.isRun() && out.dtype == DType::kInt64,
          "the arrays do not match");
  const Codes codes = keys.codesFor(values);
  const std::vector<Index> edges(starts.as<Index>(), starts.as<Index>() + starts.size());
  require(edges.front() == 0 && edges.back() == out.size() && std::is_sorted(edges.begin(), edges.end()),
          "the arrays do not match");
  const Index rows = values.size();
  const int threads = threadsFor(rows, 32);
  const auto parts = std::clamp<Index>(rows / (8 * (out.size() + keys.groups + 1)), 1, threads);
  const Matrix source(values, {}, AxisList::of(values));
  std::vector<std::unique_ptr<Heaps>> heaps(parts);
  for (auto& each : heaps) each = std::make_unique<Heaps>(edges, threadsFor(keys.groups, 32));
  // With too many groups for each thread to have heaps of all, threads take a share of the groups each.
  const auto shares = lesser<Index>(lesser<Index>(threads / parts, 8), keys.groups);
  parallelTasks(parts * shares, threads, [&](Index task) {
    const auto piece = [](Index all, Index i, Index count) {
      return Range{all * i / count, all * (i + 1) / count - all * i / count};
    };
    withWidest(values.dtype, [&]<class T>(T) {
      heaps[task / shares]->addRows<T>(source, codes, piece(rows, task / shares, parts),
                                       piece(keys.groups, task % shares, shares), largest);
    });
  });
  parallelRanges(keys.groups, threadsFor(out.size() * parts, 256), [&](Index begin, Index end) {
    for (Index group = begin; group < end; ++group) {
      if (group % 64 == 0) checkInterrupt();
      for (Index part = 1; part < parts; ++part) {
        for (const Entry entry : heaps[part]->of(group)) heaps[0]->offer(group, entry);
      }
      const std::span<Entry> best = heaps[0]->of(group);
      require(std::ssize(best) == edges[group + 1] - edges[group],
              "the array changed while it was being read");
      std::sort(best.begin(), best.end());
      std::transform(best.begin(), best.end(), out.as<Index>() + edges[group],
                     [](Entry entry) { return entry.row; });
    }
  });
}

}  // namespace ndfold

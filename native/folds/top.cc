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
  bool operator<(const Entry& other) const { return rank > other.rank || (rank == other.rank && row < other.row); }
};

class Heaps {
 public:
  explicit Heaps(const std::vector<Index>& starts)
      : starts_(starts), entries_(memory_.items<Entry>(starts.back())), sizes_(starts.size() - 1, 0), floors_(starts.size() - 1, 0) {}

  template <class T>
  void addRows(const Matrix& values, const Codes& codes, Range rows, bool largest) {
    TileReader reader(values);
    std::uint32_t groups[kTileSize];
    const Rank* floors = floors_.data();
    const Rank flip = largest ? 0 : ~Rank{0};
    for (Index start = rows.start; start < rows.end(); start += kTileSize) {
      const Range block{start, lesser(kTileSize, rows.end() - start)};
      const T* in = reader.read({{0, 1}, block}, kDTypeOf<T>).template row<T>(0);
      codes.read(groups, block);
      for (Index i = 0; i < block.count; ++i) {
        const Rank rank = isNanValue(in[i]) ? 0 : OrderKey<T>::comparable(in[i]) ^ flip;
        if (rank >= floors[groups[i]]) [[unlikely]]
          offer(groups[i], {rank, start + i});
      }
    }
  }

  // Later rows lose ties, so the floor is just above the worst.
  void offer(Index group, Entry entry) {
    Entry* heap = entries_ + starts_[group];
    const Index room = starts_[group + 1] - starts_[group];
    Index& size = sizes_[group];
    if (size < room) {
      heap[size++] = entry;
      if (size < room) return;
      std::make_heap(heap, heap + size);
    } else if (room > 0 && entry < heap[0]) {
      std::pop_heap(heap, heap + size);
      heap[size - 1] = entry;
      std::push_heap(heap, heap + size);
    }
    floors_[group] = room == 0 ? kHighest<Rank> : greater(heap[0].rank, heap[0].rank + 1);
  }

  [[nodiscard]] std::span<Entry> of(Index group) const {
    return {entries_ + starts_[group], static_cast<std::size_t>(sizes_[group])};
  }

 private:
  const std::vector<Index>& starts_;
  Scratch memory_;
  Entry* entries_;
  std::vector<Index> sizes_;
  std::vector<Rank> floors_;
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
  parallelTasks(parts, threads, [&](Index part) {
    heaps[part] = std::make_unique<Heaps>(edges);
    const Index begin = rows * part / parts;
    withWidest(values.dtype, [&]<class T>(T) {
      heaps[part]->addRows<T>(source, codes, {begin, rows * (part + 1) / parts - begin}, largest);
    });
  });
  parallelRanges(keys.groups, threadsFor(out.size() * parts, 256), [&](Index begin, Index end) {
    for (Index group = begin; group < end; ++group) {
      if (group % 64 == 0) checkInterrupt();
      for (Index part = 1; part < parts; ++part) {
        for (const Entry entry : heaps[part]->of(group)) heaps[0]->offer(group, entry);
      }
      const std::span<Entry> best = heaps[0]->of(group);
      require(std::ssize(best) == edges[group + 1] - edges[group], "the array changed while it was being read");
      std::sort(best.begin(), best.end());
      std::transform(best.begin(), best.end(), out.as<Index>() + edges[group], [](Entry entry) { return entry.row; });
    }
  });
}

}  // namespace ndfold

#include "engine/ordering/quicksort.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "runtime/cpu.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// Fewer keys than this are not worth a thread.
constexpr Index kLeastShared = 8192;

template <class Key>
class Quicksort {
 public:
  // With null `ranks`, every rank is wanted.
  Quicksort(Key* keys, const std::span<const Index>* ranks) : keys_(keys), ranks_(ranks) {}

  void run(Index count, int threads) const {
    const Piece whole{0, count, 2 * (64 - std::countl_zero(static_cast<std::uint64_t>(count)))};
    if (threads <= 1 || count < 2 * kLeastShared) return finish(whole);
    // All threads split the large pieces together, and then each takes small ones alone.
    const Index largest = greater(kLeastShared, count / (Index{4} * threads));
    std::vector<Piece> large{whole};
    std::vector<Piece> small;
    while (!large.empty()) {
      Piece piece = large.back();
      large.pop_back();
      if (!isWanted(piece)) continue;
      if (piece.size() <= largest || piece.splitsLeft == 0) {
        small.push_back(piece);
      } else {
        large.push_back(split(piece, static_cast<int>(lesser<Index>(threads, piece.size() / kLeastShared))));
        large.push_back(piece);
      }
    }
    parallelTasks(std::ssize(small), threads, [&](Index i) { finish(small[i]); });
  }

 private:
  struct Piece {
    Index begin;
    Index end;
    int splitsLeft;  // Past these a heap sort takes over, so no input takes quadratic time.

    [[nodiscard]] Index size() const { return end - begin; }
  };

  [[nodiscard]] bool isWanted(Piece piece) const {
    if (piece.size() < 2 || ranks_ == nullptr) return piece.size() >= 2;
    const auto rank = std::lower_bound(ranks_->begin(), ranks_->end(), piece.begin);
    return rank != ranks_->end() && *rank < piece.end;
  }

  void finish(Piece piece) const {
    const Index longest = ranks_ == nullptr ? kLongestNetwork / (sizeof(Key) / 4) : 64;
    while (isWanted(piece)) {
      Key* keys = keys_ + piece.begin;
      if (piece.size() <= longest) return network_(keys, piece.size());
      if (piece.splitsLeft == 0) return std::partial_sort(keys, keys + piece.size(), keys + piece.size());
      if (piece.size() > 16 * kLeastShared) checkInterrupt();
      finish(split(piece, 1));
    }
  }

  // Leaves the greater keys as `piece`, and returns the lesser ones that still need sorting.
  Piece split(Piece& piece, int threads) const {
    Key* keys = keys_ + piece.begin;
    const Key pivot = pivotOf(keys, piece.size());
    const Piece low{piece.begin, piece.begin + partition(keys, piece.size(), pivot, false, threads),
                    --piece.splitsLeft};
    // A pivot that is the least key takes its equals with it, which is what makes few values quick.
    piece.begin = low.size() > 0 ? low.end : low.end + partition(keys, piece.size(), pivot, true, threads);
    return low;
  }

  Key pivotOf(const Key* keys, Index count) const {
    // For a short piece, sorting samples would cost more than a rough pivot loses.
    if (count <= 4 * kLongestNetwork) {
      const auto middleOf = [](Key a, Key b, Key c) {
        return greater(lesser(a, b), lesser(greater(a, b), c));
      };
      const auto around = [&](Index i) {
        return middleOf(keys[count * (i + 1) / 32], keys[count * (i + 12) / 32], keys[count * (i + 22) / 32]);
      };
      return middleOf(around(0), around(3), around(8));
    }
    constexpr Index kMostSamples = 64;
    Key samples[kMostSamples];
    const Index taken = count > kLeastShared ? kMostSamples : 16;
    const Index step = count / taken;
    // Unevenly spaced, so that a period in the data does not show in the samples.
    for (Index i = 0; i < taken; ++i)
      samples[i] = keys[i * step + ((step * ((i * i * 157 + 91) & 255)) >> 8)];
    network_(samples, taken);
    return samples[taken / 2];
  }

  Index partition(Key* keys, Index count, Key pivot, bool orEqual, int threads) const {
    if (threads <= 1) return partition_(keys, count, &pivot, orEqual);
    const auto edge = [=](Index part) {
      return count / threads * part + (part == threads ? count % threads : 0);
    };
    Index lows[kMaxThreads];
    parallelTasks(threads, threads, [&](Index part) {
      lows[part] = partition_(keys + edge(part), edge(part + 1) - edge(part), &pivot, orEqual);
    });
    Index total = 0;
    for (int part = 0; part < threads; ++part) total += lows[part];

    // Each part is now low keys and then high ones. Those on the wrong side of the total change places.
    struct Swap {
      Key* high;
      Key* low;
      Index count;
    };
    std::vector<Swap> swaps;
    int donor = threads;
    Index lowBegin = 0;
    Index lowEnd = 0;
    for (int part = 0; part < threads; ++part) {
      const Index end = lesser(edge(part + 1), total);
      for (Index high = edge(part) + lows[part]; high < end;) {
        while (lowBegin >= lowEnd) {
          lowBegin = greater(edge(--donor), total);
          lowEnd = edge(donor) + lows[donor];
        }
        const Index length = std::min({end - high, lowEnd - lowBegin, 4 * kLeastShared});
        swaps.push_back({keys + high, keys + lowBegin, length});
        high += length;
        lowBegin += length;
      }
    }
    parallelTasks(std::ssize(swaps), threads, [&](Index i) {
      std::swap_ranges(swaps[i].high, swaps[i].high + swaps[i].count, swaps[i].low);
    });
    return total;
  }

  Key* keys_;
  const std::span<const Index>* ranks_;
  NetworkFn network_ = kernels().network(kDTypeOf<Key>);
  PartitionFn partition_ = kernels().partition(kDTypeOf<Key>);
};

}  // namespace

template <class Key>
void sortKeys(Key* keys, Index count, int threads) {
  // Unsorted keys fail this at once.
  if (count > kLongestNetwork && std::is_sorted(keys, keys + count)) return;
  Quicksort<Key>(keys, nullptr).run(count, threads);
}

template <class Key>
void selectKeys(Key* keys, Index count, std::span<const Index> ranks, int threads) {
  Quicksort<Key>(keys, &ranks).run(count, threads);
}

template void sortKeys(double*, Index, int);
template void sortKeys(std::int64_t*, Index, int);
template void sortKeys(std::int32_t*, Index, int);
template void selectKeys(double*, Index, std::span<const Index>, int);
template void selectKeys(std::int64_t*, Index, std::span<const Index>, int);

}  // namespace ndfold

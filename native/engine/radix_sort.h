#pragma once

#include <algorithm>
#include <bit>
#include <utility>

#include "core/dtype.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"
#include "runtime/scratch.h"
#include "runtime/thread_pool.h"

namespace ndfold {

// Sorts records by an unsigned key, stably. `spare` has room for as many. Each level spreads the
// keys' own range over the buckets, so keys that share their high bits cost no extra passes.
template <class Record, class KeyOf>
class RadixSort {
 public:
  using Key = std::remove_cvref_t<std::invoke_result_t<KeyOf, Record>>;

  static void sort(Record* records, Record* spare, Index count, int threads) {
    sortLevel(records, spare, count, false, threads);
  }

 private:
  static constexpr Index kSmall = 32;
  static constexpr Index kTooFewForVectors = 6;
  // A network does best on buckets of about this many bits.
  static constexpr int kNetworkBits = 8;
  static constexpr Index kMostParts = 16;
  // Records this few stay in cache, so they can be dealt to a bucket each. More are dealt to fewer.
  static constexpr int kCachedBits = 14;
  static constexpr int kStreamedBits = 11;
  // Bare keys are cheap to settle, so they get half as many buckets.
  static constexpr int kCrowding = std::is_integral_v<Record> ? 1 : 0;

  static void sortLevel(Record* records, Record* spare, Index count, bool endInSpare, int threads) {
    Record* target = endInSpare ? spare : records;
    const NetworkFn network = std::is_integral_v<Record> ? kernels().network(sizeof(Record)) : nullptr;
    if (network != nullptr && count > kTooFewForVectors && count <= kLongestNetwork)
      return network(target, records, count);
    if (count <= kSmall) return insertInto(target, records, count);
    // Each thread counts and deals its own part, and earlier parts go first in each bucket.
    const auto parts = lesser<Index>(threads, kMostParts);
    const auto forEachPart = [&](const auto& work) {
      parallelTasks(parts, threads, [&](Index part) {
        const Index start = count * part / parts;
        work(part, records + start, count * (part + 1) / parts - start);
      });
    };

    Key lows[kMostParts];
    Key highs[kMostParts];
    forEachPart([&](Index part, const Record* mine, Index size) {
      checkInterrupt();
      Key low = kHighest<Key>;
      Key high = 0;
      for (Index i = 0; i < size; ++i) {
        low = lesser(low, keyOf(mine[i]));
        high = greater(high, keyOf(mine[i]));
      }
      lows[part] = low;
      highs[part] = high;
    });
    const Key lowest = *std::min_element(lows, lows + parts);
    const auto range = static_cast<Key>(*std::max_element(highs, highs + parts) - lowest);
    if (range == 0) {
      if (endInSpare) std::copy_n(records, count, spare);
      return;
    }

    int bits = widthOf(count) <= kCachedBits ? widthOf(count) - kCrowding : kStreamedBits;
    if (network != nullptr && widthOf(range) > bits) bits = lesser(bits, widthOf(count) - kNetworkBits);
    const int shift = greater(0, widthOf(range) - bits);
    const auto bucketOf = [=](Record record) {
      return static_cast<Index>(static_cast<Key>(keyOf(record) - lowest) >> shift);
    };
    const Index buckets = static_cast<Index>(range >> shift) + 1;
    // On the heap: levels nest up to sixteen deep, and some systems give threads small stacks.
    Scratch counters;
    auto* places = counters.items<Index>(parts * buckets);
    forEachPart([=](Index part, const Record* mine, Index size) {
      Index* counts = places + part * buckets;
      std::fill_n(counts, buckets, 0);
      forEachInterruptibly(size, [=](Index i) { ++counts[bucketOf(mine[i])]; });
    });
    const Index largest = parts == 1 ? toStarts(places, buckets, 1) : toStarts(places, buckets, parts);
    forEachPart([=](Index part, const Record* mine, Index size) {
      Index* next = places + part * buckets;
      forEachInterruptibly(size, [=](Index i) {
        const Record record = mine[i];
        spare[next[bucketOf(record)]++] = record;
      });
    });

    if (shift == 0) {
      if (!endInSpare) std::copy_n(spare, count, records);
      return;
    }
    // With only small buckets, one pass over them all beats a call for each.
    if (largest <= kSmall) return settle(target, spare, count);
    const Index* ends = places + (parts - 1) * buckets;
    parallelTasks(buckets, threads, [&](Index bucket) {
      const Index start = bucket == 0 ? 0 : ends[bucket - 1];
      sortLevel(spare + start, records + start, ends[bucket] - start, !endInSpare, 1);
    });
  }

  // Turns each part's counts into where it starts in each bucket. Returns the size of the largest bucket.
  static NDFOLD_INLINE Index toStarts(Index* places, Index buckets, Index parts) {
    Index largest = 0;
    for (Index bucket = 0, next = 0; bucket < buckets; ++bucket) {
      const Index start = next;
      for (Index part = 0; part < parts; ++part) next += std::exchange(places[part * buckets + bucket], next);
      largest = greater(largest, next - start);
    }
    return largest;
  }

  // For records that are at most a few places out. A pass that never branches on the data puts nearly
  // all of them right, and spares the insertion its mispredictions.
  static void settle(Record* to, const Record* from, Index count) {
    if constexpr (std::is_integral_v<Record>) {
      // The three greatest so far, in order; the least of them and the next record is passed on.
      Record held[3];
      insertInto(held, from, 3);
      for (Index i = 3; i < count; ++i) {
        Record record = from[i];
        to[i - 3] = lesser(held[0], record);
        record = greater(held[0], record);
        held[0] = lesser(held[1], record);
        record = greater(held[1], record);
        held[1] = lesser(held[2], record);
        held[2] = greater(held[2], record);
      }
      std::copy_n(held, 3, to + count - 3);
      from = to;
    }
    insertInto(to, from, count);
  }

  static Key keyOf(Record record) { return KeyOf{}(record); }
  static int widthOf(std::uint64_t value) { return 64 - std::countl_zero(value); }

  // `to` may be `from`.
  static void insertInto(Record* to, const Record* from, Index count) {
    for (Index i = 0; i < count; ++i) {
      const Record record = from[i];
      Index place = i;
      for (; place > 0 && keyOf(record) < keyOf(to[place - 1]); --place) to[place] = to[place - 1];
      to[place] = record;
    }
  }
};

// A key and where it came from.
struct Ranked {
  std::uint64_t key;
  Index origin;
};

inline void sortRanked(Ranked* records, Index count) {
  Scratch spare;
  const auto keyOf = [](Ranked record) { return record.key; };
  RadixSort<Ranked, decltype(keyOf)>::sort(records, spare.items<Ranked>(count), count, threadsFor(count, 64));
}

}  // namespace ndfold

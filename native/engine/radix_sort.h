#pragma once

#include <algorithm>
#include <bit>
#include <utility>

#include "core/dtype.h"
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
  static constexpr int kMaxBits = 11;
  static constexpr Index kSmall = 32;

  static void sortLevel(Record* records, Record* spare, Index count, bool endInSpare, int threads) {
    Key lowest = kHighest<Key>;
    Key highest = 0;
    if (count > kSmall) {
      checkInterrupt();
      for (Index i = 0; i < count; ++i) {
        lowest = lesser(lowest, keyOf(records[i]));
        highest = greater(highest, keyOf(records[i]));
      }
    }
    if (lowest >= highest) {
      if (count <= kSmall) insertInto(endInSpare ? spare : records, records, count);
      else if (endInSpare) std::copy_n(records, count, spare);
      return;
    }
    const int bits = lesser(kMaxBits, widthOf(count));
    const int shift = greater(0, widthOf(static_cast<Key>(highest - lowest)) - bits);
    const auto bucketOf = [=](Record record) {
      return static_cast<Index>(static_cast<Key>(keyOf(record) - lowest) >> shift);
    };
    const Index buckets = static_cast<Index>(static_cast<Key>(highest - lowest) >> shift) + 1;
    // On the heap: levels nest up to ten deep, and some systems give threads small stacks.
    Scratch counters;
    auto* ends = counters.items<Index>(buckets);
    std::fill_n(ends, buckets, 0);
    forEachInterruptibly(count, [=](Index i) { ++ends[bucketOf(records[i])]; });
    Index largest = 0;
    for (Index bucket = 0, start = 0; bucket < buckets; ++bucket) {
      largest = greater(largest, ends[bucket]);
      start += std::exchange(ends[bucket], start);
    }
    forEachInterruptibly(count, [=](Index i) { spare[ends[bucketOf(records[i])]++] = records[i]; });

    // With only small buckets, one insertion pass over them all beats a call for each.
    if (shift == 0 || largest <= kSmall) return insertInto(endInSpare ? spare : records, spare, count);
    parallelTasks(buckets, threads, [&](Index bucket) {
      const Index start = bucket == 0 ? 0 : ends[bucket - 1];
      const Index size = ends[bucket] - start;
      if (size <= kSmall) insertInto((endInSpare ? spare : records) + start, spare + start, size);
      else sortLevel(spare + start, records + start, size, !endInSpare, 1);
    });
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

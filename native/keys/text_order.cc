// Each round packs as many of the texts' next bytes as it can into an integer above the text's number, and
// sorts those. A byte takes only as many bits as its range needs, so one round mostly settles ids and
// numbers.
#include "keys/text_order.h"

#include <algorithm>
#include <bit>
#include <string_view>
#include <vector>

#include "engine/ordering/quicksort.h"
#include "runtime/growing.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"
#include "simd/sixteen.h"

namespace ndfold {
namespace {

using sixteen::Bytes;

constexpr Index kTextsAhead = 16;

std::span<TextBounds> checkedBounds(const View& bytes, const View& bounds) {
  require(bytes.isRun() && bytes.dtype == DType::kUint8 && bounds.isRun() && bounds.dtype == DType::kUint32,
          "expected a list of texts");
  const std::span all(bounds.as<TextBounds>(), bounds.size() / 2);
  std::uint32_t furthest = 0;
  for (const TextBounds& each : all) furthest = greater(furthest, each.end);
  require(furthest + kTextListPadding <= bytes.size(), "a text lies outside its list");
  return all;
}

// Calls work(part, begin, end) on equal parts.
template <class Work>
void inParts(Index count, int parts, const Work& work) {
  parallelTasks(parts, parts,
                [&](Index part) { work(part, count * part / parts, count * (part + 1) / parts); });
}

// What some texts have in their next 16 bytes.
struct Spread {
  Bytes lowest = sixteen::repeated('\xFF');
  Bytes highest{};
  Index shortest = kHighest<Index>;
  Index longest = 0;

  NDFOLD_INLINE void add(const Spread& other) {
    lowest = other.lowest < lowest ? other.lowest : lowest;
    highest = other.highest > highest ? other.highest : highest;
    shortest = lesser(shortest, other.shortest);
    longest = greater(longest, other.longest);
  }
};

class TextSorter {
 public:
  // The low bits of each key are a text's number. `repeats` flags those that equal the one before.
  TextSorter(const char* bytes, std::span<const TextBounds> bounds, Index* keys, bool* repeats)
      : bytes_(bytes),
        bounds_(bounds.data()),
        keys_(keys),
        repeats_(repeats),
        numberBits_(static_cast<int>(std::bit_width(bounds.size()))) {}

  [[nodiscard]] NDFOLD_INLINE Index numberIn(Index key) const {
    return key & ((Index{1} << numberBits_) - 1);
  }

  void sort(Index count, int threads) {
    for (std::vector<Run> runs{{0, count, 0}}; !runs.empty();) {
      const Run run = runs.back();
      runs.pop_back();
      const int parts = lesser(threads, threadsFor(run.end - run.begin, 64));
      const Index depth = sortByNextBytes(run, parts);
      // No part may look at a key that another is changing.
      std::vector<Index> edges(parts + 1, run.end);
      for (int part = 0; part < parts; ++part) {
        Index& edge = edges[part] = run.begin + (run.end - run.begin) * part / parts;
        while (edge > run.begin && edge < run.end && areTied(edge - 1, edge)) ++edge;
      }
      std::vector<std::vector<Run>> tied(parts);
      parallelTasks(parts, parts, [&](Index part) {
        settle({edges[part], edges[part + 1], depth}, tied[part], parts > 1);
      });
      for (const auto& each : tied) runs.insert(runs.end(), each.begin(), each.end());
    }
  }

 private:
  // Keys whose texts have the same first `depth` bytes, or are all the same if that is kWhole.
  struct Run {
    Index begin;
    Index end;
    Index depth;
  };
  static constexpr Index kWhole = -1;

  [[nodiscard]] NDFOLD_INLINE bool areTied(Index a, Index b) const {
    return (keys_[a] ^ keys_[b]) >> numberBits_ == 0;
  }

  [[nodiscard]] NDFOLD_INLINE std::string_view textOf(Index key, Index depth) const {
    const TextBounds text = bounds_[numberIn(key)];
    const Index passed = lesser(depth, text.size());
    return {bytes_ + text.start + passed, static_cast<std::size_t>(text.size() - passed)};
  }

  // Returns the depth of those that are still tied.
  Index sortByNextBytes(Run run, int parts) {
    checkInterrupt();
    Index* keys = keys_ + run.begin;
    const Index count = run.end - run.begin;
    std::vector<Spread> spreads(parts);
    inParts(count, parts, [&](Index part, Index begin, Index end) {
      Spread spread;
      for (Index i = begin; i < end; ++i) {
        const std::string_view text = textOf(keys[i], run.depth);
        const Bytes own = sixteen::first(lesser<Index>(16, std::ssize(text)));
        const Bytes bytes = sixteen::load(text.data());
        spread.add({bytes | ~own, bytes & own, std::ssize(text), std::ssize(text)});
      }
      spreads[part] = spread;
    });
    Spread all;
    for (const Spread& spread : spreads) all.add(spread);

    // A byte counts from 1, since 0 stands for the text's end.
    struct Digit {
      Index place;
      Index weight;
    } digits[16] = {};
    Index used = 0;
    Index covered = 0;
    for (Index room = Index{1} << (63 - numberBits_); covered < lesser<Index>(16, all.longest); ++covered) {
      const Index radix = all.highest[covered] - all.lowest[covered] + 2;
      if (radix == 2 && covered < all.shortest) continue;
      room /= radix;
      if (room == 0) break;
      for (Digit& earlier : std::span(digits, used)) earlier.weight *= radix;
      digits[used++] = {covered, Index{1} << numberBits_};
    }
    inParts(count, parts, [&](Index /*part*/, Index begin, Index end) {
      // A block's bytes are written before any is read, or each read would wait for its write.
      constexpr Index kBlock = 64;
      std::uint8_t values[kBlock][16];
      const TextSorter own = *this;
      const Bytes below = all.lowest - 1;
      for (Index* block = keys + begin; block < keys + end; block += kBlock) {
        const Index size = lesser(kBlock, keys + end - block);
        for (Index i = 0; i < size; ++i) {
          const std::string_view text = own.textOf(block[i], run.depth);
          const Bytes shifted =
              (sixteen::load(text.data()) - below) & sixteen::first(lesser<Index>(16, std::ssize(text)));
          __builtin_memcpy(values[i], &shifted, 16);
          block[i] = own.numberIn(block[i]);
        }
        for (const auto [place, weight] : std::span(digits, used)) {
          for (Index i = 0; i < size; ++i) block[i] += weight * values[i][place];
        }
      }
    });
    if (used > 0) sortKeys(keys, count, parts);
    return covered == all.longest ? kWhole : run.depth + covered;
  }

  // Finishes the ties in a run that has been sorted, but for those that are worth another round.
  // NOLINTNEXTLINE(misc-no-recursion): one level, for a thread's own short runs
  void settle(Run run, std::vector<Run>& longer, bool finishesShortRuns) {
    for (Index begin = run.begin, end = begin + 1; begin < run.end; begin = end++) {
      while (end < run.end && areTied(begin, end)) ++end;
      repeats_[begin] = false;
      if (run.depth == kWhole) std::fill(repeats_ + begin + 1, repeats_ + end, true);
      else if (end - begin > 12) longer.push_back({begin, end, run.depth});
      else if (end - begin > 1) insertEach({begin, end, run.depth});
    }
    for (std::vector<Run> rest = finishesShortRuns ? std::exchange(longer, {}) : std::vector<Run>();
         !rest.empty();) {
      const Run next = rest.back();
      rest.pop_back();
      if (next.end - next.begin > 65536) longer.push_back(next);
      else settle({next.begin, next.end, sortByNextBytes(next, 1)}, rest, false);
    }
  }

  void insertEach(Run run) {
    for (Index i = run.begin + 1; i < run.end; ++i) {
      const Index key = keys_[i];
      Index at = i;
      int order = 0;
      for (; at > run.begin && (order = textOf(key, run.depth).compare(textOf(keys_[at - 1], run.depth))) < 0;
           --at) {
        keys_[at] = keys_[at - 1];
        repeats_[at] = repeats_[at - 1];
      }
      keys_[at] = key;
      repeats_[at] = order == 0;
    }
  }

  const char* bytes_;
  const TextBounds* bounds_;
  Index* keys_;
  bool* repeats_;
  int numberBits_;
};

}  // namespace

Index rankTexts(const View& ranks, const View& sorted, const View& bytes, const View& bounds) {
  const std::span<const TextBounds> texts = checkedBounds(bytes, bounds);
  require(ranks.isRun() && ranks.dtype == DType::kInt32 && ranks.size() == std::ssize(texts) &&
              sorted.isRun() && sorted.dtype == DType::kUint32 && sorted.size() == bounds.size() &&
              ranks.size() <= kHighest<std::int32_t> && !mayOverlap(ranks, bounds) &&
              !mayOverlap(sorted, bounds),
          "the arrays do not match");
  Growing<Index> room;
  Growing<bool> flags;
  Index* keys = room.room(ranks.size() + kTextsAhead);
  bool* repeats = flags.room(ranks.size());
  Index count = 0;
  for (Index i = 0; i < ranks.size(); ++i) {
    keys[count] = i;
    count += texts[i].isMissing() ? 0 : 1;
  }
  const int parts = threadsFor(count, 64);
  TextSorter sorter(bytes.data, texts, keys, repeats);
  sorter.sort(count, parts);

  std::vector<Index> before(parts + 1, 0);
  for (int part = 0; part < parts; ++part)
    before[part + 1] = before[part] + std::count(repeats + count * part / parts,
                                                 repeats + count * (part + 1) / parts, false);
  auto* places = ranks.as<std::int32_t>();
  auto* distinct = sorted.as<TextBounds>();
  inParts(count, parts, [&](Index part, Index begin, Index end) {
    const TextSorter own = sorter;
    const Index* order = keys;
    std::int32_t* to = places;
    // With no branch on repeats: what one writes, the next distinct text writes over.
    Index next = before[part];
    for (Index i = begin; i < end; ++i) {
      __builtin_prefetch(to + own.numberIn(order[lesser(i + kTextsAhead, end - 1)]), 1);
      if (next < before[part + 1]) distinct[next].start = own.numberIn(order[i]);
      next += repeats[i] ? 0 : 1;
      to[own.numberIn(order[i])] = static_cast<std::int32_t>(next - 1);
    }
    for (TextBounds& each : std::span(distinct + before[part], distinct + next)) each = texts[each.start];
  });
  if (count == ranks.size()) return before[parts];
  distinct[before[parts]] = kMissingText;
  for (Index i = 0; i < ranks.size(); ++i) {
    if (texts[i].isMissing()) places[i] = static_cast<std::int32_t>(before[parts]);
  }
  return before[parts] + 1;
}

void matchTexts(const View& places, const View& bytes, const View& bounds, const View& otherBytes,
                const View& otherBounds) {
  const auto readerOf = [](const View& letters, const View& pairs) {
    require(
        letters.isRun() && letters.dtype == DType::kUint8 && pairs.isRun() && pairs.dtype == DType::kUint32,
        "the arrays do not match");
    return [data = letters.data, size = letters.size(), all = pairs.as<TextBounds>()](Index place) {
      // Users can reach the bounds, so they are read once. No UTF-8 has the missing text's byte.
      const auto own = sixteen::load<TextBounds>(all + place);
      if (own.isMissing()) return std::string_view("\xFF");
      require(own.end <= size, "a text is out of range");
      return std::string_view(data + own.start, own.size());
    };
  };
  const auto own = readerOf(bytes, bounds);
  const auto other = readerOf(otherBytes, otherBounds);
  const Index count = bounds.size() / 2;
  const Index others = otherBounds.size() / 2;
  require(places.isRun() && places.dtype == DType::kInt32 && places.size() == count,
          "the arrays do not match");
  parallelRanges(count, threadsFor(count, 128), [&](Index begin, Index end) {
    for (Index place = begin, next = 0; place < end; ++place) {
      const std::string_view text = own(place);
      // Steps that double, and then halve, skip a long stretch quickly.
      Index step = 1;
      for (; next + step <= others && other(next + step - 1) < text; step *= 2) next += step;
      while ((step /= 2) > 0) next += next + step <= others && other(next + step - 1) < text ? step : 0;
      const bool isFound = next < others && other(next) == text;
      places.as<std::int32_t>()[place] = isFound ? static_cast<std::int32_t>(next++) : -1;
    }
  });
}

Index packTexts(const std::optional<View>& target, const View& bytes, const View& bounds) {
  const std::span<TextBounds> texts = checkedBounds(bytes, bounds);
  const Index count = std::ssize(texts);
  const int parts = threadsFor(count, 64);
  std::vector<Index> before(parts + 1, 0);
  for (int part = 0; part < parts; ++part) {
    Index size = before[part];
    for (Index i = count * part / parts, end = count * (part + 1) / parts; i < end; ++i)
      size += texts[i].size();
    before[part + 1] = size;
  }
  if (!target) return before[parts];
  require(target->isRun() && target->dtype == DType::kUint8 &&
              target->size() == before[parts] + kTextListPadding &&
              target->size() <= kHighest<std::uint32_t> && !mayOverlap(*target, bounds),
          "the arrays do not match");
  inParts(count, parts, [&](Index part, Index begin, Index end) {
    for (Index i = begin, at = before[part]; i < end; ++i) {
      const TextBounds later = texts[lesser(i + kTextsAhead, end - 1)];
      __builtin_prefetch(bytes.data + lesser(later.start, later.end));
      __builtin_prefetch(bytes.data + later.end);
      if (texts[i].isMissing()) continue;
      const Index size = texts[i].size();
      if (size <= 16 && at + 16 <= before[part + 1])
        __builtin_memcpy(target->data + at, bytes.data + texts[i].start, 16);
      else __builtin_memcpy(target->data + at, bytes.data + texts[i].start, size);
      texts[i] = {static_cast<std::uint32_t>(at), static_cast<std::uint32_t>(at + size)};
      at += size;
    }
  });
  std::fill_n(target->data + before[parts], kTextListPadding, 0);
  return before[parts];
}

}  // namespace ndfold

// Keys in a narrow range are ranked. Others go through the key table, unless nearly every one is distinct.
// Sorting the rows is then less work than hashing them and sorting the keys.

#include "keys/factorize.h"

#include <cstring>
#include <memory>
#include <numeric>

#include "engine/ordering/stable_order.h"
#include "keys/groups.h"
#include "keys/key_table.h"
#include "keys/ranking.h"

namespace ndfold {
namespace {

using Code = std::int32_t;
using Word = std::uint64_t;

// A pointer, since not every platform runs a thread_local's destructor.
thread_local std::vector<Word>* leftOver = nullptr;

Word* roomFor(Index count, const View& distinct) {
  if (count <= distinct.size()) return distinct.as<Word>();
  takeKeys({});
  leftOver = new std::vector<Word>(count);
  return leftOver->data();
}

void checkArrays(const View& codes, const View& distinct, const View& keys) {
  require(keys.ndim == 1 && codes.isRun() && codes.hasShapeOf(keys) && distinct.isRun() &&
              itemSize(distinct.dtype) == sizeof(Word) && isFloat(distinct.dtype) == isFloat(keys.dtype),
          "the arrays do not match");
}

template <class T>
class Factorizer {
 public:
  Factorizer(const View& codes, const View& distinct, const View& keys)
      : keys_(keys),
        columns_({&keys, 1}),
        codes_(codes.as<Code>()),
        distinct_(distinct),
        rows_(keys.size()) {}

  Index run() {
    const Index count = byHashing();
    return count >= 0 ? count : bySorting();
  }

 private:
  // -1 if it has given up.
  Index byHashing() {
    constexpr Index kFewKeys = Index{1} << 17;
    KeyTable table(1);
    for (Index done = 0; done < rows_;) {
      const Index length =
          lesser(rows_ - done, table.count() < kFewKeys / 8 && done > 0 ? 8 * kFewKeys : kFewKeys / 2);
      table.number(codes_, columns_, {done, length});
      done += length;
      const Index count = table.count();
      if (count > kFewKeys / 4 && done < rows_ &&
          (count > rows_ / 4 || (count > done - done / 64 && count > kFewKeys)))
        return -1;
    }
    const Index count = table.count();
    Scratch memory[2];
    auto* order = memory[0].items<Index>(count);
    auto* places = memory[1].items<Code>(count);
    const auto* found = reinterpret_cast<const T*>(table.words().data());
    stableOrder(order, found, count, false, threadsFor(count, 128));
    Word* distinct = roomFor(count, distinct_);
    for (Index place = 0; place < count; ++place) {
      places[order[place]] = static_cast<Code>(place);
      distinct[place] = table.words()[order[place]];
    }
    const View codes = View::run(codes_, DType::kInt32, rows_);
    recode(codes, codes, View::run(places, DType::kInt32, count));
    return count;
  }

  Index bySorting() {
    constexpr Index kAhead = 16;
    constexpr Index kStarts = Index{1} << 62;
    KeyReader reader(columns_);
    const Word* words = reader.read({0, rows_});
    const int threads = threadsFor(rows_, 128);
    Scratch memory;
    auto* order = memory.items<Index>(rows_);
    stableOrder(order, reinterpret_cast<const T*>(words), rows_, false, threads);

    // Each part marks the rows that start a key, and then numbers them on from the parts before.
    const auto edge = [&](Index part) { return rows_ * part / threads; };
    std::vector<Index> counts(threads + 1, 0);
    auto* distinct = distinct_.as<Word>();
    // With room for every row, a part can list its keys before it knows how many come earlier.
    const bool holdsAll = distinct_.size() >= rows_;
    std::vector<Word> lasts(threads);
    for (Index part = 0; part < threads; ++part)
      lasts[part] = part == 0 ? ~words[order[0]] : words[order[edge(part) - 1]];
    parallelTasks(threads, threads, [&, order, words](Index part) {
      Word last = lasts[part];
      const Index first = edge(part);
      Index count = 0;
      for (Index i = first, end = edge(part + 1); i < end; ++i) {
        __builtin_prefetch(words + order[lesser(i + kAhead, end - 1)]);
        const Word word = words[order[i]];
        const bool starts = std::exchange(last, word) != word || i == 0;
        order[i] |= starts ? kStarts : 0;
        if (holdsAll) distinct[first + count] = word;
        count += starts ? 1 : 0;
      }
      counts[part + 1] = count;
    });
    std::partial_sum(counts.begin(), counts.end(), counts.begin());
    require(counts.back() <= kHighest<Code>, "there are too many distinct keys");
    for (Index part = 1; holdsAll && part < threads; ++part)
      std::memmove(distinct + counts[part], distinct + edge(part),
                   (counts[part + 1] - counts[part]) * sizeof(Word));
    if (!holdsAll) distinct = roomFor(counts.back(), distinct_);
    parallelTasks(threads, threads, [&, order, codes = codes_](Index part) {
      Index code = counts[part] - 1;
      for (Index i = edge(part), end = edge(part + 1); i < end; ++i) {
        __builtin_prefetch(codes + order[lesser(i + kAhead, end - 1)] % kStarts, 1);
        const Index row = order[i] & ~kStarts;
        code += order[i] >= kStarts ? 1 : 0;
        codes[row] = static_cast<Code>(code);
        if (!holdsAll && order[i] >= kStarts) distinct[code] = words[row];
      }
    });
    return counts.back();
  }

  const View& keys_;
  KeyColumns columns_;
  Code* codes_;
  const View& distinct_;
  Index rows_;
};

}  // namespace

Index factorize(const View& codes, const View& distinct, const View& keys) {
  checkArrays(codes, distinct, keys);
  require(codes.dtype == DType::kInt32, "the arrays do not match");
  if (keys.size() == 0) return 0;
  return withWidest(keys.dtype, [&]<class T>(T) { return Factorizer<T>(codes, distinct, keys).run(); });
}

Index rankKeys(Index range, bool borrows, const View& lowest, const View& codes, const View& distinct,
               const View& keys) {
  checkArrays(codes, distinct, keys);
  require(
      lowest.ndim == 0 && lowest.dtype == DType::kInt64 && range > 0 && range <= mostGroupsOf(codes.dtype),
      "the arrays do not match");
  const Index low = *lowest.as<Index>();
  const RangeRanking ranking(keys, low, range);
  ranking.list(roomFor(ranking.count(), distinct));
  if (borrows && ranking.skipsNone()) return -ranking.count();
  if (keys.data != codes.data || low != 0 || !ranking.skipsNone()) ranking.write(codes);
  return ranking.count();
}

void takeKeys(const std::optional<View>& out) {
  const std::unique_ptr<std::vector<Word>> keys(std::exchange(leftOver, nullptr));
  if (!out) return;
  require(keys && out->isRun() && itemSize(out->dtype) == sizeof(Word) && out->size() == std::ssize(*keys),
          "the arrays do not match");
  parallelRanges(out->size(), threadsFor(out->size(), 16), [&, to = out->as<Word>()](Index begin, Index end) {
    std::copy(keys->begin() + begin, keys->begin() + end, to + begin);
  });
}

}  // namespace ndfold

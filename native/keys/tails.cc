#include "keys/tails.h"

#include <span>
#include <vector>

namespace ndfold {
namespace {

struct Tail {
  std::int32_t start;  // While a batch is under way, the complement of the key's group.
  std::int32_t length;
};

struct TailGroup {
  std::int32_t key;
  Tail old;
  std::int32_t rows;
};

template <class T>
std::span<T> itemsOf(const View& view, DType dtype = DType::kInt32) {
  require(view.isRun() && view.dtype == dtype && view.size() <= kHighest<std::int32_t>,
          "the arrays do not match");
  return {view.as<T>(), view.size() * itemSize(dtype) / sizeof(T)};
}

template <class T>
NDFOLD_INLINE T& checkedAt(std::span<T> items, Index at) {
  require(static_cast<std::size_t>(at) < items.size(), "a tail is out of range");
  return items[at];
}

// Most tails are short, and a loop of the exact length would be mispredicted. So more is written if it fits.
template <class T>
NDFOLD_INLINE void writeSteps(std::span<T> to, Index at, Index count, Index first, Index step) {
  constexpr Index kAtOnce = 4;
  require(count >= 0 && at + count <= std::ssize(to), "a tail is out of range");
  const Index done = at + kAtOnce <= std::ssize(to) ? kAtOnce : 0;
  for (Index i = 0; i < kAtOnce && done > 0; ++i) to[at + i] = static_cast<T>(first + i * step);
  for (Index i = done; i < count; ++i) to[at + i] = static_cast<T>(first + i * step);
}

constexpr Index kTailsAhead = 24;

}  // namespace

Index groupTails(const View& groups, const View& numbers, const View& tails) {
  const auto listed = itemsOf<TailGroup>(groups);
  const auto keys = itemsOf<std::int32_t>(numbers);
  const auto known = itemsOf<Tail>(tails);
  std::int32_t count = 0;
  for (Index row = 0; row < std::ssize(keys); ++row) {
    __builtin_prefetch(&checkedAt(known, keys[lesser(row + kTailsAhead, std::ssize(keys) - 1)]), 1);
    const std::int32_t key = keys[row];
    Tail& tail = checkedAt(known, key);
    if (tail.start >= 0) {
      checkedAt(listed, count) = {key, tail, tail.length};
      tail.start = ~count++;
    }
    TailGroup& group = checkedAt(listed, keys[row] = ~tail.start);
    require(!__builtin_add_overflow(group.rows, 1, &group.rows), "a window has too many rows");
  }
  return count;
}

void layOutTails(const View& sources, const View& codes, const View& places, const View& groups,
                 const View& numbers, Index first) {
  const auto from = itemsOf<Index>(sources, DType::kInt64);
  const auto owners = itemsOf<std::int32_t>(codes);
  const auto to = itemsOf<Index>(places, DType::kInt64);
  const auto listed = itemsOf<TailGroup>(groups);
  const auto groupOfRow = itemsOf<std::int32_t>(numbers);
  require(to.size() == groupOfRow.size() && first <= kHighest<std::int32_t>, "the arrays do not match");
  std::vector<Index> next(listed.size());
  for (Index code = 0, at = 0; code < std::ssize(listed); ++code) {
    const TailGroup group = listed[code];
    writeSteps(owners, at, group.rows, code, 0);
    writeSteps(from, at, group.old.length, group.old.start, 1);
    next[code] = at + group.old.length;
    at += group.rows;
  }
  for (Index row = 0; row < std::ssize(to); ++row)
    checkedAt(from, to[row] = checkedAt(std::span(next), groupOfRow[row])++) = first + row;
}

Index keepTails(const View& tails, const View& groups, Index first, Index most,
                const std::optional<View>& mostEach) {
  const auto known = itemsOf<Tail>(tails);
  const auto listed = itemsOf<TailGroup>(groups);
  const auto limits = mostEach ? itemsOf<std::int32_t>(*mostEach) : std::span<std::int32_t>();
  Index kept = 0;
  for (Index code = 0, end = lesser<Index>(first, kHighest<std::int32_t>); code < std::ssize(listed);
       ++code) {
    __builtin_prefetch(&checkedAt(known, listed[lesser(code + kTailsAhead, std::ssize(listed) - 1)].key), 1);
    const TailGroup group = listed[code];
    const auto length = lesser<Index>(group.rows, mostEach ? checkedAt(limits, code) : most);
    end += group.rows;
    require(length >= 0 && end <= kHighest<std::int32_t>, "the windows have too many rows");
    checkedAt(known, group.key) = {static_cast<std::int32_t>(end - length),
                                   static_cast<std::int32_t>(length)};
    kept += length;
  }
  return kept;
}

void packTails(const View& sources, const View& tails) {
  const auto from = itemsOf<Index>(sources, DType::kInt64);
  Index at = 0;
  for (Tail& tail : itemsOf<Tail>(tails)) {
    const Tail old = tail;
    writeSteps(from, at, old.length, old.start, 1);
    tail.start = static_cast<std::int32_t>(at);
    at += old.length;
  }
}

}  // namespace ndfold

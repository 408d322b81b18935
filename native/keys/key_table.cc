// Rows go through in rounds. All threads look a round's keys up in the one table, and the caller then adds
// those that were missing, in order. So the numbers do not depend on the threads, and nor does the memory.

#include "keys/key_table.h"

#include <bit>
#include <chrono>
#include <memory>

#include "drivers/lanes.h"
#include "keys/hashing.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

using Word = std::uint64_t;

constexpr std::int32_t kMissing = -1;
constexpr std::int32_t kAsRowBefore = -2;
constexpr Index kLookAhead = 16;
constexpr Index kNearSlots = 8192;

// The top bits of a product depend on all the bits below.
NDFOLD_INLINE Index homeIn(Word tag, Word seed, Index slots) {
  return static_cast<Index>((mix(tag ^ seed, kGolden) * kGolden) >>
                            std::countl_zero(static_cast<Word>(slots - 1)));
}

// Whoever chose the keys cannot know it, and so cannot choose ones that collide.
Word newSeed(const void* address) {
  const auto now = static_cast<Word>(std::chrono::steady_clock::now().time_since_epoch().count());
  return mix(mix(now, kGolden) ^ reinterpret_cast<std::uintptr_t>(address), kGolden);
}

}  // namespace

KeyColumns::KeyColumns(std::span<const View> columns) {
  require(!columns.empty(), "a key needs a column");
  for (const View& column : columns) {
    require(column.ndim == 1 && column.hasShapeOf(columns[0]), "the columns of a key do not match");
    columns_.emplace_back(column, AxisList{}, AxisList::of(column));
  }
}

const Word* KeyReader::read(Range rows) {
  const Index width = keys_.width();
  const auto fill = [&](TileReader& reader, Index column) {
    const DType dtype = widestOf(keys_.columns_[column].dtype);
    const Word* values = reader.read({{0, 1}, rows}, dtype).row<Word>(0);
    if (width == 1 && !isFloat(dtype)) return values;
    Word* words = words_.items<Word>(rows.count * width);
    const auto canonical = [](double value) {
      return bitCast<Word>(isNanValue(value) ? kNan<double> : value + 0.0);
    };
    if (width == 1) {
      for (Index i = 0, count = rows.count; i < count; ++i) words[i] = canonical(bitCast<double>(values[i]));
    } else {
      for (Index i = 0; i < rows.count; ++i)
        words[i * width + column] = isFloat(dtype) ? canonical(bitCast<double>(values[i])) : values[i];
    }
    return static_cast<const Word*>(words);
  };
  for (Index column = 1; column < width; ++column) {
    TileReader reader(keys_.columns_[column]);
    fill(reader, column);
  }
  return fill(first_, 0);
}

Index KeyTable::bytes() const {
  return 8 * words_.size + 4 * std::ssize(inRange_) + slots_.size * Index{sizeof(Slot)};
}

NDFOLD_INLINE Word KeyTable::tagOf(const Word* key, Index width) const {
  Word tag = key[0];
  for (Index i = 1; i < width; ++i) tag = mix(tag ^ seed_, kGolden) ^ key[i];
  return tag;
}

NDFOLD_INLINE Index KeyTable::homeOf(Word tag) const { return homeIn(tag, seed_, slots_.size); }

NDFOLD_INLINE Index KeyTable::slotOf(const Word* key, Index width, Word tag, Index home) const {
  for (Index at = home;; at = (at + 1) & (slots_.size - 1)) {
    const Slot slot = slots_[at];
    if (slot.number < 0) return at;
    if (slot.tag != tag) continue;
    // The tag and the other words settle the last.
    Word differences = 0;
    for (Index i = 0; i < width - 1; ++i) differences |= key[i] ^ words_[slot.number * width + i];
    if (differences == 0) return at;
  }
}

// Gives a negative number if any is missing.
template <class Width>
std::int32_t KeyTable::findWide(std::int32_t* __restrict numbers, const Word* keys, Index count,
                                Width width) const {
  const bool areFar = slots_.size > 8 * kNearSlots;
  Word tags[kTileSize];
  std::uint32_t homes[kTileSize];
  std::int32_t signs = 0;
  for (Index i = 0; i < count; ++i)
    homes[i] = static_cast<std::uint32_t>(homeOf(tags[i] = tagOf(keys + i * width, width)));
  for (Index i = 0; i < count; ++i) {
    if (areFar && i + 2 * kLookAhead < count) {
      __builtin_prefetch(&slots_[homes[i + 2 * kLookAhead]]);
      __builtin_prefetch(&words_[greater<Index>(0, slots_[homes[i + kLookAhead]].number) * width]);
    }
    signs |= numbers[i] = slots_[slotOf(keys + i * width, width, tags[i], homes[i])].number;
  }
  return signs;
}

// Of at most kTileSize keys. False if any is missing.
bool KeyTable::findAll(std::int32_t* __restrict numbers, const Word* keys, Index count) const {
  std::int32_t signs = 0;
  if (!isHashed()) {
    const std::int32_t* table = inRange_.data();
    const Word low = low_;
    const Word range = inRange_.size();
    for (Index i = 0; i < count; ++i) {
      const Word offset = keys[i] - low;
      signs |= numbers[i] = offset < range ? table[offset] : kMissing;
    }
  } else if (width_ == 1) {
    const Slot* slots = slots_.data();
    const Index size = slots_.size;
    const Word seed = seed_;
    std::uint32_t homes[kTileSize];
    for (Index i = 0; i < count; ++i) homes[i] = static_cast<std::uint32_t>(homeIn(keys[i], seed, size));
    for (Index i = 0; i < count; ++i) {
      if (slots_.size > kNearSlots) __builtin_prefetch(slots + homes[lesser(i + 2 * kLookAhead, count - 1)]);
      Index at = homes[i];
      while (slots[at].tag != keys[i] && slots[at].number >= 0) at = (at + 1) & (size - 1);
      signs |= numbers[i] = slots[at].number;
    }
  } else if (width_ == 2) {
    signs = findWide(numbers, keys, count, std::integral_constant<Index, 2>{});
  } else {
    signs = findWide(numbers, keys, count, width_);
  }
  // Sorted keys would otherwise all be looked up again by one thread.
  for (Index i = 1; signs < 0 && width_ == 1 && i < count; ++i)
    numbers[i] = keys[i] == keys[i - 1] && numbers[i] == kMissing ? kAsRowBefore : numbers[i];
  return signs >= 0;
}

// Of at most kTileSize keys. Returns how many had to be looked up again.
Index KeyTable::addMissing(std::int32_t* numbers, const Word* keys, Index count) {
  std::uint16_t rows[kTileSize];
  Index missing = 0;
  for (Index i = 0; i < count; ++i) {
    rows[missing] = static_cast<std::uint16_t>(i);
    missing += numbers[i] == kMissing ? 1 : 0;
  }
  for (Index i = 0; i < missing; ++i) {
    if (i + kLookAhead < missing && slots_.size > kNearSlots)
      __builtin_prefetch(&slots_[homeOf(tagOf(keys + rows[i + kLookAhead] * width_, width_))], 1);
    const std::int32_t number = add(keys + rows[i] * width_);
    Index row = rows[i];
    do numbers[row++] = number;
    while (row < count && numbers[row] == kAsRowBefore);
  }
  return missing;
}

std::int32_t KeyTable::add(const Word* key) {
  if (!isHashed() && (width_ > 1 || (*key - low_ >= inRange_.size() && !widenRange(*key)))) rehash();
  const Word tag = tagOf(key, width_);
  Slot* slot = isHashed() ? &slots_[slotOf(key, width_, tag, homeOf(tag))] : nullptr;
  std::int32_t& known = slot != nullptr ? slot->number : inRange_[tag - low_];
  if (known >= 0) return known;
  require(count() < kHighest<std::int32_t>, "there are too many distinct keys");
  const auto number = static_cast<std::int32_t>(count());
  // Kept in this order, a failed allocation leaves the table whole.
  if (slot != nullptr &&
      2 * (Index{number} + 1) > (slots_.size < 8 * kNearSlots ? slots_.size / 4 : slots_.size)) {
    if (!returnToRange(*key)) rehash();
    return add(key);
  }
  Word* const words = words_.room(width_);
  words[0] = key[0];
  if (width_ > 1) std::copy_n(key, width_, words);
  words_.size += width_;
  if (slot != nullptr) slot->tag = tag;
  return known = number;
}

// The range doubles toward the word. False if it would be mostly empty.
bool KeyTable::widenRange(Word word) {
  constexpr Word kLeastRange = 256;
  if (inRange_.empty()) low_ = word;
  const Word size = inRange_.size();
  const bool isBelow = low_ - word < word - low_;
  const Word distance = isBelow ? low_ - word : word - low_;
  const Word most = greater<Word>(256 * kLeastRange, 8 * words_.size);
  if (distance >= most) return false;
  const Word range = greater(greater(2 * size, kLeastRange), isBelow ? distance + size : distance + 1);
  if (range > 2 * most) return false;
  std::vector<std::int32_t> wider(range, kMissing);
  const Word added = isBelow ? range - size : 0;
  std::copy(inRange_.begin(), inRange_.end(), wider.begin() + static_cast<Index>(added));
  inRange_ = std::move(wider);
  low_ -= added;
  return true;
}

// Keys that seemed far apart may have filled their range since. False if not, or if the next is outside it.
bool KeyTable::returnToRange(Word next) {
  if (width_ > 1) return false;
  auto low = static_cast<Index>(next - words_[0]);
  Index high = low;
  for (Index i = 0; i < words_.size; ++i) {
    low = lesser(low, static_cast<Index>(words_[i] - words_[0]));
    high = greater(high, static_cast<Index>(words_[i] - words_[0]));
  }
  if (low < -8 * words_.size || high >= low + 8 * words_.size) return false;
  inRange_.assign(high - low + 1, kMissing);
  low_ = words_[0] + low;
  for (Index i = 0; i < words_.size; ++i) inRange_[words_[i] - low_] = static_cast<std::int32_t>(i);
  slots_ = {};
  return true;
}

// Sparse while that is cheap, since each collision is a mispredicted branch.
void KeyTable::rehash() {
  const Index keys = count();
  Growing<Slot> slots;
  const auto size =
      static_cast<Index>(isHashed() ? 2 * slots_.size : std::bit_ceil(static_cast<Word>(4 * keys + 256)));
  // New pages take longer than the rest, and threads can wait for them together.
  parallelRanges(size, threadsFor(size, 4), [room = slots.room(size)](Index begin, Index end) {
    std::uninitialized_fill(room + begin, room + end, Slot{});
  });
  slots.size = size;
  if (!isHashed()) seed_ = newSeed(slots.data());
  const auto place = [&](Slot slot) {
    Index at = homeIn(slot.tag, seed_, size);
    while (slots[at].number >= 0) at = (at + 1) & (size - 1);
    slots[at] = slot;
  };
  // The top bits of a hash choose its slot, so the old slots are moved in order.
  Index kept = 0;
  for (Index i = 0; i < slots_.size; ++i) {
    slots_[kept] = slots_[i];
    kept += slots_[kept].number >= 0 ? 1 : 0;
  }
  for (Index i = 0; i < keys; ++i)
    place(isHashed() ? slots_[i] : Slot{tagOf(&words_[i * width_], width_), static_cast<std::int32_t>(i)});
  slots_ = std::move(slots);
  inRange_ = std::vector<std::int32_t>();
}

void KeyTable::find(std::int32_t* numbers, const KeyColumns& keys) const {
  require(keys.width() == width_, "the key has another number of columns");
  const Index rows = keys.rows();
  const int threads = threadsFor(rows, isHashed() ? 48 * width_ : 16);
  parallelRanges(ceilDiv(rows, kTileSize), threads, [&](Index begin, Index end) {
    KeyReader reader(keys);
    for (Index start = begin * kTileSize; start < end * kTileSize; start += kTileSize) {
      const Range block{start, lesser(kTileSize, rows - start)};
      if (findAll(numbers + start, reader.read(block), block.count)) continue;
      for (Index row = start; row < block.end(); ++row) numbers[row] = greater(numbers[row], kMissing);
    }
  });
}

void KeyTable::number(std::int32_t* numbers, const KeyColumns& keys, Range rows) {
  constexpr Index kMostBlocks = 512;
  require(keys.width() == width_, "the key has another number of columns");
  KeyReader own(keys);
  for (Index start = rows.start; start < rows.end();) {
    const Index length = lesser(rows.end() - start, roundRows_);
    const auto blockAt = [=](Index block) {
      return Range{start + block * kTileSize, lesser(kTileSize, length - block * kTileSize)};
    };
    const Index blocks = ceilDiv(length, kTileSize);
    bool complete[kMostBlocks];
    parallelRanges(blocks, threadsFor(length, isHashed() ? 48 * width_ : 16), [&](Index begin, Index end) {
      KeyReader reader(keys);
      for (Index i = begin; i < end; ++i) {
        const Range block = blockAt(i);
        complete[i] = findAll(numbers + block.start, reader.read(block), block.count);
      }
    });
    Index done = 0;
    // Keys that have just come and then recur, such as a new day's, are found sooner by starting a new round.
    for (bool recur = false; done < blocks && !recur; ++done) {
      if (complete[done]) continue;
      const Range block = blockAt(done);
      const Index before = count();
      const Index missing = addMissing(numbers + block.start, own.read(block), block.count);
      recur = missing - (count() - before) > kTileSize / 2;
    }
    start += lesser(length, done * kTileSize);
    // So the rows that are looked up in vain are at most twice those that are done.
    roundRows_ = lesser(done == blocks ? greater(roundRows_, 2 * length) : 2 * done * kTileSize,
                        kMostBlocks * kTileSize);
  }
}

}  // namespace ndfold

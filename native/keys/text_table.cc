// All threads look texts up in the one dictionary, and the caller then adds those that were missing.

#include "keys/text_table.h"

#include <algorithm>
#include <atomic>
#include <utility>
#include <vector>

#include "runtime/interrupt.h"
#include "runtime/scratch.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// No UTF-8 has this byte. The dictionary may read what follows it.
constexpr char kMissingBytes[40] = "\xFF";
constexpr std::string_view kMissingWord(kMissingBytes, 1);

constexpr Index kLookupsAhead = 12;

// Some of a list's texts, ready to be looked up.
class TextBlock {
 public:
  static constexpr Index kMost = 1024;

  TextBlock(const TextListing& list, const Dictionary& known) : list_(list), known_(known) {}

  void clear() {
    count = 0;
    copies_.clear();
  }

  NDFOLD_INLINE void push(std::uint32_t code) {
    require(code < list_.bounds.size(), "a code is not that of any category");
    // Users can reach the bounds, so they are read once.
    const auto bounds = sixteen::load<TextBounds>(&list_.bounds[code]);
    std::string_view text = kMissingWord;
    if (!bounds.isMissing()) {
      require(bounds.end <= list_.bytes.size(), "a text is out of range");
      text = {list_.bytes.data() + bounds.start, bounds.end - bounds.start};
      if (list_.bytes.size() - bounds.end < 32) [[unlikely]]
        text = padded(text);
    }
    texts[count] = text;
    hashes[count++] = known_.hashOf(text);
  }

  Index count = 0;
  std::string_view texts[kMost];
  std::uint32_t hashes[kMost] = {};

 private:
  std::string_view padded(std::string_view text) {
    std::vector<char>& copy = copies_.emplace_back(text.size() + 32);
    std::copy(text.begin(), text.end(), copy.begin());
    return {copy.data(), text.size()};
  }

  const TextListing& list_;
  const Dictionary& known_;
  std::vector<std::vector<char>> copies_;
};

// Writes the number of each code's text, or -1. Null codes are 0, 1, 2 and so on.
void findTexts(std::span<std::int32_t> numbers, const std::uint32_t* codes, const TextListing& list,
               const Dictionary& known) {
  parallelRanges(std::ssize(numbers), threadsFor(std::ssize(numbers), 256), [&](Index begin, Index end) {
    TextBlock block(list, known);
    const Dictionary::Finder finder = known.finder();
    std::uint32_t places[TextBlock::kMost];
    for (Index first = begin; first < end; first += block.count) {
      block.clear();
      const Index count = lesser(end - first, TextBlock::kMost);
      for (Index i = 0; i < count + 2 * kLookupsAhead; ++i) {
        if (i < count) {
          block.push(codes != nullptr ? __atomic_load_n(codes + first + i, __ATOMIC_RELAXED) : first + i);
          finder.fetchSlot(block.hashes[i]);
        }
        if (const Index at = i - kLookupsAhead; at >= 0 && at < count) {
          places[at] = finder.likelyPlace(block.hashes[at]);
          __builtin_prefetch(finder.words + places[at]);
          __builtin_prefetch(finder.words + places[at] + 9);
        }
        if (const Index at = i - 2 * kLookupsAhead; at >= 0)
          numbers[first + at] = finder.find(block.texts[at], block.hashes[at], places[at]);
      }
    }
  });
}

// False if any is still to be added.
bool spread(std::span<std::int32_t> numbers, const std::uint32_t* codes,
            std::span<const std::int32_t> table) {
  std::atomic<bool> areKnown{true};
  parallelRanges(std::ssize(numbers), threadsFor(std::ssize(numbers), 12), [&](Index begin, Index end) {
    std::int32_t* const to = numbers.data();
    const std::int32_t* const from = table.data();
    const std::size_t size = table.size();
    std::int32_t signs = 0;
    const std::uint32_t* const given = codes;
#pragma GCC unroll 4
    for (Index i = begin; i < end; ++i) {
      const std::uint32_t code = __atomic_load_n(given + i, __ATOMIC_RELAXED);
      signs |= to[i] = code < size ? from[code] : -1;
    }
    if (signs < 0) areKnown.store(false);
  });
  return areKnown;
}

}  // namespace

void TextTable::find(std::span<std::int32_t> numbers, const std::uint32_t* codes,
                     const TextListing& list) const {
  if (list.bounds.size() > numbers.size()) return findTexts(numbers, codes, list, known_);
  Scratch memory;
  const std::span table(memory.items<std::int32_t>(std::ssize(list.bounds)), list.bounds.size());
  findTexts(table, nullptr, list, known_);
  spread(numbers, codes, table);
}

void TextTable::number(std::span<std::int32_t> numbers, const std::uint32_t* codes, const TextListing& list,
                       std::span<std::int32_t> table) {
  Scratch memory;
  if (table.empty() && list.bounds.size() <= 2 * numbers.size()) {
    table = {memory.items<std::int32_t>(std::ssize(list.bounds)), list.bounds.size()};
    findTexts(table, nullptr, list, known_);
  }
  const Index listed = std::ssize(table);
  if (listed == 0) findTexts(numbers, codes, list, known_);
  else if (spread(numbers, codes, table)) return;
  TextBlock block(list, known_);
  Index rows[TextBlock::kMost];
  std::uint32_t waiting[TextBlock::kMost];
  for (Index row = 0; row < std::ssize(numbers);) {
    checkInterrupt();
    Index missing = 0;
    for (; row < std::ssize(numbers) && missing < TextBlock::kMost; ++row) {
      rows[missing] = row;
      missing += numbers[row] < 0 ? 1 : 0;
    }
    block.clear();
    for (Index i = 0; i < missing; ++i) {
      const std::uint32_t code = __atomic_load_n(codes + rows[i], __ATOMIC_RELAXED);
      numbers[rows[i]] = code < listed ? table[code] : -1;
      if (numbers[rows[i]] >= 0) continue;
      rows[block.count] = rows[i];
      waiting[block.count] = code;
      block.push(code);
    }
    for (Index i = 0; i < block.count; ++i) {
      known_.finder().fetchSlot(block.hashes[lesser(i + 2 * kLookupsAhead, block.count - 1)]);
      numbers[rows[i]] = static_cast<std::int32_t>(known_.numberOf(block.texts[i], block.hashes[i]));
      if (listed > 0) table[waiting[i]] = numbers[rows[i]];
    }
  }
}

void TextTable::list(char* bytes, TextBounds* bounds) const {
  std::uint32_t at = 0;
  for (Index number = 0; number < count(); ++number) {
    const std::string_view text = known_[number];
    const std::uint32_t start = std::exchange(at, at + text.size());
    std::copy(text.begin(), text.end(), bytes + start);
    bounds[number] = text == kMissingWord ? kMissingText : TextBounds{start, at};
  }
}

}  // namespace ndfold

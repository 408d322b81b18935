// Zstandard's frames and blocks, as RFC 8878 gives them in its section 3. Frames that need a dictionary are
// refused, and a frame's own checksum is passed over.
#include <utility>

#include "codecs/codecs.h"
#include "codecs/copies.h"
#include "codecs/zstd_entropy.h"
#include "runtime/scratch.h"

namespace ndfold::codecs {
namespace {

constexpr Index kLargestBlock = Index{128} << 10;

// One of a sequence's three numbers. Each symbol's range starts where that of the one before it ends.
struct Alphabet {
  int mostLog;
  int usualLog;
  std::span<const std::int16_t> usualCounts;
  std::size_t size = 0;
  Meaning meanings[53] = {};

  constexpr Alphabet(int most, int usual, std::span<const std::int16_t> counts, std::uint32_t base, int plain,
                     std::initializer_list<std::uint8_t> bits)
      : mostLog(most), usualLog(usual), usualCounts(counts) {
    for (int i = 0; i < plain; ++i) meanings[size++] = {base++, 0};
    for (const std::uint8_t each : bits) meanings[size++] = {std::exchange(base, base + (1U << each)), each};
  }
};

constexpr std::int16_t kLiteralCounts[] = {4, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1,  1,  2,  2,
                                           2, 2, 2, 2, 2, 2, 2, 3, 2, 1, 1, 1, 1, 1, -1, -1, -1, -1};
constexpr std::int16_t kOffsetCounts[] = {1, 1, 1, 1, 1, 1, 2, 2, 2, 1,  1,  1,  1,  1, 1,
                                          1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1};
constexpr std::int16_t kMatchCounts[] = {1, 4, 3, 2, 2, 2, 2, 2, 2, 1, 1,  1,  1,  1,  1,  1,  1, 1,
                                         1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,  1,  1,  1,  1,  1,  1, 1,
                                         1, 1, 1, 1, 1, 1, 1, 1, 1, 1, -1, -1, -1, -1, -1, -1, -1};

// The number of literals, the offset, and the length of the match.
constexpr Alphabet kAlphabets[] = {
    {9, 6, kLiteralCounts, 0, 16, {1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}},
    {8, 5, kOffsetCounts, 1, 1, {1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15, 16,
                                 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31}},
    {9, 6, kMatchCounts, 3, 32, {1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16}}};

// It may take more than there is, which the caller's next check shows.
Index takeNumber(std::string_view& input, Index bytes) {
  const Index number = numberAt(input.data(), bytes);
  input.remove_prefix(lesser<std::size_t>(bytes, input.size()));
  return number;
}

class Frame {
 public:
  explicit Frame(std::span<char> room) : start_(room.data()), to_(start_), end_(start_ + room.size()) {}

  // Takes a frame from the start of `input`, after its magic number.
  bool expand(std::string_view& input) {
    const Index flags = takeNumber(input, 1);
    const Index isOneSegment = (flags >> 5) & 1;
    takeNumber(input, 1 - isOneSegment);
    if ((flags & 8) != 0 || takeNumber(input, (1 << (flags & 3)) / 2) != 0) return false;
    input.remove_prefix(lesser<std::size_t>(input.size(), flags < 64 ? isOneSegment : 1 << (flags >> 6)));
    for (Index header = 0; (header & 1) == 0;) {
      if (input.size() < 3) return false;
      header = takeNumber(input, 3);
      const Index kind = (header >> 1) & 3;
      const Index size = header >> 3;
      const std::size_t stored = kind == 1 ? 1 : size;
      if (kind == 3 || stored > input.size() || (kind < 2 && size > end_ - to_)) return false;
      if (kind == 0) __builtin_memcpy(to_, input.data(), size);
      if (kind == 1) __builtin_memset(to_, input[0], size);
      if (kind < 2) to_ += size;
      else if (!expandBlock(input.substr(0, size))) return false;
      input.remove_prefix(stored);
    }
    takeNumber(input, flags & 4);
    return true;
  }

  [[nodiscard]] Index size() const { return to_ - start_; }

 private:
  bool expandBlock(std::string_view block) {
    if (!takeLiterals(block) || block.empty()) return false;
    Index count = takeNumber(block, 1);
    if (count == 255) count = takeNumber(block, 2) + 0x7F00;
    else if (count >= 128) count = ((count - 128) << 8) + takeNumber(block, 1);
    if (count > 0 && !(takeTables(block) && runSequences(BackwardBits(block), count))) return false;
    if (std::ssize(literals_) > end_ - to_) return false;
    __builtin_memcpy(to_, literals_.data(), literals_.size());
    to_ += literals_.size();
    return true;
  }

  bool takeLiterals(std::string_view& block) {
    const auto header = static_cast<Index>(sixteen::load<std::uint64_t>(block.data()) & 0xFFFFFFFFFF);
    const Index kind = header & 3;
    const Index form = (header >> 2) & 3;
    const Index headerSize = kind < 2 ? (form % 2 == 0 ? 1 : form / 2 + 2) : greater<Index>(3, form + 2);
    const Index width = kind < 2 ? 8 * headerSize - 4 : 4 * headerSize - 2;
    const Index size = headerSize == 1 ? (header >> 3) & 31 : (header >> 4) % (1 << width);
    const Index stored = kind == 0 ? size : kind == 1 ? 1 : (header >> (4 + width)) % (1 << width);
    if (size > kLargestBlock || headerSize + stored > std::ssize(block)) return false;
    literals_ = block.substr(headerSize, stored);
    block.remove_prefix(headerSize + stored);
    if (kind == 0) return true;
    std::string_view input = literals_;
    char* room = scratch_.bytes(size + kSlack);
    literals_ = {room, static_cast<std::size_t>(size)};
    if (kind == 1) __builtin_memset(room, input[0], size);
    return kind == 1 ||
           ((kind == 3 || huffman_.read(input)) && huffman_.expand(input, form > 0, std::span(room, size)));
  }

  bool takeTables(std::string_view& block) {
    constexpr std::int16_t kOnlySymbol[] = {1};
    const Index modes = takeNumber(block, 1);
    for (int i = 0; i < 3; ++i) {
      const Alphabet& alphabet = kAlphabets[i];
      const std::span meanings(alphabet.meanings, alphabet.size);
      const Index mode = (modes >> (6 - 2 * i)) & 3;
      const Index symbol = mode == 1 ? takeNumber(block, 1) : 0;
      if (symbol >= std::ssize(meanings)) return false;
      if (mode == 0) tables_[i].build(alphabet.usualLog, alphabet.usualCounts, meanings);
      if (mode == 1) tables_[i].build(0, kOnlySymbol, meanings.subspan(symbol));
      if ((mode == 2 && !tables_[i].read(block, alphabet.mostLog, meanings)) || tables_[i].log < 0)
        return false;
    }
    return true;
  }

  bool runSequences(BackwardBits bits, Index count) {
    using State = StateTable::State;
    const StateTable* const tables = tables_;
    const State* run = &tables[0].states[bits.take(tables[0].log)];
    const State* offset = &tables[1].states[bits.take(tables[1].log)];
    const State* match = &tables[2].states[bits.take(tables[2].log)];
    const char* from = literals_.data();
    const char* const literalsEnd = from + literals_.size();
    const char* const start = start_;
    const char* const end = end_;
    char* to = to_;
    auto [latest, second, third] = recent_;
    for (;;) {
      auto distance = static_cast<Index>(offset->base + bits.take(offset->bits)) - 3;
      Index length = match->base;
      Index literals = run->base;
      if ((match->bits | run->bits) != 0) {
        length += static_cast<Index>(bits.take(match->bits));
        literals += static_cast<Index>(bits.take(run->bits));
      }
      // The three lowest values name recent distances, and after no literals the next three.
      const Index rank = distance + (literals == 0 ? 3 : 2);
      if (distance <= 0) distance = rank == 0 ? latest : rank == 1 ? second : rank == 2 ? third : latest - 1;
      third = rank >= 2 ? second : third;
      second = rank >= 1 ? latest : second;
      latest = distance;

      if (literals > literalsEnd - from || literals + length > end - to || bits.left() < 0 ||
          static_cast<std::uint64_t>(distance - 1) >= static_cast<std::uint64_t>(to + literals - start))
        return false;
      copyLiterals(to, from, literals);
      copyMatch(to + literals, distance, length);
      from += literals;
      to += literals + length;
      if (--count == 0) break;
      run = &tables[0].states[run->nextBase + bits.take(run->nextBits)];
      match = &tables[2].states[match->nextBase + bits.take(match->nextBits)];
      offset = &tables[1].states[offset->nextBase + bits.take(offset->nextBits)];
    }
    recent_ = {latest, second, third};
    literals_.remove_prefix(from - literals_.data());
    to_ = to;
    return bits.left() == 0;
  }

  struct Distances {
    Index latest;
    Index second;
    Index third;
  };

  char* start_;
  char* to_;
  char* end_;
  Distances recent_{1, 4, 8};
  std::string_view literals_;
  Scratch scratch_;
  HuffmanTable huffman_;
  StateTable tables_[3];
};

}  // namespace

bool expandZstd(std::string_view input, std::span<char> output) {
  while (input.size() >= 8) {
    const Index magic = takeNumber(input, 4);
    if (magic >> 4 == 0x184D2A5) {
      const std::size_t skipped = takeNumber(input, 4);
      input.remove_prefix(lesser(skipped, input.size()));
      continue;
    }
    Frame frame(output);
    if (magic != 0xFD2FB528 || !frame.expand(input)) return false;
    output = output.subspan(frame.size());
  }
  return input.empty() && output.empty();
}

}  // namespace ndfold::codecs

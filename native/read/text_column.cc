#include "read/text_column.h"

#include <algorithm>
#include <bit>
#include <new>

#include "runtime/cpu.h"
#include "runtime/thread_pool.h"

namespace ndfold::read {
namespace {

constexpr Index kSampleShare = 256;

// lib/files/text/formulas.ts has the same rule.
bool isEscapedFormula(std::string_view text) {
  const std::size_t after = text.find_first_not_of('\'');
  if (after == 0 || after == std::string_view::npos) return false;
  const std::string_view rest = trimmedStart(text.substr(after));
  return text[after] == '\t' || text[after] == '\r' ||
         (!rest.empty() && std::string_view("=+-@").find(rest[0]) != std::string_view::npos);
}

// Writes texts into a list, as they are meant.
class Lister {
 public:
  Lister(const Dialect& dialect, bool dropsApostrophes, char* bytes, Index at, TextBounds* bounds)
      : dialect_(dialect),
        cells_(dialect),
        dropsApostrophes_(dropsApostrophes),
        bytes_(bytes),
        at_(at),
        bounds_(bounds) {}

  NDFOLD_INLINE void add(std::string_view cell) {
    const bool isAsMeant =
        dialect_.spelling == Spelling::kPlain ||
        (isPlain_ && !cell.empty() && cell[0] > '\'' && cell[0] != '\\' && !dialect_.isQuote(cell[0]));
    if (isAsMeant) sixteen::copy(bytes_ + at_, cell.data(), std::ssize(cell));
    const Index size = isAsMeant ? std::ssize(cell) : tidy(cell);
    *bounds_++ = size < 0
                     ? kMissingText
                     : TextBounds{static_cast<std::uint32_t>(at_), static_cast<std::uint32_t>(at_ + size)};
    at_ += greater<Index>(0, size);
  }

 private:
  // Gives its size, or -1 if it is missing.
  Index tidy(std::string_view cell) {
    std::string_view text = cells_.content(cell);
    const bool isNull = !cells_.wasQuoted() && (text.empty() || (text == "\\N" && !cell.ends_with("\\\\N")));
    if (isNull || (!dialect_.missing.empty() && cells_.isListedAsMissing(trimmed(text)))) return -1;
    if (dropsApostrophes_ && text.starts_with('\'') && isEscapedFormula(text)) text.remove_prefix(1);
    std::copy(text.begin(), text.end(), bytes_ + at_);
    return std::ssize(text);
  }

  const Dialect& dialect_;
  CellReader cells_;
  bool isPlain_ = !dialect_.hasEscapes && !dialect_.trimsEnd && dialect_.missing.empty();
  bool dropsApostrophes_;
  char* bytes_;
  Index at_;
  TextBounds* bounds_;
};

}  // namespace

bool mayHaveBadBytes(const Block& block) {
  sixteen::Bytes seen{};
  for (const Cell cell : block.cells) {
    const Index size = cell.end - cell.start;
    for (const Index at : {0, 16})
      seen |= sixteen::load(block.text + cell.start + at) & sixteen::first(lesser<Index>(32, size) - at);
    for (Index at = 32; at < size; at += 16) seen |= sixteen::load(block.text + cell.start + at);
  }
  return sixteen::bitsOf(seen) != 0;
}

bool TextColumn::Lane::takesSample() {
  constexpr Index kMostInCache = 65536;
  constexpr Index kMostRepeats = 4;
  if (isSampleOver || known.count() < kMostInCache) return false;
  if (piled == 0) knownBeforeSample = known.count();
  isSampleOver = sampled > kMostRepeats * (known.count() - knownBeforeSample) + 32;
  return !isSampleOver;
}

void TextColumn::Lane::startBatch(std::uint64_t seed) {
  constexpr Index kMostKept = 32768;
  const bool isWorthKeeping = known.count() <= lesser(kMostKept, greater<Index>(1024, rows / 2)) &&
                              known.textBytes() < 64 * kMostKept;
  if (batchesToPile > 0) --batchesToPile;
  else if (!isWorthKeeping && 3 * (known.count() + piled) > rows) batchesToPile = 31;
  if (!isWorthKeeping) known = Dictionary(seed);
  pile.resize(lesser<std::size_t>(1, pile.size()));
  for (Growing<char>& piece : pile) piece.size = 0;
  rows = piled = piledBytes = sampled = 0;
  isSampleOver = false;
}

TextColumn::TextColumn(int lanes, std::uint64_t seed)
    : sourceBits_(1 + static_cast<int>(std::bit_width(static_cast<unsigned>(lanes - 1)))),
      seed_(seed),
      lanes_(lanes) {}

Index TextColumn::number(int lane, const Block& block, std::int32_t* codes) {
  if (!lanes_[lane]) lanes_[lane] = std::make_unique<Lane>(seed_);
  Dictionary& known = lanes_[lane]->known;
  const Index count = std::ssize(block.cells);
  const Index before = known.count();
  if ((greater(before, lanes_[lane]->piled) + count) << sourceBits_ > kHighest<std::int32_t>)
    throw std::bad_alloc();
  const char* text = block.text;
  const Cell* cells = block.cells.data();
  const int sourceBits = sourceBits_;
  std::uint32_t hashes[kBlockRows];
  const bool pilesAll = lanes_[lane]->batchesToPile > 0;
  lanes_[lane]->rows += count;
  const bool isPiled = pilesAll || lanes_[lane]->takesSample();
  if (isPiled) {
    const Dictionary::Finder finder = known.finder();
    for (Index i = 0; i < count && !pilesAll; ++i) hashes[i] = finder.hashOf(bytesOf(cells[i], text));
    pileUp(lane, block, pilesAll ? nullptr : hashes, codes);
  } else {
    const bool areKnown = kernels().findTexts(known, text, cells, count, hashes, codes);
    for (Index i = 0; i < count && !areKnown; ++i) {
      if (codes[i] < 0)
        codes[i] = static_cast<std::int32_t>(known.numberOf(bytesOf(cells[i], text), hashes[i]));
    }
    for (Index i = 0; i < count; ++i) codes[i] = codes[i] << sourceBits | lane << 1;
  }

  if ((!isPiled && known.count() == before) || !mayHaveBadBytes(block)) return -1;
  for (Index i = 0; i < count; ++i) {
    if ((isPiled || codes[i] >> sourceBits >= before) && !isUtf8(bytesOf(cells[i], text))) return i;
  }
  return -1;
}

void TextColumn::pileUp(int lane, const Block& block, const std::uint32_t* hashes, std::int32_t* codes) {
  constexpr Index kPieceBytes = Index{2} << 20;
  Lane& own = *lanes_[lane];
  const Index count = std::ssize(block.cells);
  Index needed = 4 * count + 32;
  for (const Cell cell : block.cells) needed += cell.end - cell.start;
  if (own.pile.empty() || own.pile.back().size + needed > kPieceBytes)
    own.pile.emplace_back().room(greater(needed, kPieceBytes));
  char* const start = own.pile.back().room(needed);
  char* to = start;
  Index piled = own.piled;
  for (Index i = 0; i < count; ++i) {
    const std::string_view text = bytesOf(block.cells[i], block.text);
    if (hashes != nullptr && hashes[i] % kSampleShare == 0) [[unlikely]] {
      codes[i] = static_cast<std::int32_t>(own.known.numberOf(text, hashes[i]) << sourceBits_) | lane << 1;
      ++own.sampled;
      continue;
    }
    const auto size = static_cast<std::uint32_t>(text.size());
    __builtin_memcpy(to, &size, 4);
    sixteen::copy(to + 4, text.data(), size);
    to += 4 + size;
    codes[i] = static_cast<std::int32_t>(piled++ << sourceBits_) | lane << 1 | 1;
  }
  own.pile.back().size += to - start;
  own.piledBytes += to - start - 4 * (piled - own.piled);
  own.piled = piled;
}

Index TextColumn::count() const {
  Index total = 0;
  for (const auto& lane : lanes_) total += lane ? lane->known.count() + lane->piled : 0;
  return total;
}

Index TextColumn::bytes() const {
  Index total = 0;
  for (const auto& lane : lanes_) total += lane ? lane->bytes() : 0;
  return total;
}

void TextColumn::list(const Dialect& dialect, bool dropsApostrophes, bool goesOn, char* bytes,
                      TextBounds* bounds) {
  std::vector<Index> firstBytes{0};
  firstListed_.assign(1, 0);
  for (const auto& lane : lanes_) {
    firstBytes.push_back(firstBytes.back() + (lane ? lane->bytes() : 0));
    firstListed_.push_back(firstListed_.back() + (lane ? lane->known.count() : 0));
    firstListed_.push_back(firstListed_.back() + (lane ? lane->piled : 0));
  }
  parallelTasks(std::ssize(lanes_), threadsFor(firstListed_.back(), 64), [&](Index lane) {
    std::unique_ptr<Lane>& own = lanes_[lane];
    if (!own) return;
    Lister lister(dialect, dropsApostrophes, bytes, firstBytes[lane], bounds + firstListed_[2 * lane]);
    for (Index number = 0; number < own->known.count(); ++number) lister.add(own->known[number]);
    for (Growing<char>& piece : own->pile) {
      for (Index at = 0; at < piece.size;) {
        const auto size = sixteen::load<std::uint32_t>(&piece[at]);
        lister.add({&piece[at + 4], size});
        at += 4 + size;
      }
      if (!goesOn) piece = {};
    }
    if (goesOn) own->startBatch(seed_);
    else own.reset();
  });
}

void TextColumn::recode(const View& target, std::span<const std::int32_t> codes,
                        std::span<const std::int32_t> ranks) const {
  require(firstListed_.size() == 2 * lanes_.size() + 1 &&
              (ranks.empty() || firstListed_.back() <= std::ssize(ranks)) &&
              target.size() == std::ssize(codes) && itemSize(target.dtype) <= 4,
          "the texts have not been listed");
  std::vector<Index> firsts = firstListed_;
  firsts.resize(greater(firsts.size(), std::size_t{1} << sourceBits_));
  const Index last = ranks.empty() ? firstListed_.back() : std::ssize(ranks) - 1;
  const auto recoded = [starts = firsts.data(), bits = sourceBits_, ranks, last](std::int32_t code) {
    const Index place = code < 0 ? last : lesser(last, starts[code & ((1 << bits) - 1)] + (code >> bits));
    return ranks.empty() ? static_cast<std::int32_t>(place) : ranks[place];
  };
  // Where the rows far outnumber the codes, each code is worked out once.
  const Index limit = firstListed_.back() << sourceBits_;
  std::vector<std::int32_t> known(limit < std::ssize(codes) / 8 ? limit + 1 : 0);
  for (Index code = 0; code < std::ssize(known); ++code)
    known[code] = recoded(code == limit ? -1 : static_cast<std::int32_t>(code));
  const auto write = [&](auto* to, Index begin, Index end) {
    const std::int32_t* const from = codes.data();
    const std::int32_t* const table = known.data();
    const auto highest = static_cast<std::uint32_t>(limit);
    const auto own = recoded;
    if (known.empty()) {
      for (Index i = begin; i < end; ++i) to[i] = own(from[i]);
      return;
    }
#pragma GCC unroll 4
    for (Index i = begin; i < end; ++i) to[i] = table[lesser(static_cast<std::uint32_t>(from[i]), highest)];
  };
  parallelRanges(target.size(), threadsFor(target.size(), 16), [&](Index begin, Index end) {
    if (itemSize(target.dtype) == 1) write(target.as<std::uint8_t>(), begin, end);
    else if (itemSize(target.dtype) == 2) write(target.as<std::uint16_t>(), begin, end);
    else write(target.as<std::int32_t>(), begin, end);
  });
}

}  // namespace ndfold::read

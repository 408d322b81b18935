#include "read/text_column.h"

#include <algorithm>
#include <bit>
#include <new>

#include "runtime/thread_pool.h"

namespace ndfold::read {
namespace {

// lib/files/text/formulas.ts has the same rule.
bool isEscapedFormula(std::string_view text) {
  const std::size_t after = text.find_first_not_of('\'');
  if (after == 0 || after == std::string_view::npos) return false;
  const std::string_view rest = trimmedStart(text.substr(after));
  return text[after] == '\t' || text[after] == '\r' ||
         (!rest.empty() && std::string_view("=+-@").find(rest[0]) != std::string_view::npos);
}

}  // namespace

TextColumn::TextColumn(int lanes, std::uint64_t seed)
    : laneBits_(std::bit_width(static_cast<unsigned>(lanes - 1))), seed_(seed), lanes_(lanes) {}

void TextColumn::number(int lane, const Block& block, std::int32_t* codes, Findings& findings) {
  if (!lanes_[lane]) lanes_[lane] = std::make_unique<Dictionary>(seed_);
  Dictionary& texts = *lanes_[lane];
  const Index count = std::ssize(block.cells);
  const Index known = texts.count();
  if ((known + count) << laneBits_ > kHighest<std::int32_t>) throw std::bad_alloc();
  const char* text = block.text;
  const Cell* cells = block.cells.data();
  const int laneBits = laneBits_;
  constexpr Index kAhead = 12;
  std::uint32_t hashes[kBlockRows + 2 * kAhead];
  for (Index i = 0; i < count; ++i) hashes[i] = texts.hashOf(cells[i].in(text));
  const auto numberOne = [&](Index i) {
    codes[i] = static_cast<std::int32_t>(texts.numberOf(cells[i].in(text), hashes[i]) << laneBits | lane);
  };
  if (texts.isLarge()) {
    std::fill_n(hashes + count, 2 * kAhead, 0);
    for (Index i = -2 * kAhead; i < count; ++i) {
      texts.prefetchSlot(hashes[i + 2 * kAhead]);
      if (i >= -kAhead) texts.prefetchText(hashes[i + kAhead]);
      if (i >= 0) numberOne(i);
    }
  } else {
    for (Index i = 0; i < count; ++i) numberOne(i);
  }

  // New texts are numbered in the order of their rows.
  for (Index number = known; number < texts.count(); ++number) {
    if (isUtf8(texts[number])) continue;
    const Index row = std::find(codes, codes + count, number << laneBits | lane) - codes;
    findings.isOver = true;
    return findings.note(Fault::kBadBytes, block.firstRow + row, block.column);
  }
}

Index TextColumn::count() const {
  Index total = 0;
  for (const auto& lane : lanes_) total += lane ? lane->count() : 0;
  return total;
}

Index TextColumn::bytes() const {
  Index total = 0;
  for (const auto& lane : lanes_) total += lane ? lane->textBytes() : 0;
  return total;
}

void TextColumn::list(const Dialect& dialect, bool dropsApostrophes, char* bytes, TextBounds* bounds) {
  std::vector<Index> firstBytes{0};
  firstListed_.assign(1, 0);
  for (const auto& lane : lanes_) {
    if (lane) lane->close();
    firstBytes.push_back(firstBytes.back() + (lane ? lane->textBytes() : 0));
    firstListed_.push_back(firstListed_.back() + (lane ? lane->count() : 0));
  }
  parallelTasks(std::ssize(lanes_), threadsFor(firstListed_.back(), 64), [&](Index lane) {
    const std::unique_ptr<Dictionary> texts = std::move(lanes_[lane]);
    CellReader cells(dialect);
    auto at = static_cast<std::uint32_t>(firstBytes[lane]);
    for (Index number = 0; texts && number < texts->count(); ++number) {
      std::string_view text = cells.content((*texts)[number]);
      const bool isNull =
          !cells.wasQuoted() && (text.empty() || (text == "\\N" && !(*texts)[number].ends_with("\\\\N")));
      TextBounds& listed = bounds[firstListed_[lane] + number] = kMissingText;
      if (isNull || (!dialect.missing.empty() && cells.isListedAsMissing(trimmed(text)))) continue;
      if (dropsApostrophes && text.starts_with('\'') && isEscapedFormula(text)) text.remove_prefix(1);
      std::copy(text.begin(), text.end(), bytes + at);
      listed.start = at;
      listed.end = at += text.size();
    }
  });
}

void TextColumn::recode(const View& target, std::span<const std::int32_t> codes,
                        std::span<const std::int32_t> ranks) const {
  require(firstListed_.size() == lanes_.size() + 1 && firstListed_.back() == std::ssize(ranks) &&
              (codes.empty() || !ranks.empty()) && target.size() == std::ssize(codes) &&
              itemSize(target.dtype) <= 4,
          "the texts have not been listed");
  std::vector<Index> firsts = firstListed_;
  firsts.resize(greater(firsts.size(), std::size_t{1} << laneBits_));
  const auto write = [&, laneBits = laneBits_](auto* to, Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      const auto code = static_cast<std::uint32_t>(codes[i]);
      to[i] = ranks[lesser<Index>(firsts[code & ((1U << laneBits) - 1)] + (code >> laneBits),
                                  std::ssize(ranks) - 1)];
    }
  };
  parallelRanges(target.size(), threadsFor(target.size(), 16), [&](Index begin, Index end) {
    if (itemSize(target.dtype) == 1) write(target.as<std::uint8_t>(), begin, end);
    else if (itemSize(target.dtype) == 2) write(target.as<std::uint16_t>(), begin, end);
    else write(target.as<std::int32_t>(), begin, end);
  });
}

}  // namespace ndfold::read

// Threads start at line ends that an even number of quotes precede. A stray quote can make that a wrong
// guess, which shows when the part before does not end there, and the later parts are then dropped.
#include "text/table.h"

#include <algorithm>

#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"
#include "text/row_parser.h"

namespace ndfold::text {
namespace {

constexpr Index kPartBytes = Index{64} << 10;

struct Counts {
  Index lines = 0;
  Index quotes = 0;
};

Counts countIn(std::string_view text) {
  Counts counts;
  // In bytes, so that the loop runs on whole vectors.
  for (; !text.empty(); text.remove_prefix(lesser<std::size_t>(text.size(), 240))) {
    std::uint8_t lines = 0;
    std::uint8_t quotes = 0;
    for (const char letter : text.substr(0, 240)) {
      lines += letter == '\n' ? 1 : 0;
      quotes += letter == '"' ? 1 : 0;
    }
    counts = {counts.lines + lines, counts.quotes + quotes};
  }
  return counts;
}

std::vector<Part> cutIntoParts(std::string_view text, Index room, int threads) {
  std::vector<Part> parts(1);
  parts[0].begin = text.data();
  std::vector<Counts> counts(threads > 1 ? ceilDiv(std::ssize(text), kPartBytes) - 1 : 0);
  parallelTasks(std::ssize(counts), threads,
                [&](Index i) { counts[i] = countIn(text.substr(i * kPartBytes, kPartBytes)); });
  Counts before;
  for (Index i = 0; i < std::ssize(counts) && before.lines + counts[i].lines < room; ++i) {
    before = {before.lines + counts[i].lines, before.quotes + counts[i].quotes};
    Counts here = before;
    for (const char& letter : text.substr((i + 1) * kPartBytes, kPartBytes)) {
      here = {here.lines + (letter == '\n' ? 1 : 0), here.quotes + (letter == '"' ? 1 : 0)};
      if (letter != '\n' || here.quotes % 2 != 0) continue;
      if (here.lines < room) parts.push_back({&letter + 1, nullptr, here.lines, 0, {}, {}, {}});
      break;
    }
  }
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const bool isLast = i + 1 == parts.size();
    parts[i].end = isLast ? text.data() + text.size() : parts[i + 1].begin;
    parts[i].room = (isLast ? room : parts[i + 1].firstRow) - parts[i].firstRow;
  }
  return parts;
}

std::string withoutDoubledQuotes(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); at += text[at] == '"' ? 2 : 1) plain.push_back(text[at]);
  return plain;
}

// Blank lines and quoted line ends leave a part with fewer rows than lines.
void closeGap(const Part& part, Index row, std::span<const ColumnRule> columns, const Cells& out) {
  for (const ColumnRule& column : columns) {
    if (column.rule < static_cast<Index>(CellRule::kMissing)) continue;
    std::uint64_t* cells = out.data + column.slot * out.slotPitch;
    for (Index i = 0; i < part.progress.rows; ++i)
      cells[(row + i) * out.rowPitch] = cells[(part.firstRow + i) * out.rowPitch];
  }
}

}  // namespace

Progress readRows(std::string_view text, const Dialect& dialect, std::span<ColumnRule> columns,
                  std::span<Dictionary> dictionaries, const Cells& out) {
  checkInterrupt();
  text = text.substr(0, text.rfind('\n') + 1);
  const int threads = threadsFor(std::ssize(text), 8);
  std::vector<Part> parts = cutIntoParts(text, out.rows, threads);
  parallelTasks(std::ssize(parts), threads,
                [&](Index i) { parsePart(parts[i], dialect, columns, dictionaries, out); });

  Progress total;
  for (const Part& part : parts) {
    if (total.rows < part.firstRow) closeGap(part, total.rows, columns, out);
    for (const auto& [row, slot, cell, hasQuotes] : part.newTexts) {
      Dictionary& dictionary = dictionaries[slot];
      out.data[(total.rows + row) * out.rowPitch + slot * out.slotPitch] =
          hasQuotes ? dictionary.add(withoutDoubledQuotes(cell)) : dictionary.add(cell);
    }
    for (const auto& [column, order] : part.orders) columns[column].orders |= order;
    const Progress& own = part.progress;
    total = {total.bytes + own.bytes, total.rows + own.rows, total.lines + own.lines, own.metOddRow};
    if (own.bytes < part.end - part.begin) break;
  }
  return total;
}

}  // namespace ndfold::text

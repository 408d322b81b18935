// The kernel takes all that is regular, and hands over any byte that needs a look at its surroundings.
#include "read/scanner.h"

#include <algorithm>

#include "read/numbers.h"
#include "runtime/cpu.h"
#include "simd/sixteen.h"

namespace ndfold::read {

void Scanner::scan(const char* text, Index begin, Index end, const Dialect& dialect, const Shape& shape) {
  split(text, begin, end, dialect, shape, true);
}

// Without a list of lines, it gives up at a byte that needs a closer look.
bool Scanner::split(const char* text, Index begin, Index end, const Dialect& dialect, const Shape& shape,
                    bool listsLines) {
  text_ = text;
  knownStart_ = begin_ = begin;
  end_ = end;
  dialect_ = &dialect;
  shape_ = &shape;
  isSpaced_ = dialect.isSpaced();
  delimiterSize_ = dialect.delimiter.size();
  knownLines_ = cellEnds_.size = lineEnds_.size = strayLines_.size = 0;

  std::vector<Pattern> others;
  std::fill_n(stops_, 256, false);
  const auto stopAt = [&](std::string_view bytes) {
    for (const char letter : bytes) stops_[static_cast<unsigned char>(letter)] = true;
  };
  const auto watch = [&](std::string_view bytes) {
    if (!bytes.empty())
      others.push_back({bytes.data(), static_cast<int>(lesser<std::size_t>(bytes.size(), 3))});
    stopAt(bytes.substr(0, 1));
  };
  for (const std::string& marker : dialect.comments) watch(marker);
  watch(dialect.newline);
  stopAt("\n\r\x1A#\\\t");
  stopAt(std::string_view(dialect.delimiter).substr(0, 1));
  const Marks marks{{dialect.delimiter.data(), static_cast<int>(delimiterSize_)},
                    isSpaced_,
                    !dialect.quote.empty(),
                    dialect.quote[0],
                    dialect.hasEscapes,
                    dialect.hasHashComments,
                    others.data(),
                    static_cast<int>(others.size())};

  split_ = {};
  split_.text = text;
  split_.usualCells = usualCells_;
  resume(begin, true);
  const SplitFn splitText = kernels().splitText;
  while (split_.at < end) {
    constexpr Index kStretch = 4096;
    split_.cellEnds = cellEnds_.room(kStretch + 128) - cellEnds_.size;
    split_.lineEnds = listsLines ? lineEnds_.room(kStretch + 128) - lineEnds_.size : nullptr;
    if (!splitText(marks, split_, lesser(end, split_.at + kStretch))) {
      if (!listsLines) return false;
      lookCloser();
    }
    cellEnds_.size = split_.cells;
    lineEnds_.size = listsLines ? split_.lines : 0;
  }
  usualCells_ = static_cast<int>(lesser<Index>(64, 2 + 70 * split_.cells / (end - begin + 1)));
  return true;
}

// If every so many cells end a line, and there are no other line ends, all lines are that wide.
bool Scanner::scanEven(const char* text, Index begin, Index end, const Dialect& dialect, const Shape& shape,
                       const bool* isPlain, const std::function<bool(const Line&)>& isRow) {
  const Index width = shape.width;
  if (width < 1 || dialect.isSpaced() || !split(text, begin, end, dialect, shape, false)) return false;
  const Index lines = split_.lines;
  if (lines == 0 || split_.cells / width < lines) return false;
  const std::uint32_t* last = cellEnds_.data() + width - 1;
  const std::uint32_t size = lineEndSize_ = text[*last] == '\r' ? 2 : 1;
  const auto wanted = sixteen::load<std::uint16_t>(size == 2 ? "\r\n" : "\n");
  const auto mask = sixteen::load<std::uint16_t>(size == 2 ? "\xFF\xFF" : "\xFF");
  const char* start = text + begin;
  unsigned differences = 0;
  for (Index row = 0; row < lines; ++row, last += width) {
    if (!isPlain[static_cast<unsigned char>(*start)]) [[unlikely]] {
      if ((differences & mask) != 0 || ((sixteen::load<std::uint16_t>(text + *last) ^ wanted) & mask) != 0 ||
          !isRow(evenLine(row)))
        return false;
    }
    differences |= sixteen::load<std::uint16_t>(text + *last) ^ wanted;
    start = text + size + *last;
  }
  return (differences & mask) == 0 && start <= text + end;
}

void Scanner::gatherEven(Index row, Index count, Index column, Cell* cells) const {
  const Index width = shape_->width;
  const std::uint32_t* ends = cellEnds_.data() + row * width + column;
  const auto gap = bitCast<std::uint64_t>(Cell{column == 0 ? lineEndSize_ : delimiterSize_, 0});
  const Index first = row == 0 && column == 0 && count > 0 ? 1 : 0;
  if (first > 0) cells[0] = {static_cast<std::uint32_t>(begin_), ends[0]};
  // A cell's end follows that of the one before.
#pragma GCC unroll 4
  for (Index i = first; i < count; ++i)
    cells[i] = bitCast<Cell>(sixteen::load<std::uint64_t>(ends + i * width - 1) + gap);
}

void Scanner::gather(const Line* lines, Index count, Index column, Cell* cells) const {
  const std::uint32_t* ends = cellEnds_.data() + column;
  const std::uint32_t gap = delimiterSize_;
  if (column == 0) {
    for (Index i = 0; i < count; ++i) cells[i] = {lines[i].start, ends[lines[i].firstCell]};
    return;
  }
  for (Index i = 0; i < count; ++i) {
    if (column >= lines[i].width) [[unlikely]]
      cells[i] = {};
    else cells[i] = {(ends - 1)[lines[i].firstCell] + gap, ends[lines[i].firstCell]};
  }
}

Hash Scanner::hashAt(Index start) const {
  while (start < end_ && (text_[start] == ' ' || (text_[start] == '\t' && dialect_->delimiter != "\t")))
    ++start;
  if (!dialect_->hasHashComments || text_[start] != '#' ||
      startsSpreadsheetError({text_ + start, static_cast<std::size_t>(end_ - start)}))
    return Hash::kNone;
  return text_[start + 1] == ' ' || text_[start + 1] == '#' ? Hash::kApart : Hash::kJoined;
}

Index Scanner::countLines(Index begin, Index end) const {
  Index lines = 0;
  for (Index at = findLineEnd(begin); at < lesser(end, end_); at = findLineEnd(at + lineEndSize(at))) ++lines;
  return lines;
}

Index Scanner::lineEndSize(Index at) const {
  if (at >= end_) return 0;
  if (text_[at] == '\r') return text_[at + 1] == '\n' && at + 1 < end_ ? 2 : 1;
  if (text_[at] == '\n' || text_[at] == '\x1A') return 1;
  return startsWith(at, dialect_->newline) ? std::ssize(dialect_->newline) : 0;
}

Index Scanner::findLineEnd(Index at) const {
  const sixteen::Bytes other = sixteen::repeated(dialect_->newline.empty() ? '\n' : dialect_->newline[0]);
  for (; at < end_; at += 16) {
    const sixteen::Bytes bytes = sixteen::load(text_ + at);
    for (unsigned found =
             sixteen::bitsOf((bytes == '\n') | (bytes == '\r') | (bytes == '\x1A') | (bytes == other));
         found != 0; found &= found - 1) {
      if (lineEndSize(at + __builtin_ctz(found)) > 0) return at + __builtin_ctz(found);
    }
  }
  return end_;
}

Index Scanner::nextLine(Index at) const {
  const Index end = findLineEnd(at);
  return end + lineEndSize(end);
}

Index Scanner::cellsInLine() const {
  return split_.cells - (split_.lines == 0 ? 0 : lineEnds_[split_.lines - 1]);
}

Index Scanner::lineStart() {
  if (knownLines_ < split_.lines) knownStart_ = nextLine(cellEnds_[lineEnds_[split_.lines - 1] - 1]);
  knownLines_ = split_.lines;
  return knownStart_;
}

Index Scanner::cellStart() {
  return cellsInLine() == 0 ? lineStart() : cellEnds_[split_.cells - 1] + delimiterSize_;
}

void Scanner::resume(Index at, bool startsCell) {
  split_.at = at;
  split_.cellStarts = startsCell ? 1 : 0;
  split_.inDelimiter = split_.afterQuotes = 0;
}

// The line's last cell ends here, and the rest is a comment or its line end.
void Scanner::endLine(Index at) {
  const Index end = findLineEnd(at);
  if (end == end_) return resume(end);
  cellEnds_[split_.cells++] = at;
  lineEnds_[split_.lines++] = split_.cells;
  knownLines_ = split_.lines;
  knownStart_ = end + lineEndSize(end);
  resume(knownStart_, true);
}

void Scanner::noteStrayQuote() {
  if (strayLines_.size == 0 || strayLines_[strayLines_.size - 1] != split_.lines)
    strayLines_.push(split_.lines);
}

// Any quotes in the rest of this cell are text.
void Scanner::passPlainText(Index at) {
  while (at < end_ && !stops_[static_cast<unsigned char>(text_[at])]) ++at;
  resume(at);
}

void Scanner::lookCloser() {
  const Index at = split_.at;
  const char letter = text_[at];
  const bool isAfterQuotes = split_.afterQuotes != 0;
  if (letter == '\\' && dialect_->hasEscapes) {
    if (isAfterQuotes) noteStrayQuote();
    split_.hasQuotedLineEnds |= lineEndSize(at + 1) > 0;
    return resume(at + 1 + greater<Index>(1, lineEndSize(at + 1)));
  }
  const Index start = cellStart();
  if (at < start) return resume(start, true);
  if (lineEndSize(at) > 0 || std::any_of(dialect_->comments.begin(), dialect_->comments.end(),
                                         [&](const std::string& marker) { return startsWith(at, marker); }))
    return endLine(at);
  if (startsWith(at, dialect_->delimiter)) {
    if (!isSpaced_ || (at > start && text_[at - 1] != ' ' && text_[at - 1] != '\t'))
      cellEnds_[split_.cells++] = at;
    return resume(at + delimiterSize_, true);
  }
  if (isAfterQuotes) {
    const int size = firstLetter({text_ + at, 4}).size;
    const bool isPadding = size > 0 && trimmedStart({text_ + at, static_cast<std::size_t>(size)}).empty() &&
                           !dialect_->isQuote(text_[at + size]);
    if (!isPadding) noteStrayQuote();
    resume(at + (isPadding ? size : 1));
    split_.afterQuotes = isPadding ? 1 : 0;
    return;
  }
  if (letter == '#' && dialect_->hasHashComments) return lookAtHash(at);
  Index before = at;
  while (before > start && text_[before - 1] == ' ') --before;
  if (!dialect_->isQuote(letter) || before > start) return passPlainText(at + 1);
  resume(at + 1);
  split_.inQuotes = ~std::uint64_t{0};
}

// Whether a line of prose has a row's delimiters, and no quote that would reach the next line.
bool Scanner::mayBeRow(Index at) const {
  if (shape_->width > 1 && !shape_->startsWithLabel && text_[at + 1] == ' ') return false;
  const std::string_view line(text_ + at, findLineEnd(at) - at);
  const char delimiter = dialect_->delimiter.empty() ? '\n' : dialect_->delimiter.back();
  if (shape_->leastWidth > 1 && !shape_->padsShortRows &&
      (isSpaced_ || std::count(line.begin(), line.end(), delimiter) + 1 < shape_->leastWidth))
    return false;
  if (line.find(dialect_->quote[0]) == std::string_view::npos) return true;
  bool isOpen = false;
  bool mayOpen = false;
  for (const char letter : line) {
    const bool isQuote = dialect_->isQuote(letter) && (isOpen || mayOpen);
    isOpen = isOpen != isQuote;
    mayOpen = isQuote || letter == delimiter || (mayOpen && letter == ' ');
  }
  return !isOpen;
}

// A comment may be a whole line, or follow a row's last number.
void Scanner::lookAtHash(Index at) {
  const Index start = lineStart();
  Index before = at;
  while (before > start && (text_[before - 1] == ' ' || (isSpaced_ && text_[before - 1] == '\t'))) --before;
  if (before == start)
    return hashAt(start) == Hash::kApart && !mayBeRow(at) ? endLine(at) : passPlainText(at + 1);
  if (before == at || !isDigit(text_[before - 1]) || before < cellStart() - (isSpaced_ ? 1 : 0) ||
      startsSpreadsheetError({text_ + at, static_cast<std::size_t>(end_ - at)}))
    return passPlainText(at + 1);
  // Until the width is known, `Lot 1 #2` is told from `1 #2` by its text.
  const auto followsNumber = [&] {
    const auto size = static_cast<std::size_t>(before - cellStart());
    return size < 64 && isNumber(trimmed({text_ + cellStart(), size}));
  };
  const bool endsRow =
      shape_->width == 0 ? isSpaced_ || followsNumber()
                         : !shape_->mayEndInText && cellsInLine() + (isSpaced_ ? 0 : 1) >= shape_->leastWidth;
  if (!endsRow) return passPlainText(at + 1);
  Index end = at;
  while (!isSpaced_ && text_[at + 1] != ' ' && end < end_ && lineEndSize(end) == 0) {
    if (std::string_view(",;\t|\\").find(text_[end]) != std::string_view::npos ||
        startsWith(end, dialect_->delimiter))
      return resume(greater(end, at + 1));
    ++end;
  }
  endLine(at);
}

}  // namespace ndfold::read

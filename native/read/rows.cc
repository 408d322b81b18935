// A thread starts after a line end that seems to be outside quotes. A wrong guess shows when the part before
// does not end there, and the part is then scanned again from the right place.
#include "read/rows.h"

#include <algorithm>

#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold::read {
namespace {

// Empty if the line is no row.
std::optional<Fault> faultOf(LineJudge& judge, Line line, bool hasStrayQuote, bool endsInComment,
                             bool& hasComments) {
  const LineKind kind = judge.kindOf(line, endsInComment);
  hasComments = hasComments || endsInComment || kind == LineKind::kComment;
  if (kind == LineKind::kComment || kind == LineKind::kBlank) return {};
  if (kind == LineKind::kRowOrComment) return Fault::kRowOrComment;
  return hasStrayQuote ? Fault::kStrayQuote : judge.fits(line) ? Fault::kNone : Fault::kRagged;
}

}  // namespace

Rows::Rows(const Dialect& dialect, Shape shape) : dialect_(dialect), shape_(std::move(shape)) {
  const bool takesBlankRows = shape_.keepsBlankRows && shape_.width > 1;
  for (int byte = '!'; byte < 256; ++byte) isPlain_[byte] = byte < 128 || takesBlankRows;
  isPlain_[static_cast<unsigned char>(dialect.delimiter[0])] = takesBlankRows;
  for (const unsigned char byte : {'#', ' '}) isPlain_[byte] = false;
}

void Rows::scan(std::string_view text) {
  checkInterrupt();
  const int threads = threadsFor(std::ssize(text), 8);
  size = -1;
  cutIntoParts(text, threads);
  parallelTasks(std::ssize(parts_), threads, [&](Index i) { scanPart(text.data(), *parts_[i]); });
  for (std::size_t i = 1; i < parts_.size(); ++i) {
    const Part& before = *parts_[i - 1];
    Part& part = *parts_[i];
    if (part.begin != before.end) {
      // A row that is longer than a part would be scanned once for each.
      if (before.end == before.begin) {
        part.limit = std::ssize(text);
        parts_.resize(i + 1);
      }
      part.begin = before.end;
      scanPart(text.data(), part);
    }
    part.firstRow = before.firstRow + before.rowCount;
    part.firstLine = before.firstLine + before.lines;
  }
  size = std::ssize(text);
}

void Rows::cutIntoParts(std::string_view text, int threads) {
  // Small enough for a core's cache, and with enough rows for a column's loop.
  const Index partBytes = std::clamp<Index>(512 * shape_.width, Index{64} << 10,
                                            greater<Index>(Index{64} << 10, std::ssize(text) / threads));
  const std::string_view start = text.substr(0, 65536);
  std::string_view lineEnd = "\n";
  if (start.find('\n') == std::string_view::npos)
    lineEnd = dialect_.newline.empty() ? "\r" : std::string_view(dialect_.newline);
  parts_.clear();
  for (Index begin = 0; parts_.empty() || begin < std::ssize(text); begin = parts_.back()->limit) {
    if (kept_.size() == parts_.size()) kept_.push_back(std::make_unique<Part>());
    Part& part = *parts_.emplace_back(kept_[parts_.size()].get());
    part.begin = begin;
    part.limit = guessLineStart(text, lineEnd, begin + partBytes);
    part.firstRow = part.firstLine = 0;
  }
}

// It is within quotes if the next lone quote looks like a closing one.
Index Rows::guessLineStart(std::string_view text, std::string_view lineEnd, Index from) const {
  const auto isEdge = [&](char letter) {
    return letter == '\n' || letter == '\r' || dialect_.delimiter.find(letter) != std::string::npos;
  };
  for (int tries = 0;; ++tries) {
    const std::size_t found = text.find(lineEnd, from);
    if (found == std::string_view::npos) return std::ssize(text);
    const auto start = static_cast<Index>(found + (text.substr(found, 2) == "\r\n" ? 2 : lineEnd.size()));
    const std::string_view next = text.substr(start, dialect_.quote.empty() || tries == 8 ? 0 : 2048);
    std::size_t quote = next.find(dialect_.quote[0]);
    while (quote != std::string_view::npos && dialect_.isQuote(*(next.data() + quote + 1)))
      quote = next.find(dialect_.quote[0], quote + 2);
    if (quote == std::string_view::npos || isEdge(*(next.data() + quote - 1)) ||
        !isEdge(*(next.data() + quote + 1)))
      return start;
    from = start + static_cast<Index>(quote);
  }
}

void Rows::scanPart(const char* text, Part& part) const {
  part.rows.size = 0;
  part.hasComments = false;
  part.fault = Fault::kNone;
  LineJudge judge(part.scanner, text, dialect_, shape_);
  const auto isRow = [&](const Line& line) { return judge.kindOf(line, false) == LineKind::kRow; };
  part.isEven = part.unevenScans == 0 && shape_.leastWidth <= shape_.width &&
                part.scanner.scanEven(text, part.begin, part.limit, dialect_, shape_, isPlain_, isRow);
  if (part.isEven) {
    part.rowCount = part.scanner.evenLines();
    part.end = part.rowAt(part.rowCount).start;
    part.lines = part.scanner.countAllLines(part.end);
    return;
  }
  part.unevenScans = part.unevenScans == 0 ? 15 : part.unevenScans - 1;
  part.scanner.scan(text, part.begin, part.limit, dialect_, shape_);
  Line* const rows = part.rows.room(part.scanner.lineCount());
  Line* next = rows;
  const Index width = shape_.width;
  part.end = part.scanner.forEachLine([&](Line line, bool hasStrayQuote, bool endsInComment) {
    const bool isPlain = line.width == width && isPlain_[static_cast<unsigned char>(text[line.start])];
    if (!isPlain || hasStrayQuote || endsInComment) [[unlikely]] {
      const std::optional<Fault> fault = faultOf(judge, line, hasStrayQuote, endsInComment, part.hasComments);
      if (!fault) return true;
      if (part.fault == Fault::kNone) {
        part.fault = *fault;
        part.faultyRow = next - rows;
      }
    }
    next->start = line.start;
    next->firstCell = line.firstCell;
    next++->width = line.width;
    return true;
  });
  part.rowCount = part.rows.size = next - rows;
  part.lines = part.scanner.countAllLines(part.end);
}

Place Rows::placeOf(std::string_view text, Index row) {
  checkText(text);
  require(row >= 0 && row <= count() && !parts_.empty(), "there is no such row");
  if (row == count()) return {parts_.back()->end, parts_.back()->firstLine + parts_.back()->lines};
  Part& part = **std::find_if(parts_.begin(), parts_.end(),
                              [&](const Part* each) { return row < each->firstRow + each->rowCount; });
  const Index start = part.rowAt(row - part.firstRow).start;
  part.scanner.moveTo(text.data());
  // Rows near the end are asked for most.
  return {start, part.firstLine + part.lines - part.scanner.countLines(start, part.end)};
}

bool Rows::contain(std::string_view text, char letter) const {
  checkText(text);
  for (const Part* part : parts_) {
    if (text.substr(part->begin, part->limit - part->begin).find(letter) == std::string_view::npos) continue;
    for (Index i = 0; i < part->rowCount; ++i) {
      const Line row = part->rowAt(i);
      if (bytesOf(Cell{row.start, part->scanner.cellOf(row, row.width - 1).end}, text.data()).find(letter) !=
          std::string_view::npos)
        return true;
    }
  }
  return false;
}

}  // namespace ndfold::read

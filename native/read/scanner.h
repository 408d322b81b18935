// Cuts text into lines of cells. Delimiters, quotes and comments are found in one pass, since each hides the
// others.
#pragma once

#include <functional>

#include "read/cell.h"
#include "runtime/growing.h"

namespace ndfold::read {

// How a line starts with #: as in `#12`, or as in `# note` and `## note`.
enum class Hash : std::uint8_t { kNone, kJoined, kApart };

// A line, which takes in any line ends between quotes.
struct Line {
  std::uint32_t start;
  std::uint32_t firstCell;
  std::uint32_t width;
};

// A stretch of a padded text that starts at the start of a line.
class Scanner {
 public:
  // Finds the lines that end within [begin, end).
  void scan(const char* text, Index begin, Index end, const Dialect& dialect, const Shape& shape);

  // The same with less work, for lines that all have the table's width and end alike. It calls isRow(line)
  // for each whose first byte `isPlain` does not vouch for. If it gives false, nothing has been scanned.
  bool scanEven(const char* text, Index begin, Index end, const Dialect& dialect, const Shape& shape,
                const bool* isPlain, const std::function<bool(const Line&)>& isRow);

  // These three are for after scanEven.
  [[nodiscard]] Index evenLines() const { return split_.lines; }
  [[nodiscard]] NDFOLD_INLINE Line evenLine(Index row) const {
    const auto [first, width] = std::pair(row * shape_->width, shape_->width);
    return {static_cast<std::uint32_t>(row == 0 ? begin_ : cellEnds_[first - 1] + lineEndSize_),
            static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(width)};
  }
  void gatherEven(Index row, Index count, Index column, Cell* cells) const;

  // Calls visit(line, hasStrayQuote, endsInComment) until that returns false, and gives where it has come to.
  template <class Visit>
  [[nodiscard]] NDFOLD_INLINE Index forEachLine(const Visit& visit) const {
    const char* text = text_;
    const std::uint32_t* cellEnds = cellEnds_.data();
    const std::uint32_t* lineEnds = lineEnds_.data();
    const bool isSpaced = isSpaced_;
    auto start = static_cast<std::uint32_t>(begin_);
    std::uint32_t firstCell = 0;
    Index strays = 0;
    for (Index i = 0, count = lineEnds_.size, stray = strayLines_.size > 0 ? strayLines_[0] : count;
         i < count; ++i) {
      const std::uint32_t nextCell = lineEnds[i];
      const std::uint32_t end = cellEnds[nextCell - 1];
      std::uint32_t width = nextCell - firstCell;
      if (isSpaced && width > 1 && endsInBlank(nextCell)) --width;
      const bool isUsual = text[end] == '\n' || text[end] == '\r';
      if (!visit(Line{start, firstCell, width}, i == stray, !isUsual && lineEndSize(end) == 0)) break;
      if (i == stray) stray = ++strays < strayLines_.size ? strayLines_[strays] : count;
      firstCell = nextCell;
      start = isUsual ? end + 1 + (text[end] == '\r' && text[end + 1] == '\n' && end + 1 < end_ ? 1 : 0)
                      : nextLine(end);
    }
    return start;
  }

  [[nodiscard]] NDFOLD_INLINE Cell cellOf(const Line& line, Index column) const {
    const std::uint32_t* end = cellEnds_.data() + line.firstCell + column;
    return {column == 0 ? line.start : end[-1] + delimiterSize_, *end};
  }

  [[nodiscard]] Index lineCount() const { return lineEnds_.size; }

  // One column of some lines. A cell that a line lacks is empty.
  void gather(const Line* lines, Index count, Index column, Cell* cells) const;

  [[nodiscard]] Hash hashAt(Index start) const;
  [[nodiscard]] Index nextLine(Index at) const;

  // Of the file's own lines, in [begin, end).
  [[nodiscard]] Index countLines(Index begin, Index end) const;
  [[nodiscard]] Index countAllLines(Index end) const {
    return split_.hasQuotedLineEnds ? countLines(begin_, end) : split_.lines;
  }

  // The same memory, or a copy of it.
  void moveTo(const char* text) { text_ = text; }

 private:
  [[nodiscard]] bool startsWith(Index at, std::string_view bytes) const {
    return !bytes.empty() && std::string_view(text_ + at, end_ - at).starts_with(bytes);
  }
  [[nodiscard]] bool endsInBlank(Index nextCell) const {
    return trimmedStart(bytesOf({cellEnds_[nextCell - 2], cellEnds_[nextCell - 1]}, text_)).empty();
  }
  [[nodiscard]] Index lineEndSize(Index at) const;
  [[nodiscard]] Index findLineEnd(Index at) const;

  bool split(const char* text, Index begin, Index end, const Dialect& dialect, const Shape& shape,
             bool listsLines);
  void lookCloser();
  void resume(Index at, bool startsCell = false);
  void endLine(Index at);
  void noteStrayQuote();
  void passPlainText(Index at);
  void lookAtHash(Index at);
  [[nodiscard]] bool mayBeRow(Index at) const;
  [[nodiscard]] Index cellsInLine() const;
  Index lineStart();
  Index cellStart();

  const char* text_ = nullptr;
  Index begin_ = 0;
  Index end_ = 0;
  const Dialect* dialect_ = nullptr;
  const Shape* shape_ = nullptr;
  bool isSpaced_ = false;
  std::uint32_t delimiterSize_ = 0;
  std::uint32_t lineEndSize_ = 0;
  int usualCells_ = 12;
  Split split_{};
  Index knownLines_ = 0;
  Index knownStart_ = 0;
  bool stops_[256] = {};
  Growing<std::uint32_t> cellEnds_;
  Growing<std::uint32_t> lineEnds_;
  Growing<std::uint32_t> strayLines_;
};

}  // namespace ndfold::read

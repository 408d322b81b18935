// The rows of one piece of a text, found on all threads.
#pragma once

#include <memory>

#include "read/cells.h"
#include "read/lines.h"

namespace ndfold::read {

// What one thread has scanned.
struct Part : PartExtent {
  Index firstLine = 0;
  Index lines = 0;
  bool hasComments = false;
  Fault fault = Fault::kNone;  // The first. Its line counts as a row, since it may be in the footer.
  Index faultyRow = 0;
  Scanner scanner;
  bool isEven = false;  // Every line is a row, and `rows` is not used.
  int unevenScans = 0;  // How many more are not worth trying as even.
  Growing<Line> rows;

  [[nodiscard]] Line rowAt(Index row) const { return isEven ? scanner.evenLine(row) : rows[row]; }
};

// The place of a row in the piece.
struct Place {
  Index start;
  Index line;  // Of the file's own lines, from 0.
};

class Rows final : public Cells {
 public:
  Rows(const Dialect& dialect, Shape shape);

  // The text starts at the start of a line, and does not end between a CR and an LF.
  void scan(std::string_view text);

  [[nodiscard]] Index width() const override { return shape_.width; }
  [[nodiscard]] Index partCount() const override { return std::ssize(parts_); }
  [[nodiscard]] const PartExtent& extentOf(Index part) const override { return *parts_[part]; }
  void gather(Index part, Index row, Index count, Index column, Cell* cells) const override {
    const Part& own = *parts_[part];
    if (own.isEven) own.scanner.gatherEven(row, count, column, cells);
    else own.scanner.gather(&own.rows[row], count, column, cells);
  }
  [[nodiscard]] const std::vector<Part*>& parts() const { return parts_; }

  // Of the row after the last, it is where the whole lines end.
  Place placeOf(std::string_view text, Index row);

  // Whether any row has this byte in a cell.
  [[nodiscard]] bool contain(std::string_view text, char letter) const;

 private:
  void cutIntoParts(std::string_view text, int threads);
  [[nodiscard]] Index guessLineStart(std::string_view text, std::string_view lineEnd, Index from) const;
  void scanPart(const char* text, Part& part) const;

  const Dialect& dialect_;
  Shape shape_;
  bool isPlain_[256] = {};  // Whether a line of the table's width that starts with this byte is a row.
  std::vector<std::unique_ptr<Part>> kept_;
  std::vector<Part*> parts_;
};

}  // namespace ndfold::read

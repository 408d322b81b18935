// The rows of one piece of a text, found on all threads.
#pragma once

#include <memory>

#include "read/lines.h"

namespace ndfold::read {

// What one thread has scanned.
struct Part {
  Index begin = 0;
  Index limit = 0;
  Index end = 0;  // Of its last whole line.
  Index firstRow = 0;
  Index firstLine = 0;
  Index lines = 0;
  bool hasComments = false;
  Fault fault = Fault::kNone;  // The first. Its line counts as a row, since it may be in the footer.
  Index faultyRow = 0;
  Scanner scanner;
  Growing<Line> rows;
};

// The place of a row in the piece.
struct Place {
  Index start;
  Index line;  // Of the file's own lines, from 0.
};

class Rows {
 public:
  Rows(const Dialect& dialect, const Shape& shape) : dialect_(dialect), shape_(shape) {}

  // The text starts at the start of a line, and does not end between a CR and an LF.
  void scan(std::string_view text);

  [[nodiscard]] Index count() const {
    return parts_.empty() ? 0 : parts_.back()->firstRow + parts_.back()->rows.size;
  }
  [[nodiscard]] const std::vector<Part*>& parts() const { return parts_; }

  // Of the row after the last, it is where the whole lines end.
  Place placeOf(std::string_view text, Index row);

  // Whether any row has this byte in a cell.
  [[nodiscard]] bool contain(std::string_view text, char letter) const;

  // Refuses a text that is not the one that was scanned, as far as safety goes.
  void checkText(std::string_view text) const { require(std::ssize(text) == size_, "the text has changed"); }

 private:
  void cutIntoParts(std::string_view text, int threads);
  [[nodiscard]] Index guessLineStart(std::string_view text, std::string_view lineEnd, Index from) const;
  void scanPart(const char* text, Part& part) const;

  const Dialect& dialect_;
  const Shape& shape_;
  Index size_ = 0;
  std::vector<std::unique_ptr<Part>> kept_;
  std::vector<Part*> parts_;
};

}  // namespace ndfold::read

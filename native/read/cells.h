// The cells of one piece of a text, in whatever format, in the parts that threads have scanned.
#pragma once

#include <string_view>

#include "kernels/text_kernels.h"

namespace ndfold::read {

// Where a part lies among the piece's bytes and rows.
struct PartExtent {
  Index begin = 0;
  Index limit = 0;
  Index end = 0;  // Of its last whole row.
  Index firstRow = 0;
  Index rowCount = 0;
};

class Cells {
 public:
  Cells() = default;
  Cells(const Cells&) = delete;
  Cells& operator=(const Cells&) = delete;
  virtual ~Cells() = default;

  [[nodiscard]] virtual Index width() const = 0;
  [[nodiscard]] virtual Index partCount() const = 0;
  [[nodiscard]] virtual const PartExtent& extentOf(Index part) const = 0;

  // One column of some of a part's rows, which count from its first. A cell that a row lacks is empty.
  virtual void gather(Index part, Index row, Index count, Index column, Cell* cells) const = 0;

  [[nodiscard]] Index count() const {
    return partCount() == 0 ? 0 : extentOf(partCount() - 1).firstRow + extentOf(partCount() - 1).rowCount;
  }

  // Refuses a text that is not the one that was scanned, as far as safety goes.
  void checkText(std::string_view text) const { require(std::ssize(text) == size, "the text has changed"); }

 protected:
  Index size = -1;  // Of the text, once all of it has been scanned.
};

}  // namespace ndfold::read

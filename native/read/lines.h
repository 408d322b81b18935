// Each line is a row, is blank, is a comment, or is at fault.
#pragma once

#include "read/scanner.h"
#include "read/traits.h"

namespace ndfold::read {

enum class LineKind : std::uint8_t { kRow, kBlank, kComment, kRowOrComment };

class LineJudge {
 public:
  LineJudge(const Scanner& scanner, const char* text, const Dialect& dialect, const Shape& shape)
      : scanner_(scanner),
        text_(text),
        dialect_(dialect),
        shape_(shape),
        cells_(dialect),
        notation_(dialect, '\0') {}

  LineKind kindOf(const Line& line, bool endsInComment);

  // Whether it has the table's cells, and perhaps blank ones after them.
  [[nodiscard]] bool fits(const Line& line) const {
    return (line.width >= shape_.leastWidth || shape_.padsShortRows) && isBlankFrom(line, shape_.width);
  }

 private:
  [[nodiscard]] bool isBlankFrom(const Line& line, Index column) const;
  Traits traitsAt(const Line& line, Index column);
  bool isSurelyRow(const Line& line, std::string_view first);
  LineKind kindOfHashLine(const Line& line, Hash hash);

  const Scanner& scanner_;
  const char* text_;
  const Dialect& dialect_;
  const Shape& shape_;
  CellReader cells_;
  Notation notation_;
};

}  // namespace ndfold::read

// How a text is written. types/text.ts describes the same fields for the TypeScript layer, which names them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/base.h"

namespace ndfold::read {

// The readers look this far before and after a text.
inline constexpr Index kTextPadding = 128;

// How a cell stands for its text. A string of JSON has its quotes, and a plain cell is the text itself.
enum class Spelling : std::uint8_t { kDelimited, kJson, kPlain };

struct Dialect {
  Spelling spelling = Spelling::kDelimited;
  std::string delimiter;  // Empty for a single column. A space is any run of spaces and tabs.
  std::string quote;      // Empty for none.
  bool hasEscapes = false;
  std::string newline;  // A line end besides LF, CR and Ctrl-Z.
  std::vector<std::string> comments;
  bool hasHashComments = false;
  bool trimsStart = false;
  bool trimsEnd = false;
  std::vector<std::string> missing;  // In small letters, sorted.

  [[nodiscard]] bool isJson() const { return spelling == Spelling::kJson; }
  [[nodiscard]] bool isSpaced() const { return delimiter.size() == 1 && delimiter[0] == ' '; }
  [[nodiscard]] bool isQuote(char letter) const { return !quote.empty() && letter == quote[0]; }
};

// What a row of the table is like. With a `width` of 0, that is not known yet.
struct Shape {
  Index width = 0;  // Any further cells must be blank.
  Index leastWidth = 0;
  bool padsShortRows = false;
  bool keepsBlankRows = false;
  // These three tell a line with a # from a row.
  bool startsWithLabel = false;
  bool mayEndInText = false;
  std::string numberColumns;  // A flag for each.

  [[nodiscard]] bool holdsNumbers(Index column) const {
    return column < std::ssize(numberColumns) && numberColumns[column] != 0;
  }
};

}  // namespace ndfold::read

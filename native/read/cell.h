// From a cell's bytes in the file to its text.
#pragma once

#include "kernels/text_kernels.h"
#include "read/dialect.h"

namespace ndfold::read {

NDFOLD_INLINE std::string_view bytesOf(Cell cell, const char* text) {
  return {text + cell.start, cell.end - cell.start};
}

NDFOLD_INLINE bool isDigit(char letter) { return static_cast<unsigned char>(letter - '0') < 10; }
NDFOLD_INLINE bool isCapital(char letter) { return static_cast<unsigned char>(letter - 'A') < 26; }
NDFOLD_INLINE char lowered(char letter) {
  return isCapital(letter) ? static_cast<char>(letter | 32) : letter;
}

// Without regard to case. `word` is in small letters.
bool isWord(std::string_view text, std::string_view word);

// The code point that starts a text, and its size, which is 0 if the bytes are not UTF-8.
struct Letter {
  char32_t point;
  int size;
};
Letter firstLetter(std::string_view text);
bool isUtf8(std::string_view text);
// In UTF-8. Half of a pair of surrogates is written as its number would be, as in lib/view/texts.ts.
void appendLetter(std::string& text, char32_t point);

// Without what JavaScript's `trim` removes.
std::string_view trimmedStart(std::string_view text);
std::string_view trimmed(std::string_view text);

// #N/A or #DIV/0!, at the start of a text.
bool startsSpreadsheetError(std::string_view text);

// Each result lasts until the next call of the same function.
class CellReader {
 public:
  explicit CellReader(const Dialect& dialect) : dialect_(dialect) {}

  // Without its quotes and escapes.
  std::string_view content(std::string_view cell);
  // Of the last content.
  [[nodiscard]] bool wasQuoted() const { return wasQuoted_; }

  // A content as a value: without padding or a spreadsheet's ="…", with the ASCII forms of digits, signs and
  // spaces, and with $ for any currency.
  std::string_view bare(std::string_view content);

  // Whether a bare text is a usual word for a missing value, or one that the user has listed.
  [[nodiscard]] bool isMissing(std::string_view text) const;
  [[nodiscard]] bool isListedAsMissing(std::string_view text) const;

 private:
  std::string_view unescaped(std::string_view text);

  const Dialect& dialect_;
  bool wasQuoted_ = false;
  std::string content_;
  std::string bare_;
};

}  // namespace ndfold::read

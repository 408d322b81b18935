// Reads the rows of a delimited UTF-8 text, as far as they are plain. At any row that is not, such as a
// comment, a possible total or a cell in an unusual spelling, it stops, and lib/files/text decides what the
// row is.
#pragma once

#include <span>

#include "keys/dictionary.h"

namespace ndfold::text {

// lib/files/text/bulk.ts has the same numbers and fields.
enum class CellRule : std::uint8_t {
  kSkip,
  kBlank,
  kNoAmount,  // Skipped, unless it may be a number.
  kMissing,
  kFloat,
  kInteger,
  kBool,
  kDate,
  kText,
};

struct ColumnRule {
  Index rule;
  Index slot;  // Its column of the output, and its dictionary.
  Index guessing;
  Index canFill;
  Index filler;   // The bits that a missing value becomes.
  Index lowest;   // Of an integer. For a date, the nanoseconds in a tick.
  Index highest;  // Of an integer. For a date, whether the day comes first.
  Index orders;   // Gathers the `order` of the dates.
};

struct Dialect {
  char delimiter;  // A space is any run of spaces and tabs.
  int mark;
  // The first byte of what starts a comment, or a line end for none.
  char comment;
  bool commentsAnywhere;
  bool watchesTotals;
  std::span<const double> missingNumbers;
  std::string_view missingWords;  // In small letters, each between two line ends.
};

// Each cell becomes 64 bits.
struct Cells {
  std::uint64_t* data;
  Index rows;
  Index rowPitch;
  Index slotPitch;
};

struct Progress {
  Index bytes = 0;
  Index rows = 0;
  Index lines = 0;
  bool metOddRow = false;
};

// The readers look this far past the text's end.
inline constexpr Index kTextPadding = 32;

// `dictionaries` has one for each slot that holds text.
Progress readRows(std::string_view text, const Dialect& dialect, std::span<ColumnRule> columns,
                  std::span<Dictionary> dictionaries, const Cells& out);

}  // namespace ndfold::text

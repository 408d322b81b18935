// Finding where the cells of delimited text end, 64 bytes at a time. native/read/scanner.cc drives this.
#pragma once

#include "core/base.h"

namespace ndfold {

struct Pattern {
  const char* bytes;
  int size;
};

inline constexpr int kLongestDelimiter = 32;

// The bytes that matter in one dialect.
struct Marks {
  Pattern delimiter;  // Of size 0 for none.
  bool isSpaced;      // The delimiter is any run of spaces and tabs.
  bool hasQuote;
  char quote;
  bool hasEscapes;
  bool hasHashComments;
  const Pattern* others;  // The starts of comments and of unusual line ends.
  int otherCount;
};

// How far a text has been split. Each mask has a bit for each byte from `at`.
struct Split {
  const char* text;
  Index at;
  std::uint64_t inQuotes;
  std::uint64_t cellStarts;
  std::uint64_t inDelimiter;
  std::uint64_t afterQuotes;
  std::uint32_t* cellEnds;
  std::uint32_t* lineEnds;  // The number of cells up to each.
  Index cells;
  Index lines;
  bool hasQuotedLineEnds;
};

// Goes on to `until`, or stops at a byte that needs a closer look, and then returns false. It reads a byte
// before the text and 128 after `until`, and needs room for 64 more ends than there are bytes.
using SplitFn = bool (*)(const Marks& marks, Split& split, Index until);

}  // namespace ndfold

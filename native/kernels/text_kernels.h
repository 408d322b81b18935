// The loops that native/read drives: finding where cells end, 64 bytes at a time, and reading short numbers.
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
  std::uint32_t* lineEnds;  // The number of cells up to each. If it is null, lines are only counted.
  Index cells;
  Index lines;
  bool hasQuotedLineEnds;
  bool hasQuotes;  // So far. These two choose the quick loop.
  bool hasReturns;
  int usualCells;  // Most 64 bytes have no more.
};

// Goes on to `until`, or stops at a byte that needs a closer look, and then returns false. It reads a byte
// before the text and 128 after `until`, and needs room for 64 more ends than there are bytes.
using SplitFn = bool (*)(const Marks& marks, Split& split, Index until);

struct Cell {
  std::uint32_t start;
  std::uint32_t end;
};

class Dictionary;

// Writes each cell's hash, and its number in the dictionary or -1. Returns whether all are there. The text
// must be followed by 32 bytes that may be read.
using FindTextsFn = bool (*)(const Dictionary& known, const char* text, const Cell* cells, Index count,
                             std::uint32_t* hashes, std::int32_t* numbers);

struct NumberStyle {
  bool isFloat;
  char mark;        // This and the next are 0 for none.
  char group;       // What may stand between thousands.
  bool keepsZeros;  // A leading zero makes it no number, and so does being too long for a double.
  Index places;     // Decimal places to add, up to 2.
  Index lowest;     // Of an integer.
  Index highest;
};

inline constexpr Index kMostCells = 512;

// Both read cells that are digits with perhaps a minus and a mark, and look at up to 33 bytes before a cell's
// end. `left` has a bit for each cell that is still to be read. The first takes up to 15 digits, and sets the
// others' bits.
using ReadShortNumbersFn = void (*)(const char* text, const Cell* cells, Index count,
                                    const NumberStyle& style, std::uint64_t* values, std::uint64_t* left);
// This one takes up to 32 and an exponent, and clears bits. It returns whether an integer is one that no
// double holds.
using ReadLongNumbersFn = bool (*)(const char* text, const Cell* cells, Index count, const NumberStyle& style,
                                   std::uint64_t* values, std::uint64_t* left);

}  // namespace ndfold

// A few lines in full, for the TypeScript layer to find a table's layout in, or to word an error.
#pragma once

#include "read/lines.h"

namespace ndfold::read {

struct Sample {
  struct SampleLine {
    LineKind kind;
    Hash hash;
    bool hasStrayQuote;
    Line line;     // Its cells are counted in the sample.
    Index number;  // Of the file's own lines, from 0.
    Index nextNumber;
    Index end;
  };

  // Of a long run of comments or blank rows, only the last are here. Empty lines never are.
  std::vector<SampleLine> lines;
  std::string contents;
  std::vector<std::uint32_t> contentEnds;
  std::vector<Traits> traits;
  Index end = 0;  // Before the end of the text if a quote is left open.
};

Sample takeSample(std::string_view text, const Dialect& dialect, const Shape& shape, Index mostRows);

// The first lines of a text, which decide its layout. They are the same lines however the text arrives.
struct SampleExtent {
  Index start = 0;  // After most of a long run of comments.
  Index linesBefore = 0;
  Index end = 0;
  bool isEnough = false;
};

SampleExtent findSampleExtent(std::string_view text, const Dialect& dialect);

// Where the text is after at most `count` lines, which becomes the number of those that it lacks.
Index passLines(std::string_view text, const Dialect& dialect, Index& count);

}  // namespace ndfold::read

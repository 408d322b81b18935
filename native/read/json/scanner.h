// Checks a stretch of JSON, and notes where the wanted fields' values lie. It converts nothing.
#pragma once

#include "read/cells.h"
#include "read/fault.h"
#include "read/json/fields.h"

namespace ndfold::read::json {

// Of objects and lists, where a row is the first.
inline constexpr int kDeepest = 256;

// What may come next. Objects that each have a line are always at kLine.
enum class Expecting : std::uint8_t { kLine, kList, kFirstItem, kItem, kComma, kNothing };

// A null has an empty cell, and an object or a list has its first byte.
struct Entry {
  std::uint32_t row;
  Cell cell;
};

struct Flaw {
  Fault fault = Fault::kNone;
  Index at = 0;
  // The last key before it, if that is in the same row.
  int parent = kNoParent;
  Index key = -1;
};

struct Part : PartExtent {
  Expecting first = Expecting::kLine;
  Expecting last = Expecting::kLine;
  Index lines = 0;  // The line feeds before `end`.
  Flaw flaw;        // In the row after its last.
  Growing<std::uint32_t> starts;
  std::vector<Growing<Entry>> fields;
};

class Scanner {
 public:
  Scanner(Fields& fields, std::uint64_t seed) : keys_(fields, seed) {}

  // Reads the rows that start before the part's limit. The text ends in a NUL, and a row that reaches that
  // has the flaw kCut.
  void scan(std::string_view text, Part& part);

 private:
  // Each takes where a thing starts, and gives where it ends, or null at a flaw.
  const char* readRow(const char* at);
  const char* readObject(const char* at, int parent, std::uint32_t parentKey, int depth);
  const char* readKey(const char* at, int parent, std::uint32_t& key);
  const char* passColon(const char* at);
  const char* passValue(const char* at, int depth);
  const char* passNested(const char* at, int depth);
  const char* passBlanks(const char* at);
  NDFOLD_INLINE const char* afterBlanks(const char* at) {
    return static_cast<unsigned char>(*at) > ' ' ? at : passBlanks(at);
  }
  NDFOLD_INLINE const char* note(int field, const char* start, const char* end);
  const char* fail(const char* at, Fault fault = Fault::kNotJson);

  Keys keys_;
  std::string_view text_;
  Part* part_ = nullptr;
  bool isList_ = false;
  std::uint32_t row_ = 0;
  Index lines_ = 0;
};

}  // namespace ndfold::read::json

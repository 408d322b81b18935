// One page, from its bytes in the file to its rows of a column.
#pragma once

#include "read/parquet/packing.h"
#include "read/parquet/values.h"
#include "runtime/scratch.h"

namespace ndfold::read::parquet {

// The values that a column's pages refer to by number, within one row group.
struct PageDictionary {
  Index count = 0;
  // Each value, converted. A text's code is kUnused until a row has it, so that no other becomes a category.
  GrowingBytes values;
  // The texts as they are stored.
  GrowingBytes bytes;
  Growing<Cell> cells;

  static constexpr std::int32_t kUnused = -1;
};

// It throws Damage.
class PageReader {
 public:
  PageReader(const Column& column, const Page& page, TextColumn* texts, int lane)
      : column_(column), page_(page), values_(column, texts, lane) {}

  // Each gives what the values have shown. Several threads may read rows by one dictionary.
  int readDictionary(PageDictionary& dictionary);
  int readRows(PageDictionary* dictionary);

 private:
  std::string_view expanded(char* room) const;
  Index readLevels(std::string_view& input);
  void readValues(std::string_view input, Index count, char* to);
  const char* readFixed(std::string_view input, Index count, char* room);
  void readVarying(std::string_view input, Index count, char* to);
  void readSharedStarts(std::string_view input, Index count, char* to);
  void lookUp(std::string_view input, Index count, PageDictionary& dictionary);
  void lookUpTexts(const std::uint32_t* numbers, Index count, PageDictionary& dictionary,
                   std::int32_t* codes);

  const Column& column_;
  const Page& page_;
  Values values_;
  std::uint8_t* gaps_ = nullptr;
  Scratch body_;
  Scratch ownGaps_;
  Scratch plain_;
};

}  // namespace ndfold::read::parquet

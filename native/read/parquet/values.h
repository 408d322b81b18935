// From values as Parquet stores them to those of a column.
#pragma once

#include <string>

#include "read/parquet/format.h"
#include "read/text_column.h"

namespace ndfold::read::parquet {

// One thread's work on one column. It throws Damage.
class Values {
 public:
  // `texts` is for a column that gives them.
  Values(const Column& column, TextColumn* texts, int lane) : column_(column), texts_(texts), lane_(lane) {}

  // The values lie side by side. Each function takes padded bytes.
  void convert(const char* bytes, Index count, char* to);
  // For up to kBlockRows.
  void convert(const char* bytes, std::span<const Cell> cells, char* to);

  int findings = 0;

 private:
  Index julianTime(const char* bytes);
  std::uint64_t decimal(std::string_view bytes);
  void spell(std::string_view bytes);

  const Column& column_;
  TextColumn* texts_;
  int lane_;
  std::string digits_;
  std::string spelled_;
};

}  // namespace ndfold::read::parquet

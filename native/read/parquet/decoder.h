// Reads the pages of some columns on all threads. Each page knows its rows, so they need no order.
#pragma once

#include "read/parquet/page.h"
#include "read/table.h"

namespace ndfold::read::parquet {

struct Failure {
  Index page;
  const char* reason;
};

class Decoder {
 public:
  // The table keeps the texts.
  explicit Decoder(Table& table) : table_(table) {}

  // Slots are numbered from 0, as they are first set.
  void setColumn(Index slot, const Column& column);
  [[nodiscard]] const Column& columnAt(Index slot) const;

  // Each column's pages are in order. It sets each page's findings, and gives the first that is damaged.
  std::optional<Failure> decode(std::span<const Page> pages, std::span<std::int32_t> findings);

 private:
  Table& table_;
  std::vector<Column> columns_;
  std::vector<std::shared_ptr<PageDictionary>> dictionaries_;  // Each column's latest.
};

}  // namespace ndfold::read::parquet

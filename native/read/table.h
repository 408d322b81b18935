// Converts the columns of a UTF-8 text, a piece at a time, once their cells have been found. It follows a
// dialect and rules, and guesses nothing.
#pragma once

#include "read/cells.h"
#include "read/text_column.h"

namespace ndfold::read {

// One rule's work on some rows. A target has `pitch` elements for each row. Without one, values are only
// checked.
struct Job {
  Index slot;
  char* target;
  Index pitch;
  Findings findings;
  // For each of the rule's columns, unless it is null: what the numbers that are not NaN add up to.
  double* sums;
};

class Table {
 public:
  Table(Dialect dialect, std::uint64_t seed);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;
  ~Table() = default;

  [[nodiscard]] const Dialect& dialect() const { return dialect_; }
  // The most threads that it works on.
  [[nodiscard]] int lanes() const { return lanes_; }

  void setMark(char mark) { notation_ = Notation(dialect_, mark); }
  // A slot that had texts forgets them.
  void setRule(Index slot, Rule rule);
  [[nodiscard]] const Rule& ruleAt(Index slot) const;
  TextColumn& textsAt(Index slot);

  // The rows from `firstRow` of the text that was scanned last.
  void convert(const Cells& cells, std::string_view text, Index firstRow, Index count, std::span<Job> jobs);

 private:
  class Lane;

  Dialect dialect_;
  std::uint64_t seed_;
  int lanes_;
  Notation notation_{dialect_, '\0'};
  std::vector<Rule> rules_;
  std::vector<std::unique_ptr<TextColumn>> texts_;
};

}  // namespace ndfold::read

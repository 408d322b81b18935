// The objects of one piece of a text, found on all threads. Each is a row, and each field a column.
#pragma once

#include <memory>

#include "read/json/scanner.h"

namespace ndfold::read::json {

// Where a field is first met.
struct Sighting {
  Index field;
  Index row;
  Index at;
};

class Objects final : public Cells {
 public:
  Objects(const std::vector<std::string>& names, bool takesAll, bool isList, int lanes, std::uint64_t seed);

  // The text starts where the rows of the last one ended, and a NUL follows it. It stops at the first flaw.
  void scan(std::string_view text);

  [[nodiscard]] const Fields& fields() const { return fields_; }
  [[nodiscard]] const Part& lastPart() const { return *parts_[used_ - 1]; }
  [[nodiscard]] Index lines() const;
  // The fields that no earlier piece had.
  std::vector<Sighting> newFields();
  // If the row lacks the field, it is empty and at the row's start.
  [[nodiscard]] Cell cellAt(Index row, Index field) const;

  [[nodiscard]] Index width() const override { return fields_.count(); }
  [[nodiscard]] Index partCount() const override { return used_; }
  [[nodiscard]] const PartExtent& extentOf(Index part) const override { return *parts_[part]; }
  void gather(Index part, Index row, Index count, Index column, Cell* cells) const override;

 private:
  [[nodiscard]] Index guessRowStart(std::string_view text, Index from) const;
  void scanPart(std::string_view text, Part& part, int lane);

  Fields fields_;
  Expecting next_;
  std::uint64_t seed_;
  std::vector<std::unique_ptr<Scanner>> lanes_;
  std::vector<std::unique_ptr<Part>> parts_;
  Index used_ = 0;
  std::vector<char> isSighted_;
};

}  // namespace ndfold::read::json

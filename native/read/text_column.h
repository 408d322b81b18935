// The texts of one column. Each thread numbers the cells that it meets, as the file spells them, so a cell is
// unquoted and tidied only once. Sorting the list then joins those that have become equal.
#pragma once

#include <memory>

#include "keys/dictionary.h"
#include "keys/text_order.h"
#include "read/converter.h"

namespace ndfold::read {

inline constexpr Index kBlockRows = 512;

class TextColumn {
 public:
  TextColumn(int lanes, std::uint64_t seed);

  // Only one thread may use a lane at a time.
  void number(int lane, const Block& block, std::int32_t* codes, Findings& findings);

  [[nodiscard]] Index count() const;
  // At least as many as its texts have.
  [[nodiscard]] Index bytes() const;

  // Writes a list of all the lanes' texts, and frees them. With `dropsApostrophes`, a text loses the one that
  // keeps a spreadsheet from running it.
  void list(const Dialect& dialect, bool dropsApostrophes, char* bytes, TextBounds* bounds);

  // From the codes that `number` gave, to those in `ranks`, which has one for each text of the list.
  void recode(const View& target, std::span<const std::int32_t> codes,
              std::span<const std::int32_t> ranks) const;

 private:
  int laneBits_;
  std::uint64_t seed_;
  std::vector<std::unique_ptr<Dictionary>> lanes_;
  std::vector<Index> firstListed_;
};

}  // namespace ndfold::read

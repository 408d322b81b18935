// What surrounds and divides the digits of a column's numbers, such as the $ and the commas of $1,234.50. It
// is learnt from a cell that has been read the slow way, and taken off a block of cells before the kernel
// reads them.
#pragma once

#include <span>

#include "read/numbers.h"

namespace ndfold::read {

class Dress {
 public:
  // From a cell's content and its number. Returns whether that has taught it anything.
  bool learn(std::string_view content, const Number& number, bool takesAmounts, CellReader& cells);

  // The same for the .0 that follows whole numbers where they have been kept as floats.
  bool learnZeros(std::string_view content, char mark);

  [[nodiscard]] bool isKnown() const { return isKnown_; }
  [[nodiscard]] char group() const { return group_; }
  // The decimal places that its suffix adds.
  [[nodiscard]] Index places() const { return places_; }

  // Narrows each cell to its digits, or to nothing if it is dressed otherwise. `signs` gets 1 for a minus
  // that has gone, and 2 for a plus.
  void takeOff(const char* text, std::span<const Cell> cells, Cell* digits, std::uint8_t* signs) const;

  // Whether its groups are divided by a space of several bytes. This copies the cells with a plain one for
  // each, and points them to the copy, which needs 33 bytes for each and its padding.
  [[nodiscard]] bool hasWideSpaces() const { return !wideSpace_.empty(); }
  void narrowSpaces(const char* text, std::span<Cell> cells, char* copy) const;

  bool operator==(const Dress&) const = default;

 private:
  // Up to 8 bytes, as they lie in a word.
  struct Affix {
    std::uint64_t bytes = 0;
    std::uint64_t mask = 0;
    std::uint32_t size = 0;

    bool operator==(const Affix&) const = default;
  };

  void setAffixes(std::string_view prefix, std::string_view suffix);

  bool isKnown_ = false;
  bool takesAmounts_ = false;
  char group_ = '\0';
  Index places_ = 0;
  Affix prefix_;
  Affix suffix_;
  std::string_view wideSpace_;
};

}  // namespace ndfold::read

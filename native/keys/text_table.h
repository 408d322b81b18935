// Gives each distinct text a number, counting from 0, and keeps those numbers as more texts come.
#pragma once

#include <span>

#include "keys/dictionary.h"
#include "keys/text_order.h"

namespace ndfold {

// A list as text_order.h describes it, in which texts may repeat.
struct TextListing {
  std::span<const char> bytes;
  std::span<const TextBounds> bounds;
};

class TextTable {
 public:
  explicit TextTable(std::uint64_t seed) : known_(seed) {}

  [[nodiscard]] Index count() const { return known_.count(); }
  [[nodiscard]] Index textBytes() const { return known_.textBytes(); }

  // Writes the number of each row, whose code is a place in the list. New texts are numbered in the order of
  // their first rows, and one that no row has gets no number. `table` may be empty. Otherwise it has the
  // number of each of the list's texts from earlier calls, or -1.
  void number(std::span<std::int32_t> numbers, const std::uint32_t* codes, const TextListing& list,
              std::span<std::int32_t> table);

  // The same, but adds no text. One that it lacks gets -1.
  void find(std::span<std::int32_t> numbers, const std::uint32_t* codes, const TextListing& list) const;

  // In the order of their numbers. `bytes` has room for textBytes().
  void list(char* bytes, TextBounds* bounds) const;

 private:
  Dictionary known_;
};

}  // namespace ndfold

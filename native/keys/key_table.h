// Gives each distinct key a number, counting from 0, and keeps those numbers as more keys come.
#pragma once

#include <span>
#include <vector>

#include "runtime/growing.h"
#include "runtime/tiles.h"

namespace ndfold {

// The columns of some keys, each read as 64-bit words. All NaN are one word, and so are the two zeros.
class KeyColumns {
 public:
  explicit KeyColumns(std::span<const View> columns);

  [[nodiscard]] Index rows() const { return columns_[0].cols.size(); }
  [[nodiscard]] Index width() const { return std::ssize(columns_); }

 private:
  friend class KeyReader;

  std::vector<Matrix> columns_;
};

// One for each thread.
class KeyReader {
 public:
  explicit KeyReader(const KeyColumns& keys) : keys_(keys), first_(keys.columns_[0]) {}

  // A key's words are adjacent. They are valid until the next read.
  const std::uint64_t* read(Range rows);

 private:
  const KeyColumns& keys_;
  TileReader first_;
  Scratch words_;
};

class KeyTable {
 public:
  explicit KeyTable(Index width) : width_(width) {}

  [[nodiscard]] Index width() const { return width_; }
  [[nodiscard]] Index count() const { return words_.size / width_; }
  // Of each key, in the order of their numbers.
  [[nodiscard]] std::span<const std::uint64_t> words() const {
    return {words_.data(), static_cast<std::size_t>(words_.size)};
  }
  [[nodiscard]] Index bytes() const;

  // Writes the number of each of the rows. New keys are numbered in the order in which they come.
  void number(std::int32_t* numbers, const KeyColumns& keys, Range rows);

  // The same for all rows, but adds no key. One that it lacks gets -1.
  void find(std::int32_t* numbers, const KeyColumns& keys) const;

 private:
  // The tag of a key of one word is that word, so a lookup needs no other memory.
  struct Slot {
    std::uint64_t tag = 0;
    std::int32_t number = -1;
  };

  [[nodiscard]] bool isHashed() const { return slots_.size > 0; }
  [[nodiscard]] std::uint64_t tagOf(const std::uint64_t* key, Index width) const;
  [[nodiscard]] Index homeOf(std::uint64_t tag) const;
  [[nodiscard]] Index slotOf(const std::uint64_t* key, Index width, std::uint64_t tag, Index home) const;
  template <class Width>
  std::int32_t findWide(std::int32_t* numbers, const std::uint64_t* keys, Index count, Width width) const;
  bool findAll(std::int32_t* numbers, const std::uint64_t* keys, Index count) const;
  Index addMissing(std::int32_t* numbers, const std::uint64_t* keys, Index count);
  std::int32_t add(const std::uint64_t* key);
  bool widenRange(std::uint64_t word);
  bool returnToRange(std::uint64_t next);
  void rehash();

  Index width_;
  Index roundRows_ = kTileSize;  // Rounds start short, while nearly every key is new.
  Growing<std::uint64_t> words_;
  // While the keys are single words in a small range, each one's number, or -1. There are no slots then.
  std::vector<std::int32_t> inRange_;
  std::uint64_t low_ = 0;
  Growing<Slot> slots_;
  std::uint64_t seed_ = 0;
};

}  // namespace ndfold

// The two entropy codes of Zstandard, as RFC 8878 gives them in its section 4.
#pragma once

#include <span>
#include <string_view>

#include "simd/sixteen.h"

namespace ndfold::codecs {

// Bits that are read from the last to the first. Reading may go on for 40 bytes after `left()` has fallen
// below zero, and then gives any bits.
class BackwardBits {
 public:
  // The highest bit of the last byte only marks the end.
  explicit BackwardBits(std::string_view bytes)
      : bytes_(bytes.data()),
        left_(bytes.empty() || bytes.back() == 0
                  ? -1
                  : 8 * std::ssize(bytes) + 23 - __builtin_clz(static_cast<unsigned char>(bytes.back()))) {}

  [[nodiscard]] NDFOLD_INLINE Index left() const { return left_; }
  NDFOLD_INLINE void skip(Index count) { left_ -= count; }

  // At least 56 of the next bits, at the top.
  [[nodiscard]] NDFOLD_INLINE std::uint64_t ahead() const {
    return sixteen::load<std::uint64_t>(bytes_ + (left_ >> 3) - 7) << (8 - (left_ & 7));
  }

  // Up to 32. No read waits for the one before it, but only for its count.
  NDFOLD_INLINE std::uint64_t take(Index count) {
    left_ -= count;
    return (sixteen::load<std::uint64_t>(bytes_ + (left_ >> 3)) >> (left_ & 7)) &
           ((std::uint64_t{1} << count) - 1);
  }

 private:
  const char* bytes_;
  Index left_;
};

// What a symbol stands for: a base, and a number of further bits to add to it.
struct Meaning {
  std::uint32_t base;
  std::uint8_t bits;
};

// A table for finite-state entropy.
struct StateTable {
  struct State {
    std::uint32_t base;
    std::uint8_t bits;
    std::uint8_t nextBits;
    std::uint16_t nextBase;
  };

  int log = -1;
  State states[512];

  // The counts add up to 2^log, where -1 is a rare symbol and counts as 1.
  void build(int ownLog, std::span<const std::int16_t> counts, std::span<const Meaning> meanings);
  // Takes a description from the start of `input`.
  bool read(std::string_view& input, int mostLog, std::span<const Meaning> meanings);
};

class HuffmanTable {
 public:
  // Takes a description from the start of `input`.
  bool read(std::string_view& input);
  [[nodiscard]] bool expand(std::string_view input, bool hasFourStreams, std::span<char> output) const;

 private:
  static constexpr int kLongest = 11;

  bool build(std::uint8_t* weights, int count);
  bool finish(BackwardBits bits, char* to, const char* end) const;

  bool isBuilt_ = false;
  // For the next bits: the length of the code that they start with, and in the high byte its symbol.
  std::uint16_t entries_[1 << kLongest];
};

}  // namespace ndfold::codecs

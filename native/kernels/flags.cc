#include "core/flags.h"

#include "kernels/selectors.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {
namespace {

// For each byte, where its set bits are and how many it has.
struct BitPlaces {
  std::uint8_t places[256][8] = {};
  std::uint8_t counts[256] = {};

  constexpr BitPlaces() {
    for (int byte = 0; byte < 256; ++byte) {
      for (int bit = 0; bit < 8; ++bit) {
        if (((byte >> bit) & 1) != 0) places[byte][counts[byte]++] = static_cast<std::uint8_t>(bit);
      }
    }
  }
};

constexpr BitPlaces kBitPlaces;

}  // namespace

Index listTrue(Index* positions, const std::uint8_t* flags, Index first, Index count) {
  Index found = 0;
  Index at = 0;
  for (; at + kFlagsPerWord <= count; at += kFlagsPerWord) {
    if (isAllFalse(flags + at)) continue;
    // Eight are written whatever the flags say, so nothing is mispredicted. The next eight cover the excess.
    for (Index group = at; group < at + kFlagsPerWord; group += 8) {
      const std::uint64_t bits = eightTrueBits(flags + group);
      NDFOLD_INDEPENDENT_ITERATIONS
      for (Index i = 0; i < 8; ++i) positions[found + i] = first + group + kBitPlaces.places[bits][i];
      found += kBitPlaces.counts[bits];
    }
  }
  for (; at < count; ++at) {
    if (flags[at] != 0) positions[found++] = first + at;
  }
  return found;
}

}  // namespace ndfold::NDFOLD_ISA

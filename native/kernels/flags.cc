#include "core/flags.h"

#include "kernels/selectors.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {
namespace {

constexpr int kGroup = 4;

// For each set of that many bits, where the set ones are and how many it has.
struct BitPlaces {
  alignas(64) Index places[1 << kGroup][kGroup] = {};
  std::uint8_t counts[1 << kGroup] = {};

  constexpr BitPlaces() {
    for (int bits = 0; bits < 1 << kGroup; ++bits) {
      for (int bit = 0; bit < kGroup; ++bit) {
        if (((bits >> bit) & 1) != 0) places[bits][counts[bits]++] = bit;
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
    using Places = simd::Vec<Index, kGroup>;
    std::uint64_t bits = trueBits(flags + at);
    auto start = simd::splat<Places>(first + at);
    // A whole group is written whatever the flags say, so nothing is mispredicted. The next covers the
    // excess.
#pragma GCC unroll 16
    for (Index group = 0; group < kFlagsPerWord; group += kGroup, bits >>= kGroup, start += kGroup) {
      simd::store(positions + found, start + simd::load<Places>(kBitPlaces.places[bits % (1 << kGroup)]));
      found += kBitPlaces.counts[bits % (1 << kGroup)];
    }
  }
  for (; at < count; ++at) {
    if (flags[at] != 0) positions[found++] = first + at;
  }
  return found;
}

}  // namespace ndfold::NDFOLD_ISA

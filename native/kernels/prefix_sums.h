#pragma once

// Running sums of one lane, a vector at a time, with the bits that adding in sequence gives.

#include "simd/intrinsics.h"

namespace ndfold::NDFOLD_ISA {

template <class T, bool Streams>
class PrefixSums {
 public:
  // Returns the last total.
  static T run(T* totals, const T* values, Index count, T total) {
    Index done = lesser(count, simd::countUnaligned(totals));
    total = addInSequence(totals, values, done, total);
    for (Index pause = kGroup; done < count;) {
      const Index taken = addVectors(totals + done, values + done, count - done, total);
      done += taken;
      // Totals that hover around zero, or sums that often tie, are not tried again for ever longer.
      pause = taken >= 2 * kGroup ? kGroup : lesser(4 * pause, kLongestPause);
      const Index length = lesser(pause, count - done);
      total = addInSequence(totals + done, values + done, length, total);
      done += length;
    }
    return total;
  }

 private:
  using Bits = BitsOf<T>;
  using V = simd::Vec<T>;
  using Lanes = simd::Vec<Bits>;
  static constexpr Index kLanes = simd::kLanes<T>;
  static constexpr Index kVectors = 4;
  static constexpr Index kGroup = kVectors * kLanes;
  static constexpr Index kLongestPause = 512;

  static NDFOLD_INLINE T addInSequence(T* totals, const T* values, Index count, T total) {
#pragma GCC unroll 4
    for (Index i = 0; i < count; ++i) simd::storeAligned<Streams>(totals + i, total += values[i]);
    return total;
  }

  // Halfway between the two powers of two around `total`.
  static NDFOLD_INLINE V middleOf(T total) {
    constexpr int kFractionBits = sizeof(T) == 4 ? 23 : 52;
    const Bits power = bitCast<Bits>(total) >> kFractionBits << kFractionBits;
    return bitCast<V>(simd::splat<Lanes>(power | (Bits{1} << (kFractionBits - 1))));
  }

  // While a float total stays between two powers of two, each value adds a whole number of last places to its
  // bits, whatever the total is, unless the sum ties. Whole numbers may be added in any grouping. Each sum is
  // then checked against the true addition. Stops before the first group that fails, and says where.
  static NDFOLD_INLINE Index addVectors(T* totals, const T* values, Index count, T& total) {
    V middle{};
    if constexpr (kIsFloat<T>) middle = middleOf(total);
    auto carried = simd::splat<Lanes>(bitCast<Bits>(total));
    Index done = 0;
    for (; done + kGroup <= count; done += kGroup) {
      for (Index line = 0; line < kGroup * Index{sizeof(T)}; line += 64)
        simd::prefetch(values + done, 2 * simd::kStretchBytes + line);
      Lanes sums[kVectors];
      Lanes last = carried;
      Lanes errors{};
#pragma GCC unroll 4
      for (Index i = 0; i < kVectors; ++i) {
        const V terms = simd::load<V>(values + done + i * kLanes);
        const Lanes steps = bitCast<Lanes>(terms + middle) - bitCast<Lanes>(middle);
        const Lanes partial = simd::prefixSums<Bits>(steps);
        sums[i] = last + partial;
        last += simd::splatLast<Bits>(partial);
        if constexpr (kIsFloat<T>) errors |= bitCast<Lanes>(bitCast<V>(sums[i] - steps) + terms) ^ sums[i];
      }
      if (kIsFloat<T> && simd::isAnySet(errors)) break;
#pragma GCC unroll 4
      for (Index i = 0; i < kVectors; ++i) simd::storeAligned<Streams>(totals + done + i * kLanes, sums[i]);
      carried = last;
    }
    total = bitCast<T>(static_cast<Bits>(carried[0]));
    return done;
  }
};

}  // namespace ndfold::NDFOLD_ISA

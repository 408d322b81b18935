// A sum of doubles whose bits do not depend on the order of its terms, or on how they were grouped.
//
// The range of doubles is cut into fixed bins of 64 bits, and a term into the two bins that it spans. Each
// bin has an integer total, and none carries into another. Only the highest three that any term has reached
// are kept, so what is dropped is the same in any order. It is at most 2^-116 of the largest term, for each
// term.
#pragma once

#include <initializer_list>

#include "folds/fold.h"

namespace ndfold::folds::sum {

class BinnedTotal {
 public:
  // Where a term goes in a total whose first bin has that number. A loop of these runs in vectors.
  static NDFOLD_INLINE void cut(double term, Index& low, Index& high, Index& lowest) {
    const auto bits = bitCast<Word>(term);
    const Word exponent = bits >> 52 & 0x7FF;
    const Word unlessZero = -Word{bits << 1 != 0};
    const Parts parts = partsOf(((bits & (kHiddenBit - 1)) | kHiddenBit) & unlessZero, bits, exponent);
    const auto isUsual = static_cast<Index>(exponent) > 0 && static_cast<Index>(exponent) < 0x7FF;
    low = parts.low;
    high = parts.high;
    // Zero fits any total, and most have the bins that 1 needs.
    lowest = (unlessZero == 0 ? binOf(1023) : isUsual ? binOf(exponent) : 0) - 1;
  }

  NDFOLD_INLINE void add(const Term<double>& term) {
    ++count_;
    if (term.x != 0) addAnywhere(bitCast<Word>(term.x));
  }

  // False, with nothing done, if it is a total of other bins.
  NDFOLD_INLINE bool addCut(Index low, Index high, Index lowest) {
    if (lowest != lowest_) [[unlikely]]
      return false;
    ++count_;
    bins_[1].add(low);
    bins_[2].add(high);
    return true;
  }

  NDFOLD_INLINE void merge(BinnedTotal other) {
    raiseTo(other.lowest_);
    other.raiseTo(lowest_);
    for (int i = 0; i < kBins; ++i) bins_[i].add(other.bins_[i]);
    nonFinite_ |= other.nonFinite_;
    count_ += other.count_;
  }

  // From a compensated total, whose error is NaN once it is infinite. Only one that counts its terms serves a
  // mean.
  NDFOLD_INLINE void absorb(const auto& plain) {
    if constexpr (requires { plain.count; }) {
      absorb(plain.sum);
      count_ += plain.count;
    } else {
      for (const double part : {plain.total, zeroIfFinite(plain.error) == 0 ? plain.error : 0})
        if (part != 0) addAnywhere(bitCast<Word>(part));
    }
  }

  // Rounded once.
  [[nodiscard]] NDFOLD_INLINE double value() const {
    if (nonFinite_ != 0)
      return nonFinite_ == kAbove   ? kHighest<double>
             : nonFinite_ == kBelow ? -kHighest<double>
                                    : kNan<double>;
    Word words[kBins + 1];
    const bool isNegative = carryInto(words, 1) < 0;
    if (isNegative) carryInto(words, -1);
    int top = kBins;
    while (top > 0 && words[top] == 0) --top;
    if (words[top] == 0) return 0;
    const int zeros = __builtin_clzll(words[top]);
    const auto leading = (static_cast<unsigned __int128>(words[top]) << 64 | (top > 0 ? words[top - 1] : 0))
                         << zeros;
    auto rest = static_cast<Word>(leading);
    for (int i = 0; i < top - 1; ++i) rest |= words[i];
    const auto size = static_cast<double>(static_cast<Word>(leading >> 64) | Word{rest != 0});
    const int bin = top + static_cast<int>(lesser<Word>(lowest_, 64));
    return __builtin_ldexp(isNegative ? -size : size, 64 * bin - zeros - static_cast<int>(kShift) - 1074);
  }

  [[nodiscard]] NDFOLD_INLINE double mean() const { return value() / static_cast<double>(count_); }

 private:
  using Word = std::uint64_t;
  static constexpr int kBins = 3;
  static constexpr Word kHiddenBit = Word{1} << 52;
  // With it, values from a millionth to 1e13 span the same two bins.
  static constexpr Word kShift = 22;
  static constexpr std::uint32_t kAbove = 1;
  static constexpr std::uint32_t kBelow = 2;

  // Two words rather than an __int128, which kept states are not aligned for.
  struct Bin {
    Word low;
    Word high;

    [[nodiscard]] NDFOLD_INLINE unsigned __int128 whole() const {
      return static_cast<unsigned __int128>(high) << 64 | low;
    }
    NDFOLD_INLINE void add(Bin other) {
      const bool carries = __builtin_add_overflow(low, other.low, &low);
      high += other.high + Word{carries};
    }
    NDFOLD_INLINE void add(Index part) { add({static_cast<Word>(part), static_cast<Word>(part >> 63)}); }
  };

  // The low part is signed, so that dropping it rounds to the nearest.
  struct Parts {
    Index low;
    Index high;
  };

  static NDFOLD_INLINE Index binOf(Word exponent) { return static_cast<Index>((exponent + kShift - 1) / 64); }

  // AVX2 has no shift that keeps the sign of 64 bits.
  static NDFOLD_INLINE Parts partsOf(Word digits, Word bits, Word exponent) {
    const Word whole = (digits ^ -(bits >> 63)) + (bits >> 63);
    const Word sign = -(whole >> 63);
    const Word shift = (exponent + kShift - 1) % 64;
    const Word low = whole << shift;
    return {static_cast<Index>(low),
            static_cast<Index>((((whole ^ sign) >> 1 >> (63 - shift)) ^ sign) + (low >> 63))};
  }

  NDFOLD_INLINE void addAnywhere(Word bits) {
    const Word exponent = bits >> 52 & 0x7FF;
    const Word fraction = bits & (kHiddenBit - 1);
    if (exponent == 0x7FF) {
      nonFinite_ |= fraction != 0 ? kAbove | kBelow : bits >> 63 != 0 ? kBelow : kAbove;
      return;
    }
    const Word scale = greater<Word>(1, exponent);
    const Index bin = binOf(scale);
    if (bin > 0) raiseTo(static_cast<std::uint32_t>(bin - 1));
    const Parts parts = partsOf(exponent > 0 ? fraction | kHiddenBit : fraction, bits, scale);
    const Index place = bin - lowest_;
    if (place >= 0) bins_[place].add(parts.low);
    if (place >= -1) bins_[place + 1].add(parts.high);
  }

  NDFOLD_INLINE void raiseTo(std::uint32_t lowest) {
    if (lowest <= lowest_) return;
    const Index step = lowest - lowest_;
    for (Index i = 0; i < kBins; ++i) bins_[i] = i + step < kBins ? bins_[i + step] : Bin{};
    lowest_ = lowest;
  }

  // Writes the total times `sign`, and gives its highest word.
  NDFOLD_INLINE Index carryInto(Word (&words)[kBins + 1], Index sign) const {
    __int128 carried = 0;
    for (int i = 0; i < kBins; ++i) {
      const unsigned __int128 total = carried + (sign < 0 ? -bins_[i].whole() : bins_[i].whole());
      words[i] = static_cast<Word>(total);
      carried = static_cast<__int128>(total) >> 64;
    }
    return static_cast<Index>(words[kBins] = static_cast<Word>(carried));
  }

  Bin bins_[kBins];
  std::uint32_t lowest_;  // The number of the first bin.
  std::uint32_t nonFinite_;
  Word count_;
};

}  // namespace ndfold::folds::sum

#include "core/exact_sum.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

namespace ndfold {
namespace {

constexpr int kLimbBits = 32;
constexpr std::int64_t kLimbMask = 0xFFFFFFFF;
constexpr int kUnitExponent = -1074;
constexpr int kMaxUncarried = 1 << 28;

}  // namespace

void ExactSum::add(double term) {
  if (!std::isfinite(term)) {
    nonFinite_ += term;
    return;
  }
  if (term == 0) return;
  constexpr std::uint64_t kHiddenBit = std::uint64_t{1} << 52;
  const auto bits = bitCast<std::uint64_t>(term);
  const int exponent = static_cast<int>(bits >> 52) & 0x7FF;
  const std::uint64_t mantissa = (bits & (kHiddenBit - 1)) | (exponent > 0 ? kHiddenBit : 0);
  const int lowestBit = std::max(exponent - 1, 0);
  const int limb = lowestBit / kLimbBits;
  const auto shifted = static_cast<unsigned __int128>(mantissa) << (lowestBit % kLimbBits);
  const std::int64_t sign = term < 0 ? -1 : 1;
  for (int i = 0; i < 3; ++i)
    limbs_[limb + i] += sign * static_cast<std::int64_t>((shifted >> (i * kLimbBits)) & kLimbMask);
  begin_ = end_ == 0 ? limb : std::min(begin_, limb);
  end_ = std::max(end_, limb + 3);
  if (++uncarried_ >= kMaxUncarried) carry();
}

void ExactSum::add(const ExactSum& other) {
  nonFinite_ += other.nonFinite_;
  if (other.end_ == 0) return;
  for (int i = other.begin_; i < other.end_; ++i) limbs_[i] += other.limbs_[i];
  begin_ = end_ == 0 ? other.begin_ : std::min(begin_, other.begin_);
  end_ = std::max(end_, other.end_);
  carry();
}

bool ExactSum::isSound() const {
  constexpr std::int64_t kMostInLimb = std::int64_t{1} << 61;
  return begin_ >= 0 && begin_ <= end_ && end_ <= kLimbs && uncarried_ >= 0 && uncarried_ < kMaxUncarried &&
         limbs_[kLimbs - 1] >= -1 && limbs_[kLimbs - 1] <= 1 &&
         std::all_of(
             limbs_, limbs_ + kLimbs,
             [](std::int64_t limb) { return limb > -kMostInLimb && limb < kMostInLimb; });
}

// Leaves 32 bits in each limb; the highest keeps the sign.
void ExactSum::carry() {
  for (int i = begin_; i < end_ && i < kLimbs - 1; ++i) {
    if (i == end_ - 1) {
      if (magnitude(limbs_[i]) <= kLimbMask) break;
      ++end_;
    }
    limbs_[i + 1] += limbs_[i] >> kLimbBits;
    limbs_[i] &= kLimbMask;
  }
  uncarried_ = 0;
}

std::uint64_t ExactSum::bitsFrom(int lowest) const {
  unsigned __int128 window = 0;
  const int first = lowest / kLimbBits;
  for (int i = std::min(first + 2, kLimbs - 1); i >= first; --i) {
    window = (window << kLimbBits) | static_cast<std::uint64_t>(limbs_[i]);
  }
  return static_cast<std::uint64_t>(window >> (lowest % kLimbBits));
}

bool ExactSum::anyBitBelow(int bit) const {
  const int limb = bit / kLimbBits;
  if ((limbs_[limb] & ((std::int64_t{1} << (bit % kLimbBits)) - 1)) != 0) return true;
  return std::any_of(limbs_ + std::min(begin_, limb), limbs_ + limb,
                     [](std::int64_t value) { return value != 0; });
}

template <class T>
T ExactSum::round() const {
  if (nonFinite_ != 0) return static_cast<T>(nonFinite_);
  if (end_ == 0) return 0;
  ExactSum total = *this;
  total.carry();
  const bool negative = total.limbs_[total.end_ - 1] < 0;
  if (negative) {
    for (int i = total.begin_; i < total.end_; ++i) total.limbs_[i] = -total.limbs_[i];
    total.carry();
  }
  int top = total.end_ - 1;
  while (top >= total.begin_ && total.limbs_[top] == 0) --top;
  if (top < total.begin_) return 0;

  using Format = std::numeric_limits<T>;
  const int width = top * kLimbBits + 64 - std::countl_zero(static_cast<std::uint64_t>(total.limbs_[top]));
  const int subnormalBit = Format::min_exponent - Format::digits - kUnitExponent;
  const int lowest = std::max(width - Format::digits, subnormalBit);
  std::uint64_t mantissa = total.bitsFrom(lowest);
  const bool halfOrMore = lowest > 0 && (total.bitsFrom(lowest - 1) & 1) != 0;
  if (halfOrMore && ((mantissa & 1) != 0 || total.anyBitBelow(lowest - 1))) ++mantissa;
  const T value = std::ldexp(static_cast<T>(mantissa), lowest + kUnitExponent);
  return negative ? -value : value;
}

template float ExactSum::round<float>() const;
template double ExactSum::round<double>() const;

}  // namespace ndfold

#pragma once

#include "core/base.h"

namespace ndfold {

// A sum of doubles with no rounding: a fixed-point number that spans their whole range.
// All-zero bytes are the empty sum.
class ExactSum {
 public:
  void add(double term);
  void add(const ExactSum& other);

  // The nearest T, ties to even. Infinite and NaN terms give what plain addition of them gives.
  template <class T>
  [[nodiscard]] T round() const;

  // Whether bytes from outside keep every index within the limbs.
  [[nodiscard]] bool isSound() const;

 private:
  // Limb i counts units of 2^(32 i - 1074). Doubles need 2098 bits, and 2^53 terms 53 more.
  static constexpr int kLimbs = 69;

  void carry();
  [[nodiscard]] std::uint64_t bitsFrom(int lowest) const;
  [[nodiscard]] bool anyBitBelow(int bit) const;

  std::int64_t limbs_[kLimbs];
  double nonFinite_;
  int begin_;  // Limbs outside [begin_, end_) are zero, which keeps short sums quick.
  int end_;
  int uncarried_;  // A limb's upper half absorbs this many additions between carries.
};

}  // namespace ndfold

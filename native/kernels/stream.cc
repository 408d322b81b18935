// Copying with stores that bypass the cache.
#include "kernels/copy.h"
#include "kernels/selectors.h"
#include "simd/intrinsics.h"

namespace ndfold::NDFOLD_ISA {

void streamBytes(char* to, const char* from, Index bytes, const char* readNext) {
  constexpr Index kLine = 64;
  const auto head = lesser<Index>(bytes, -reinterpret_cast<std::intptr_t>(to) & (kLine - 1));
  copyFewBytes<32>(to, from, head);
  Index at = head;
  for (; at + kLine <= bytes; at += kLine) {
    if (readNext != nullptr) simd::prefetch<2>(readNext, at + 4 * simd::kStretchBytes);
#pragma GCC unroll 4
    for (Index part = 0; part < kLine; part += simd::kBytes)
      simd::storeAligned(to + at + part, simd::load<simd::Vec<std::uint8_t>>(from + at + part));
  }
  copyFewBytes<32>(to + at, from + at, bytes - at);
}

}  // namespace ndfold::NDFOLD_ISA

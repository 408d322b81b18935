// Copying with stores that bypass the cache. A plain store first reads the line that it is about to overwrite,
// which is a third of the traffic of a large copy.
#if defined(__x86_64__)
#include <immintrin.h>
#endif

#include "kernels/copy.h"
#include "kernels/selectors.h"

namespace ndfold::NDFOLD_ISA {
namespace {

constexpr Index kLine = 64;

NDFOLD_INLINE void streamLine(char* to, const char* from) {
#pragma GCC unroll 4
  for (Index at = 0; at < kLine; at += simd::kBytes) {
    // NOLINTBEGIN(portability-simd-intrinsics): vector extensions have no such store
#if defined(__AVX512F__)
    _mm512_stream_si512(reinterpret_cast<__m512i*>(to + at), simd::load<__m512i>(from + at));
#elif defined(__AVX2__)
    _mm256_stream_si256(reinterpret_cast<__m256i*>(to + at), simd::load<__m256i>(from + at));
#elif defined(__x86_64__)
    _mm_stream_si128(reinterpret_cast<__m128i*>(to + at), simd::load<__m128i>(from + at));
#else
    // Arm's cores notice a run of whole lines by themselves.
    simd::store(to + at, simd::load<simd::Vec<std::uint8_t>>(from + at));
#endif
    // NOLINTEND(portability-simd-intrinsics)
  }
}

}  // namespace

void streamBytes(char* to, const char* from, Index bytes, const char* readNext) {
  const Index head = lesser<Index>(bytes, -reinterpret_cast<std::intptr_t>(to) & (kLine - 1));
  copyFewBytes<32>(to, from, head);
  Index at = head;
  for (; at + kLine <= bytes; at += kLine) {
    if (readNext != nullptr) simd::prefetch<2>(readNext, at + 4 * simd::kStretchBytes);
    streamLine(to + at, from + at);
  }
  copyFewBytes<32>(to + at, from + at, bytes - at);
}

}  // namespace ndfold::NDFOLD_ISA

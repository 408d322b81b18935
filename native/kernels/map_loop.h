#pragma once

#include "kernels/kernel_set.h"
#include "simd/vec.h"
#if defined(__AVX2__) && !defined(__AVX512F__)
#include "simd/intrinsics.h"
#endif

namespace ndfold::NDFOLD_ISA {

template <auto Function>
struct MapLoop;

// Makes a MapFn of a scalar function of one to three arguments. The compiler vectorises these
// loops well, mixed widths included.
template <class Out, class... In, Out (*Function)(In...)>
struct MapLoop<Function> {
  static constexpr int kArity = sizeof...(In);

  static void run(void* out, const MapInput* inputs, Index count) {
    [&]<std::size_t... Input>(std::index_sequence<Input...>) __attribute__((always_inline)) {
      loop(static_cast<Out*>(out), count, Source<In>{inputs[Input]}...);
    }(std::index_sequence_for<In...>{});
  }

 private:
  template <class T>
  struct Source : MapInput {
    [[nodiscard]] NDFOLD_INLINE const T* at(Index start) const { return from<T>(start); }
  };

  static NDFOLD_INLINE void loop(Out* out, Index count, Source<In>... in) {
    constexpr Index kStretch = lesser(simd::kStretchBytes, kRepeatedBytes) / widest();
    const bool isLong = count > simd::kLongestTile;
    // Loads that straddle two lines wait much longer for them.
    const bool fetchesInputs =
        isLong ? ((!in.repeats && laneOf(in.at(0)) != laneOf(out)) || ...) : count > simd::kLongestCached;
    // The first stretch ends where the output is aligned: a store across two lines costs two.
    const auto misaligned = static_cast<Index>(reinterpret_cast<std::uintptr_t>(out) % 64 / sizeof(Out));
    Index end = count > 4 * kStretch ? kStretch - misaligned : count;
    if ((in.repeats || ...)) end = lesser(end, kStretch);
    for (Index start = 0; start < count; start = end, end = lesser(end + kStretch, count)) {
      if (fetchesInputs) (simd::prefetchAhead<kStretch * sizeof(In)>(in.at(start)), ...);
      if (isLong) simd::prefetchAhead<kStretch * sizeof(Out)>(out + start);
      apply(out + start, end - start, in.at(start)...);
    }
  }

  static NDFOLD_INLINE void apply(Out* out, Index count, const In*... in) {
#if defined(NDFOLD_PACKS_BYTES)
    if constexpr (std::is_same_v<Out, std::uint8_t> && widest() == 8) {
      Index at = 0;
      for (; at + simd::kBytes <= count; at += simd::kBytes) {
        std::uint64_t flags[simd::kBytes];
        for (Index i = 0; i < simd::kBytes; ++i) flags[i] = Function(in[at + i]...);
        simd::store(out + at, simd::packBytes(flags));
      }
#pragma GCC unroll 1
      for (Index i = 0; i < (count & (simd::kBytes - 1)); ++i) out[at + i] = Function(in[at + i]...);
      return;
    }
#endif
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = 0; i < count; ++i) out[i] = Function(in[i]...);
  }

  template <class T>
  static NDFOLD_INLINE std::uintptr_t laneOf(const T* element) {
    return reinterpret_cast<std::uintptr_t>(element) / sizeof(T) % (64 / widest());
  }

  static constexpr Index widest() {
    Index bytes = sizeof(Out);
    ((bytes = greater<Index>(bytes, sizeof(In))), ...);
    return bytes;
  }
};

template <auto Function>
MapKernel kernelOf(DType input, DType result) {
  return {MapLoop<Function>::run, MapLoop<Function>::kArity, {input, input, input}, result};
}

// For work that takes much longer than moving its elements.
inline constexpr Index kSlowCost = 48;

template <auto Function>
MapKernel slowKernel(DType work) {
  return {MapLoop<Function>::run, MapLoop<Function>::kArity, {work, work, work}, work, kSlowCost};
}

}  // namespace ndfold::NDFOLD_ISA

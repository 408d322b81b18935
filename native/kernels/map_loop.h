#pragma once

#include "kernels/kernel_set.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {

template <auto Function>
struct MapLoop;

// Makes a MapFn of a scalar function of one to three arguments. The compiler vectorises these
// loops well, mixed widths included.
template <class Out, class... In, Out (*Function)(In...)>
struct MapLoop<Function> {
  static constexpr int kArity = sizeof...(In);

  static void run(void* out, const void* a, const void* b, const void* c, Index count) {
    const void* inputs[] = {a, b, c};
    [&]<std::size_t... Input>(std::index_sequence<Input...>) __attribute__((always_inline)) {
      loop(static_cast<Out*>(out), count, static_cast<const In*>(inputs[Input])...);
    }(std::index_sequence_for<In...>{});
  }

 private:
  static NDFOLD_INLINE void loop(Out* out, Index count, const In*... in) {
    constexpr Index kStretch = simd::kStretchBytes / widest();
    // The first stretch ends where the output is aligned: a store across two lines costs two.
    const auto misaligned = static_cast<Index>(reinterpret_cast<std::uintptr_t>(out) % 64 / sizeof(Out));
    Index end = count > 4 * kStretch ? kStretch - misaligned : count;
    for (Index start = 0; start < count; start = end, end = lesser(end + kStretch, count)) {
      (simd::prefetchAhead<kStretch * sizeof(In)>(in + start), ...);
      NDFOLD_INDEPENDENT_ITERATIONS
      for (Index i = start; i < end; ++i) out[i] = Function(in[i]...);
    }
  }

  static constexpr Index widest() {
    Index bytes = sizeof(Out);
    ((bytes = greater<Index>(bytes, sizeof(In))), ...);
    return bytes;
  }
};

}  // namespace ndfold::NDFOLD_ISA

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
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = 0; i < count; ++i) out[i] = Function(in[i]...);
  }
};

}  // namespace ndfold::NDFOLD_ISA

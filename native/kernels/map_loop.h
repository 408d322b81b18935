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

  static void run(void* out, const MapInput* inputs, Index count) {
    [&]<std::size_t... Input>(std::index_sequence<Input...>) __attribute__((always_inline)) {
      const MapInput held[] = {inputs[Input]...};
      const bool fetchesInputs = count <= kLongestTile || (isAskew<In>(held[Input], out) || ...);
      forEachStretch(static_cast<Out*>(out), count,
                     [&](Index start, Index length) __attribute__((always_inline)) {
                       loop(static_cast<Out*>(out) + start, length, fetchesInputs,
                            held[Input].template from<In>(start)...);
                     });
    }(std::index_sequence_for<In...>{});
  }

 private:
  // Past this the hardware's prefetcher keeps up with the inputs, though not with the output.
  static constexpr Index kLongestTile = 8192;

  // Loads that straddle two lines wait much longer for them.
  template <class T>
  static NDFOLD_INLINE bool isAskew(const MapInput& input, const void* out) {
    const auto lane = [](const void* data, std::size_t bytes) {
      return reinterpret_cast<std::uintptr_t>(data) / bytes % (64 / widest());
    };
    return !input.repeats && lane(input.data, sizeof(T)) != lane(out, sizeof(Out));
  }

  template <class Visit>
  static NDFOLD_INLINE void forEachStretch(const Out* out, Index count, Visit visit) {
    // The first stretch ends where the output is aligned: a store across two lines costs two.
    const auto misaligned = static_cast<Index>(reinterpret_cast<std::uintptr_t>(out) % 64 / sizeof(Out));
    Index end = count > 4 * stretch() ? stretch() - misaligned : lesser(count, stretch());
    for (Index start = 0; start < count; start = end, end = lesser(end + stretch(), count))
      visit(start, end - start);
  }

  static NDFOLD_INLINE void loop(Out* out, Index count, bool fetchesInputs, const In*... in) {
    if (fetchesInputs) (simd::prefetchAhead<stretch() * sizeof(In)>(in), ...);
    simd::prefetchAhead<stretch() * sizeof(Out)>(out);
    NDFOLD_INDEPENDENT_ITERATIONS
    for (Index i = 0; i < count; ++i) out[i] = Function(in[i]...);
  }

  static constexpr Index stretch() { return lesser(simd::kStretchBytes, kRepeatedBytes) / widest(); }

  static constexpr Index widest() {
    Index bytes = sizeof(Out);
    ((bytes = greater<Index>(bytes, sizeof(In))), ...);
    return bytes;
  }
};

}  // namespace ndfold::NDFOLD_ISA

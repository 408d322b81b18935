#pragma once

// Marsaglia and Tsang's ziggurat: 256 layers of equal area cover a density. A draw picks a layer and a point
// along it, which nearly always lies under the layer above, and so under the curve.

#include "engine/generating/pcg.h"
#include "engine/generating/ziggurat_widths.h"
#include "runtime/c_math.h"

namespace ndfold {

// Layer 1 is the top one. Layer 0 is the base, which stands for the tail as well. The bounds that are worked
// out here may differ from NumPy's in their last bits, which would change about one draw in 1e15.
struct Layers {
  static constexpr int kCount = 256;

  Layers(const double (&widths)[kCount], double places, double (*density)(double))
      : tailStart(widths[kCount - 1]) {
    for (int i = 0; i < kCount; ++i) {
      steps[i] = widths[i] / places;
      surePlaces[i] =
          i == 1 ? 0 : static_cast<std::int64_t>(widths[(i + kCount - 1) % kCount] / widths[i] * places);
      heights[i] = i == 0 ? 1 : density(widths[i]);
    }
  }

  [[nodiscard]] double heightIn(std::uint64_t layer, double share) const {
    return (heights[layer - 1] - heights[layer]) * share + heights[layer];
  }

  double tailStart;
  double steps[kCount]{};
  std::int64_t surePlaces[kCount]{};
  double heights[kCount]{};
};

class NormalZiggurat {
 public:
  NDFOLD_INLINE double draw(Pcg& source) const {
    for (;;) {
      const std::uint64_t bits = source.next64();
      const std::uint64_t layer = bits & 0xFF;
      const auto place = static_cast<std::int64_t>(bits << 3 >> 12);
      const double size = static_cast<double>(place) * layers_.steps[layer];
      const auto value = bitCast<double>(bitCast<std::uint64_t>(size) | (bits >> 8 << 63));
      if (place < layers_.surePlaces[layer]) [[likely]]
        return value;
      if (layer == 0) return (place & 0x100) != 0 ? -drawTail(source) : drawTail(source);
      if (layers_.heightIn(layer, source.uniform()) < density(size)) return value;
    }
  }

 private:
  static double density(double x) { return c_math::exp(-0.5 * x * x); }

  NDFOLD_INLINE double drawTail(Pcg& source) const {
    for (;;) {
      const double beyond = -(1 / layers_.tailStart) * c_math::log1p(-source.uniform());
      if (-2 * c_math::log1p(-source.uniform()) > beyond * beyond) return layers_.tailStart + beyond;
    }
  }

  Layers layers_{kNormalWidths, 0x1p52, density};
};

class ExponentialZiggurat {
 public:
  NDFOLD_INLINE double draw(Pcg& source) const {
    for (;;) {
      const std::uint64_t bits = source.next64();
      const std::uint64_t layer = (bits >> 3) & 0xFF;
      const auto place = static_cast<std::int64_t>(bits >> 11);
      const double value = static_cast<double>(place) * layers_.steps[layer];
      if (place < layers_.surePlaces[layer]) [[likely]]
        return value;
      if (layer == 0) return layers_.tailStart - c_math::log1p(-source.uniform());
      if (layers_.heightIn(layer, source.uniform()) < density(value)) return value;
    }
  }

 private:
  static double density(double x) { return c_math::exp(-x); }

  Layers layers_{kExponentialWidths, 0x1p53, density};
};

}  // namespace ndfold

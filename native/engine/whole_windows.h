// Quicker forms of some folds, for `size` windows in a row that each have `size` terms. Window i is terms i
// to i + size - 1, so all of them hold term size - 1. Each returns false if the general form must do the
// work.
#pragma once

#include "engine/folds.h"

namespace ndfold {

template <class Fold>
struct WholeWindows {
  static bool fold(typename Fold::Out* /*out*/, const typename Fold::In* /*terms*/, Index /*size*/,
                   void* /*scratch*/, const FoldEnd& /*end*/) {
    return false;
  }
};

// Both runs of sums go outwards from the shared term in one loop, so that neither waits for the other.
template <bool Divides>
struct WholeTotals {
  static bool fold(double* __restrict out, const double* terms, Index size, void* scratch,
                   const FoldEnd& /*end*/) {
    // A second pass costs a short window more than it saves.
    if (size < 8) return false;
    const double* shared = terms + size - 1;
    auto* __restrict later = static_cast<double*>(scratch);
    double before = 0;
    double after = 0;
    out[size - 1] = before += *shared;
    later[0] = after;
    for (Index i = 1; i < size; ++i) {
      out[size - 1 - i] = before += shared[-i];
      later[i] = after += shared[i];
    }
    const auto count = static_cast<double>(size);
    for (Index i = 0; i < size; ++i) out[i] = Divides ? (out[i] + later[i]) / count : out[i] + later[i];
    return true;
  }
};

template <>
struct WholeWindows<SumFold<PlainTotal>> : WholeTotals<false> {};
template <>
struct WholeWindows<MeanFold<PlainTotal>> : WholeTotals<true> {};

template <>
struct WholeWindows<VarianceFold> {
  static bool fold(double* out, const double* terms, Index size, void* scratch, const FoldEnd& end) {
    using Pair = DoublePair;
    const auto count = static_cast<double>(size);
    if (count <= end.ddof) return false;
    const double* shared = terms + size - 1;
    auto* __restrict earlier = static_cast<Pair*>(scratch);
    auto* __restrict later = earlier + size;
    Pair distances{};
    Pair squares{};
    for (Index i = 0; i < size; ++i) {
      const Pair distance = Pair{shared[-i], shared[i]} - *shared;
      distances += distance;
      squares += distance * distance;
      earlier[size - 1 - i] = Pair{distances[0], squares[0]};
      later[i] = Pair{distances[1], squares[1]};
    }
    if (!std::isfinite(squares[0] + squares[1])) return false;
    const double perTerm = 1 / count;
    const double freedom = count - end.ddof;
    const auto varianceOf = [=](Index i, Index j) __attribute__((always_inline)) {
      const Pair first = earlier[i] + later[i];
      const Pair second = earlier[j] + later[j];
      const Pair sums{first[0], second[0]};
      const Pair spread = Pair{first[1], second[1]} - sums * (sums * perTerm);
      return (spread > 0 ? spread : Pair{}) / freedom;
    };
    for (Index i = 0; i < size; i += 2) {
      const Index next = lesser(i + 1, size - 1);
      const Pair variance = varianceOf(i, next);
      const Pair result =
          end.takesRoot ? Pair{__builtin_sqrt(variance[0]), __builtin_sqrt(variance[1])} : variance;
      out[i] = result[0];
      out[next] = result[1];
    }
    return true;
  }
};

template <bool IsMax>
struct WholeWindows<ExtremeFold<double, IsMax>> {
  static bool fold(double* __restrict out, const double* terms, Index size, void* scratch,
                   const FoldEnd& /*end*/) {
    const auto best = [](double a, double b) { return (IsMax ? a > b : a < b) ? a : b; };
    const double* shared = terms + size - 1;
    auto* __restrict later = static_cast<double*>(scratch);
    double before = *shared;
    double after = *shared;
    bool hasNan = false;
    for (Index i = 0; i < size; ++i) {
      hasNan |= __builtin_isunordered(shared[-i], shared[i]) != 0;
      out[size - 1 - i] = before = best(before, shared[-i]);
      later[i] = after = best(after, shared[i]);
    }
    for (Index i = 0; i < size; ++i) out[i] = best(out[i], later[i]);
    return !hasNan;
  }
};

}  // namespace ndfold

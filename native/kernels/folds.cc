// The loops of every fold, and what the drivers do to a block before those.

#include "folds/catalog.h"
#include "kernels/selectors.h"
#include "kernels/window_loops.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <class... Folds>
FoldLoops selectLoops(folds::List<Folds...> /*all*/, Index fold) {
  static constexpr FoldLoops kLoops[] = {loopsOf<Folds>()...};
  return kLoops[fold];
}

FoldLoops selectLoops(Index fold) { return selectLoops(folds::All{}, fold); }

// Users can reach the codes, so it is the copy that is checked.
Index readCodes(std::uint32_t* to, const std::uint32_t* codes, Index count, std::uint32_t lowest,
                std::uint32_t groups) {
  using Codes = simd::Vec<std::uint32_t>;
  constexpr Index kCount = simd::kLanes<std::uint32_t>;
  Codes highests{};
  Codes repeats{};
  Index i = 0;
  for (; i + kCount < count; i += kCount) {
    const auto given = simd::load<Codes>(codes + i);
    repeats -= bitCast<Codes>(given == simd::load<Codes>(codes + i + 1));
    const Codes read = given - lowest;
    simd::store(to + i, read);
    highests = read > highests ? read : highests;
  }
  auto highest = simd::joinLanes<std::uint32_t>(highests, [](Codes a, Codes b) { return a > b ? a : b; });
  Index changes = i - simd::joinLanes<std::uint32_t>(repeats, [](Codes a, Codes b) { return a + b; });
  for (; i < count; ++i) {
    changes += i + 1 < count && codes[i] != codes[i + 1] ? 1 : 0;
    highest = greater(highest, to[i] = __atomic_load_n(codes + i, __ATOMIC_RELAXED) - lowest);
  }
  return highest < groups ? changes : -1;
}

bool boundWholes(const double* values, Index count, WholeBounds& bounds) {
  // Adding it rounds to a whole number.
  constexpr double kShift = 0x1.8p52;
  auto least = simd::splat<Doubles>(static_cast<double>(bounds.low));
  auto most = simd::splat<Doubles>(static_cast<double>(bounds.high));
  Doubles error{};
  // Each choice passes over NaN.
  const auto take = [&](Doubles value) __attribute__((always_inline)) {
    least = value < least ? value : least;
    most = value > most ? value : most;
    const Doubles whole = (value + kShift) - kShift;
    const Doubles distance = whole > value ? whole - value : value - whole;
    error = distance > error ? distance : error;
  };
  Index i = 0;
  for (; i + kWidth <= count; i += kWidth) {
    simd::prefetch(values + i, 4096);
    take(simd::load<Doubles>(values + i));
  }
  for (; i < count; ++i) take(simd::splat<Doubles>(values[i]));
  for (int lane = 0; lane < kWidth; ++lane) {
    if (error[lane] != 0 || least[lane] < -0x1p30 || most[lane] > 0x1p30) return false;
    bounds.low = lesser(bounds.low, static_cast<std::int32_t>(least[lane]));
    bounds.high = greater(bounds.high, static_cast<std::int32_t>(most[lane]));
  }
  return true;
}

// The lower bound matters only if another thread is changing the values.
void toWholes(std::int32_t* __restrict to, const double* values, Index count) {
  const auto most = simd::splat<Doubles>(double{kHighest<std::int32_t>});
  const auto convert = [&](Doubles value) __attribute__((always_inline)) {
    const Doubles bounded = value < most ? value : most;
    return __builtin_convertvector(bounded > -most ? bounded : -most, simd::Vec<std::int32_t, kWidth>);
  };
  Index i = 0;
  for (; i + kWidth <= count; i += kWidth) {
    simd::prefetch(values + i, 4096);
    simd::store(to + i, convert(simd::load<Doubles>(values + i)));
  }
  for (; i < count; ++i) to[i] = convert(simd::splat<Doubles>(values[i]))[0];
}

void markGaps(double* __restrict gaps, const double* x, const double* y, const std::uint8_t* mask,
              Index count) {
  if (x == nullptr) {
    for (Index i = 0; i < count; ++i) gaps[i] = mask[i] == 0 ? kNan<double> : 0;
    return;
  }
  for (Index i = 0; i < count; ++i) gaps[i] = __builtin_isunordered(x[i], y[i]) ? kNan<double> : 0;
  for (Index i = 0; mask != nullptr && i < count; ++i) gaps[i] = mask[i] == 0 ? kNan<double> : gaps[i];
}

void cutTerms(Index* __restrict lows, Index* __restrict highs, Index* __restrict lowests, const double* x,
              Index count) {
  for (Index i = 0; i < count; ++i) folds::sum::BinnedTotal::cut(x[i], lows[i], highs[i], lowests[i]);
}

template <int Distance = 1>
NDFOLD_INLINE void transpose(Doubles (&square)[kWidth]) {
  if constexpr (Distance < kWidth) {
    unrolled<kWidth>([&](int row) __attribute__((always_inline)) {
      if ((row & Distance) == 0) simd::swapBlocks<Distance>(square[row], square[row | Distance]);
    });
    transpose<2 * Distance>(square);
  }
}

template <bool IntoVectors, class Runs, class Vectors>
NDFOLD_INLINE void transposeRuns(Runs* const* given, Vectors* vectors, Index count) {
  Runs* runs[kWidth];
  unrolled<kWidth>([&](int k) __attribute__((always_inline)) { runs[k] = given[k]; });
  Index i = 0;
  for (; i + kWidth <= count; i += kWidth) {
    Doubles square[kWidth];
    unrolled<kWidth>([&](Index k) __attribute__((always_inline)) {
      square[k] = simd::load<Doubles>(IntoVectors ? runs[k] + i : vectors + (i + k) * kWidth);
    });
    transpose(square);
    unrolled<kWidth>([&](Index k) __attribute__((always_inline)) {
      if constexpr (IntoVectors) simd::store(vectors + (i + k) * kWidth, square[k]);
      else simd::store(runs[k] + i, square[k]);
    });
  }
  for (; i < count; ++i) {
    for (Index k = 0; k < kWidth; ++k) {
      if constexpr (IntoVectors) vectors[i * kWidth + k] = runs[k][i];
      else runs[k][i] = vectors[i * kWidth + k];
    }
  }
}

void interleave(double* vectors, const double* const* runs, Index count) {
  transposeRuns<true>(runs, vectors, count);
}

void deinterleave(double* const* runs, const double* vectors, Index count) {
  transposeRuns<false>(runs, vectors, count);
}

}  // namespace

constinit const FoldSupport kFoldSupport{selectLoops, readCodes,  boundWholes,  toWholes, markGaps,
                                         cutTerms,    interleave, deinterleave, kWidth};

}  // namespace ndfold::NDFOLD_ISA

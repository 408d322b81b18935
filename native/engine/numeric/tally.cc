#include "engine/numeric/tally.h"

#include <algorithm>

#include "engine/ordering/search.h"
#include "runtime/thread_pool.h"
#include "runtime/tiles.h"

namespace ndfold {
namespace {

template <class Total>
void addToBins(Total* totals, Index bins, const Index* numbers, const Total* weights, Index count) {
  const auto addAll = [&](const auto& weightAt) {
  // A loop this short runs a quarter slower wherever it happens to cross a cache line.
#pragma GCC unroll 4
    for (Index i = 0; i < count; ++i) {
      const auto bin = static_cast<std::uint64_t>(__atomic_load_n(numbers + i, __ATOMIC_RELAXED));
      if (bin < static_cast<std::uint64_t>(bins)) totals[bin] += weightAt(i);
    }
  };
  if (weights != nullptr) addAll([weights](Index i) { return weights[i]; });
  else addAll([](Index /*i*/) { return Total{1}; });
}

// `findBins(tile, scratch)` gives the bin number of each value in a one-row tile of `dtype`.
template <class FindBins>
void tally(const View& out, const View& values, DType dtype, const std::optional<View>& weights,
           const FindBins& findBins) {
  require(out.isRun() && (out.dtype == DType::kInt64 || out.dtype == DType::kFloat64),
          "the totals must be packed int64 or float64");
  require(!weights || weights->hasShapeOf(values), "the weights' shape does not match");
  const Index bins = out.shape[0];
  const AxisList axes = AxisList::of(values);
  const Matrix source(values, {}, axes);
  const Matrix weightSource(weights ? *weights : values, {}, axes);
  const Chunks chunks(source.cols, kTileSize);
  // Each thread has its own totals. Float totals would then depend on the split, so they get one.
  const bool splits = out.dtype == DType::kInt64 && bins <= 32 * kTileSize;
  const int parts = splits ? threadsFor(values.size() - 4 * bins, 32) : 1;
  Scratch memory;
  auto* extra = memory.items<std::uint64_t>((parts - 1) * bins);
  std::fill_n(extra, (parts - 1) * bins, 0);

  parallelTasks(parts, parts, [&](Index part) {
    TileReader reader(source);
    TileReader weightReader(weightSource);
    Scratch scratch;
    for (Index chunk = chunks.count() * part / parts; chunk < chunks.count() * (part + 1) / parts; ++chunk) {
      const Region region{{0, 1}, chunks[chunk]};
      const Index* numbers = findBins(reader.read(region, dtype), scratch);
      const Tile weight = weights ? weightReader.read(region, out.dtype) : Tile{};
      if (out.dtype == DType::kFloat64) {
        addToBins(out.as<double>(), bins, numbers, weight.row<double>(0), region.cols.count);
      } else {
        addToBins(part == 0 ? out.as<std::uint64_t>() : extra + (part - 1) * bins, bins, numbers,
                  weight.row<std::uint64_t>(0), region.cols.count);
      }
    }
  });
  for (Index part = 1; part < parts; ++part) {
    for (Index bin = 0; bin < bins; ++bin) out.as<std::uint64_t>()[bin] += extra[(part - 1) * bins + bin];
  }
}

template <class T>
class BinFinder {
 public:
  BinFinder(const T* edges, Index bins)
      : edges_(edges),
        bins_(bins),
        first_(static_cast<double>(edges[0])),
        scale_(static_cast<double>(bins) / (static_cast<double>(edges[bins]) - first_)) {
    for (Index i = 0; i < bins && even_; ++i) even_ = magnitude(guess(edges[i]) - i) <= 1;
  }

  const Index* operator()(const Tile& tile, Scratch& scratch) const {
    const T* values = tile.row<T>(0);
    auto* numbers = scratch.items<Index>(tile.cols);
    // The last edge is left out of the search, since it belongs to the bin before it.
    if (!even_) searchAll<true>(numbers, values, tile.cols, edges_ + 1, bins_ - 1);
    for (Index i = 0; i < tile.cols; ++i) {
      const T value = values[i];
      const bool inside = (value >= edges_[0]) & (value <= edges_[bins_]);
      if (even_) {
        // Only the edges decide; the guess is just a quick way to the right ones.
        const Index bin = numbers[i] = guess(value);
        if (inside & ((value < edges_[bin]) | (value >= edges_[bin + 1]))) [[unlikely]] {
          searchTogether<true, 1>(numbers + i, &value, edges_ + 1, bins_ - 1);
        }
      }
      numbers[i] |= static_cast<Index>(inside) - 1;
    }
    return numbers;
  }

 private:
  [[nodiscard]] Index guess(T value) const {
    const double place = (static_cast<double>(value) - first_) * scale_;
    const auto last = static_cast<double>(bins_ - 1);
    const double atMostLast = place < last ? place : last;
    return static_cast<Index>(atMostLast > 0 ? atMostLast : 0);
  }

  const T* edges_;
  Index bins_;
  double first_;
  double scale_;
  bool even_ = true;
};

}  // namespace

void histogram(const View& out, const View& values, const View& edges, const std::optional<View>& weights) {
  require(edges.isRun() && out.ndim == 1 && edges.shape[0] == out.shape[0] + 1 && itemSize(edges.dtype) == 8,
          "the edges do not match");
  if (out.shape[0] == 0) return;
  withType(edges.dtype, [&]<class T>(T) {
    if constexpr (sizeof(T) == 8)
      tally(out, values, edges.dtype, weights, BinFinder<T>(edges.as<T>(), out.shape[0]));
  });
}

void bincount(const View& out, const View& values, const std::optional<View>& weights) {
  tally(out, values, DType::kInt64, weights,
        [](const Tile& tile, Scratch&) { return tile.row<const Index>(0); });
}

}  // namespace ndfold

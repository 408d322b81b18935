#include <algorithm>
#include <functional>

#include "engine/indices.h"
#include "engine/order.h"
#include "engine/order_key.h"
#include "engine/radix_sort.h"
#include "engine/temporary.h"
#include "runtime/interrupt.h"
#include "runtime/tiles.h"

namespace ndfold {
namespace {

// A long lane is copied and converted a piece at a time, while that is in cache, and on all threads.
template <class Work>
void forEachPiece(const Tile& tile, Range lanes, int threads, const Work& work) {
  if (lanes.count > 1) return work(tile, Region{lanes, {0, tile.cols}});
  const Chunks pieces(tile.cols, tile.cols, 4 * kTileSize);
  parallelRanges(pieces.count(), threads, [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      checkInterrupt();
      const Range piece = pieces[i];
      work(Tile{tile.data + piece.start * itemSize(tile.dtype), piece.count, 1, piece.count, tile.dtype},
           Region{lanes, piece});
    }
  });
}

// Calls work(lanes, keys, spare, threads) on batches of lanes, each turned into a row of keys.
// `sharesLanes` is for work that can give one lane to several threads.
template <class T, class Work>
void forEachKeyBatch(const Matrix& source, bool sharesLanes, const Work& work) {
  using Key = BitsOf<T>;
  const Index length = source.cols.size();
  const int threads = threadsFor(source.rows.size() * length, 128);
  const Chunks chunks(source.rows, greater<Index>(1, kTileSize / length));
  parallelRanges(chunks.count(), threads, [&](Index begin, Index end) {
    Scratch keyMemory;
    Scratch spareMemory;
    for (Index chunk = begin; chunk < end; ++chunk) {
      checkInterrupt();
      const Range lanes = chunks[chunk];
      const Tile tile = denseTile(keyMemory, lanes.count, length, source.dtype);
      const int share = sharesLanes && chunks.count() == 1 ? threads : 1;
      forEachPiece(tile, lanes, share, [&](const Tile& piece, Region region) {
        source.gather(piece, region);
        Key* keys = piece.row<Key>(0);
        for (Index i = 0, size = piece.rows * piece.cols; i < size; ++i)
          keys[i] = OrderKey<T>::of(bitCast<T>(keys[i]));
      });
      work(lanes, tile, spareMemory.items<Key>(length), share);
    }
  });
}

template <class Key>
void sortKeys(Key* keys, Key* spare, Index count, int threads) {
  RadixSort<Key, std::identity>::sort(keys, spare, count, threads);
}

// Quickselect with a partition that never branches on the data. Returns the key of `rank`, and
// leaves the one before it in `below`.
template <class Key>
Key selectRank(Key* keys, Key* spare, Index count, Index rank, Key& below) {
  constexpr Index kSortBelow = 64;
  const auto partition = [&](auto goesFirst) {
    Index first = 0;
    for (Index i = 0; i < count; ++i) {
      const Key key = keys[i];
      keys[i] = keys[first];
      keys[first] = key;
      first += goesFirst(key) ? 1 : 0;
    }
    return first;
  };
  // A bounded number of rounds, then a sort: unlucky pivots cannot make this quadratic.
  for (int round = 0; count > kSortBelow && round < 48; ++round) {
    checkInterrupt();
    constexpr Index kSamples = 15;
    Key samples[kSamples];
    for (Index i = 0; i < kSamples; ++i) samples[i] = keys[count / kSamples * i];
    sortKeys(samples, spare, kSamples, 1);
    const Key pivot = samples[rank * kSamples / count];
    Index first = partition([=](Key key) { return key < pivot; });
    if (first == 0) {
      first = partition([=](Key key) { return key <= pivot; });
      if (rank < first) {
        if (rank > 0) below = pivot;
        return pivot;
      }
    }
    if (rank < first) {
      count = first;
    } else {
      if (rank == first) below = *std::max_element(keys, keys + first);
      keys += first;
      count -= first;
      rank -= first;
    }
  }
  sortKeys(keys, spare, count, 1);
  if (rank > 0) below = keys[rank - 1];
  return keys[rank];
}

template <class T>
double medianOf(BitsOf<T>* keys, BitsOf<T>* spare, Index count) {
  using Mean = std::conditional_t<std::is_same_v<T, float>, float, double>;
  if constexpr (kIsFloat<T>) {
    if (std::find(keys, keys + count, OrderKey<T>::of(kNan<T>)) != keys + count) return kNan<double>;
  }
  BitsOf<T> below = 0;
  const auto upper =
      static_cast<Mean>(OrderKey<T>::valueOf(selectRank(keys, spare, count, count / 2, below)));
  // NumPy takes the mean of the middle values, and its sum starts from +0.
  if (count % 2 == 1) return Mean{0} + upper;
  return (Mean{0} + static_cast<Mean>(OrderKey<T>::valueOf(below)) + upper) / 2;
}

}  // namespace

void sort(const View& out, View values, int axis) {
  require(axis >= 0 && axis < values.ndim && out.hasShapeOf(values) && out.dtype == values.dtype,
          "the arrays do not match");
  if (out.size() == 0) return;
  Temporary snapshot;
  snapshot.prepareInput(values, out);
  const std::uint64_t axisBit = std::uint64_t{1} << axis;
  const AxisList keptAxes = AxisList::of(values, ~axisBit).sortByStride(values);
  const AxisList laneAxes = AxisList::of(values, axisBit);
  const Matrix target(out, keptAxes, laneAxes);
  withType(values.dtype, [&]<class T>(T) {
    using Key = BitsOf<T>;
    forEachKeyBatch<T>(Matrix(values, keptAxes, laneAxes), true,
                       [&](Range lanes, const Tile& keys, Key* spare, int threads) {
                         for (Index row = 0; row < keys.rows; ++row)
                           sortKeys(keys.row<Key>(row), spare, keys.cols, threads);
                         forEachPiece(keys, lanes, threads, [&](const Tile& piece, Region region) {
                           T* sorted = piece.row<T>(0);
                           for (Index i = 0, size = piece.rows * piece.cols; i < size; ++i)
                             sorted[i] = OrderKey<T>::valueOf(bitCast<Key>(sorted[i]));
                           target.scatter(piece, region);
                         });
                       });
  });
}

void argsort(const View& out, const View& values) {
  const Index count = std::ssize(indicesOf(out));
  require(values.isRun() && values.shape[0] == count, "the arrays do not match");
  Scratch memory;
  auto* ranked = memory.items<Ranked>(count);
  withType(values.dtype, [&]<class T>(T) {
    for (Index i = 0; i < count; ++i) ranked[i] = {OrderKey<T>::comparable(values.as<T>()[i]), i};
  });
  sortRanked(ranked, count);
  for (Index i = 0; i < count; ++i) out.as<Index>()[i] = ranked[i].origin;
}

void median(const View& out, View values, std::uint64_t axes) {
  require(out.ndim == values.ndim, "the output's shape does not match");
  for (int axis = 0; axis < values.ndim; ++axis) {
    require(out.shape[axis] == (((axes >> axis) & 1) != 0 ? 1 : values.shape[axis]),
            "the output's shape does not match");
  }
  if (out.size() == 0) return;
  require(values.size() > 0, "an empty lane has no median");
  Temporary snapshot;
  snapshot.separate(values, out);
  const AxisList keptAxes = AxisList::of(values, ~axes).sortByStride(values);
  const Matrix source(values, keptAxes, AxisList::of(values, axes).sortByStride(values));
  const Matrix target(out, {}, keptAxes);
  withType(values.dtype, [&]<class T>(T) {
    forEachKeyBatch<T>(source, false, [&](Range lanes, const Tile& keys, BitsOf<T>* spare, int /*threads*/) {
      TileWriter writer(target);
      const Region region{{0, 1}, lanes};
      const Tile medians = writer.open(region, DType::kFloat64);
      for (Index row = 0; row < keys.rows; ++row)
        medians.row<double>(0)[row] = medianOf<T>(keys.row<BitsOf<T>>(row), spare, keys.cols);
      writer.commit(region, medians);
    });
  });
}

}  // namespace ndfold

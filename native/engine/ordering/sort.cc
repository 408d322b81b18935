#include <algorithm>
#include <atomic>
#include <cstring>

#include "drivers/lanes.h"
#include "engine/ordering/order.h"
#include "engine/ordering/quicksort.h"
#include "runtime/cpu.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

template <class To, class From, class Convert>
void convertAll(To* to, const From* from, Index count, int threads, Convert convert) {
  parallelRanges(count, threads, [=](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) to[i] = convert(from[i]);
  });
}

// Doubles are compared as they are, which is quickest. NaN and -0 are counted, and put back afterwards.
void sortDoubles(const Lane& lane, bool descending) {
  auto* keys = static_cast<double*>(lane.out);
  std::atomic<Index> nans{0};
  std::atomic<Index> negativeZeros{0};
  parallelRanges(lane.length, lane.threads, [&](Index begin, Index end) {
    const Unordered found = kernels().toFloatKeys(
        keys + begin, static_cast<const double*>(lane.values) + begin, end - begin, descending);
    if (found.nans > 0) nans += found.nans;
    if (found.negativeZeros > 0) negativeZeros += found.negativeZeros;
  });
  sortKeys(keys, lane.length, lane.threads);
  double* end = keys + lane.length;
  if (negativeZeros > 0) {
    double* zeros = std::lower_bound(keys, end, 0.0);
    std::fill_n(zeros, lesser<Index>(negativeZeros, end - zeros), -0.0);
  }
  if (descending) convertAll(keys, keys, lane.length, lane.threads, [](double key) { return -key; });
  std::fill(end - nans, end, kNan<double>);
}

void sortFloats(const Lane& lane, bool descending) {
  auto* keys = static_cast<std::int32_t*>(lane.out);
  const auto recode = [&](const void* from, bool toKeys) {
    parallelRanges(lane.length, lane.threads, [&](Index begin, Index end) {
      kernels().recodeSingles(keys + begin, static_cast<const std::int32_t*>(from) + begin, end - begin,
                              descending, toKeys);
    });
  };
  recode(lane.values, true);
  sortKeys(keys, lane.length, lane.threads);
  recode(keys, false);
}

template <class Key>
void sortIntegers(const Lane& lane, bool isUnsigned, bool descending) {
  auto* keys = static_cast<Key*>(lane.out);
  const Key flip = (isUnsigned ? kLowest<Key> : 0) ^ (descending ? -1 : 0);
  const auto flipped = [=](Key key) { return key ^ flip; };
  if (flip == 0 && lane.threads == 1) std::memmove(keys, lane.values, lane.length * sizeof(Key));
  else convertAll(keys, static_cast<const Key*>(lane.values), lane.length, lane.threads, flipped);
  sortKeys(keys, lane.length, lane.threads);
  if (flip != 0) convertAll(keys, keys, lane.length, lane.threads, flipped);
}

template <class Bits>
void sortByCounting(const Lane& lane, DType dtype, bool descending) {
  constexpr Index kValues = Index{1} << (8 * sizeof(Bits));
  // Equal neighbours would wait for each other's count, so bytes are spread over several tables.
  constexpr Index kTables = sizeof(Bits) == 1 ? 4 : 1;
  Scratch memory;
  auto* counts = memory.items<Index>(kTables * kValues);
  std::fill_n(counts, kTables * kValues, 0);
  for (Index i = 0; i < lane.length; ++i)
    ++counts[static_cast<const Bits*>(lane.values)[i] * kTables + (i & (kTables - 1))];
  const Index flip =
      (isInteger(dtype) && !isUnsigned(dtype) ? kValues / 2 : 0) ^ (descending ? kValues - 1 : 0);
  auto* next = static_cast<Bits*>(lane.out);
  for (Index key = 0; key < kValues; ++key) {
    const Index bits = key ^ flip;
    Index count = 0;
    for (Index table = 0; table < kTables; ++table) count += counts[bits * kTables + table];
    next = std::fill_n(next, count, static_cast<Bits>(dtype == DType::kBool ? lesser<Index>(bits, 1) : bits));
  }
}

// `dtype` has 4 bytes or more.
void sortByComparing(const Lane& lane, DType dtype, bool descending) {
  const bool isWide = itemSize(dtype) == 8;
  if (isFloat(dtype)) (isWide ? sortDoubles : sortFloats)(lane, descending);
  else
    (isWide ? sortIntegers<std::int64_t> : sortIntegers<std::int32_t>)(lane, isUnsigned(dtype), descending);
}

DType comparedAs(DType dtype) {
  if (itemSize(dtype) >= 4) return dtype;
  return isFloat(dtype) ? DType::kFloat32 : DType::kInt32;
}

// Whether the lane is long beside a table of every value.
bool isCounted(DType dtype, Index length) {
  return !isFloat(dtype) && itemSize(dtype) < 4 && length >= Index{2} << (8 * itemSize(dtype));
}

void sortLane(const Lane& lane, DType dtype, bool descending) {
  if (itemSize(dtype) >= 4) sortByComparing(lane, dtype, descending);
  else
    (itemSize(dtype) == 1 ? sortByCounting<std::uint8_t> : sortByCounting<std::uint16_t>)(lane, dtype,
                                                                                          descending);
}

}  // namespace

void sort(Index axis, bool descending, const View& out, const View& values) {
  require(out.hasShapeOf(values) && out.dtype == values.dtype, "the arrays do not match");
  const std::uint64_t axes = axisBit(axis, values);
  const DType dtype = isCounted(values.dtype, values.shape[axis]) ? values.dtype : comparedAs(values.dtype);
  forEachLane({out, values, axes, {}, dtype, dtype, 128},
              [=](const Lane& lane) { sortLane(lane, dtype, descending); });
}

void sortShort(char* out, const char* values, DType dtype, Index length, bool descending) {
  require(length <= kLongestShortSort, "the array is too long");
  const DType work = isCounted(dtype, length) ? dtype : comparedAs(dtype);
  if (work == dtype) return sortLane({values, nullptr, out, length, 1}, dtype, descending);
  alignas(64) char widened[4 * kLongestShortSort];
  const MapInput steps[] = {{values}, {widened}};
  kernels().cast(dtype, work)(widened, steps, length);
  sortLane({widened, nullptr, widened, length, 1}, work, descending);
  kernels().cast(work, dtype)(out, steps + 1, length);
}

}  // namespace ndfold

// A sample says between which two values each quantile all but surely lies. One pass then counts what is
// below each such bracket, and keeps the little that is inside it.
#include <cmath>
#include <mutex>

#include "engine/ordering/quicksort.h"
#include "folds/quantile.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"

namespace ndfold {
namespace {

struct Sieve {
  Bracket bracket;
  double* inside;
  Index room;
  Index found = 0;  // It may pass the room, and then what is inside is lost.
};

std::vector<double> sortedSample(const double* values, Index count) {
  const auto taken = lesser<Index>(count / 64, 32768);
  const Index step = count / taken;
  std::vector<double> sample(taken);
  std::uint64_t jitter = 1;
  for (Index i = 0; i < taken; ++i) {
    jitter = jitter * 6364136223846793005U + 1442695040888963407U;
    sample[i] = values[i * step + static_cast<Index>(((jitter >> 40) * step) >> 24)];
  }
  const Index nans = kernels().toFloatKeys(sample.data(), sample.data(), taken, false).nans;
  sortKeys(sample.data(), taken);
  sample.resize(taken - nans);
  return sample;
}

// Returns how many values are not NaN.
Index siftAll(const double* values, Index count, std::vector<Sieve>& sieves, int threads) {
  const ReduceKernel counter = kernels().reduce(ReduceOp::countNumbers, DType::kFloat64, DType::kInt64);
  Index numbers = 0;
  std::mutex mutex;
  parallelRanges(ceilDiv(count, kTileSize), threads, [&](Index begin, Index end) {
    std::vector<Bracket> brackets;
    brackets.reserve(sieves.size());
    for (const Sieve& sieve : sieves) brackets.push_back({sieve.bracket.low, sieve.bracket.high});
    Scratch memory;
    auto* inside = memory.items<double>(kTileSize);
    Index mine = 0;
    for (Index tile = begin; tile < end; ++tile) {
      checkInterrupt();
      const double* first = values + tile * kTileSize;
      const Index length = lesser(kTileSize, count - tile * kTileSize);
      for (std::size_t i = 0; i < sieves.size(); ++i) {
        const Index found = kernels().sift(first, length, brackets[i], inside);
        const Index start = __atomic_fetch_add(&sieves[i].found, found, __ATOMIC_RELAXED);
        if (start + found <= sieves[i].room) std::copy_n(inside, found, sieves[i].inside + start);
      }
      counter.lanes(&mine,
                    {reinterpret_cast<char*>(const_cast<double*>(first)), length, 1, length, DType::kFloat64},
                    0);
    }
    const std::scoped_lock lock(mutex);
    numbers += mine;
    for (std::size_t i = 0; i < sieves.size(); ++i) {
      sieves[i].bracket.belowLow += brackets[i].belowLow;
      sieves[i].bracket.upToLow += brackets[i].upToLow;
      sieves[i].bracket.upToHigh += brackets[i].upToHigh;
    }
  });
  return numbers;
}

}  // namespace

bool selectBySample(const double* values, Index count, std::span<const double> fractions, int threads,
                    const std::function<std::span<const Index>(Index)>& ranksFor, double* found) {
  const std::vector<double> sample = sortedSample(values, count);
  const auto taken = static_cast<double>(sample.size());
  if (taken < 1024) return false;
  std::vector<Sieve> sieves;
  Index room = 0;
  for (const double fraction : fractions) {
    if (!(fraction >= 0 && fraction <= 1)) return false;
    // Four standard deviations of a sample quantile's rank.
    const double margin = 4 * std::sqrt(taken * fraction * (1 - fraction)) + 8;
    const double low = fraction * taken - margin;
    const double high = fraction * taken + margin;
    const Bracket bracket{low < 0 ? kLowest<double> : sample[static_cast<Index>(low)],
                          high >= taken ? kHighest<double> : sample[static_cast<Index>(high)]};
    sieves.push_back({bracket, nullptr, static_cast<Index>(4 * margin / taken * static_cast<double>(count))});
    room += sieves.back().room;
  }
  Scratch memory;
  auto* next = memory.items<double>(room);
  for (Sieve& sieve : sieves) sieve.inside = std::exchange(next, next + sieve.room);

  const std::span<const Index> ranks = ranksFor(siftAll(values, count, sieves, threads));
  std::size_t done = 0;
  std::sort(sieves.begin(), sieves.end(),
            [](const Sieve& a, const Sieve& b) { return a.bracket.upToHigh < b.bracket.upToHigh; });
  for (const Sieve& sieve : sieves) {
    const Bracket& bracket = sieve.bracket;
    if (sieve.found > sieve.room) return false;
    std::vector<Index> within;
    const std::size_t first = done;
    for (; done < ranks.size() && ranks[done] >= bracket.belowLow && ranks[done] < bracket.upToHigh; ++done)
      within.push_back(ranks[done] - bracket.upToLow);
    selectKeys(sieve.inside, sieve.found, within, threads);
    for (std::size_t i = 0; i < within.size(); ++i)
      found[first + i] = within[i] < 0             ? bracket.low
                         : within[i] < sieve.found ? sieve.inside[within[i]]
                                                   : bracket.high;
  }
  return done == ranks.size();
}

}  // namespace ndfold

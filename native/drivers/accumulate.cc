// Where the order of the terms cannot show and the groups are few, each thread folds its own rows into states
// of its own. Otherwise each takes a share of the groups, and goes through all the rows in order.

#include "drivers/accumulate.h"

#include <algorithm>
#include <bit>
#include <deque>
#include <numeric>
#include <utility>

#include "drivers/states.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

constexpr Index kRowsAtOnce = ChosenRows::kMostInBlock;
// Neighbouring groups go to one thread, since their states may share a cache line.
constexpr int kNeighbourBits = 4;

struct Accumulator {
  explicit Accumulator(const FoldJob& job)
      : source(job, *kernels().folds, {}, AxisList::of(job.values)),
        kernel(checkedKernel(job.fold, true, job.out)),
        states(job.out.data) {}

  FoldSource source;
  const FoldKernel& kernel;
  char* states;
};

struct Batch {
  const std::uint32_t* codes;
  Index groups;
  Index firstRow;
};

// One thread's work.
class Feeder {
 public:
  Feeder(const Batch& batch, std::span<const Accumulator* const> accumulators)
      : batch_(batch), accumulators_(accumulators) {
    for (const Accumulator* each : accumulators) readers_.emplace_back(each->source);
    std::iota(std::begin(everyRow_), std::end(everyRow_), 0);
  }

  // `tables` has the states of each accumulator. `shares` is a power of two.
  void feed(Range rows, const std::vector<char*>& tables, std::uint32_t share, std::uint32_t shares) {
    for (Index start = rows.start; start < rows.end(); start += kRowsAtOnce) {
      if (start % (64 * kRowsAtOnce) < kRowsAtOnce) checkInterrupt();
      const Range block{start, lesser(kRowsAtOnce, rows.end() - start)};
      ChosenRows chosen = choose(block, share, shares);
      for (std::size_t i = 0; i < tables.size() && chosen.count > 0; ++i) {
        const Accumulator& each = *accumulators_[i];
        const TermBlock terms = readers_[i].read({{0, 1}, block}).row(0, batch_.firstRow + start);
        chosen.fetchesStates = batch_.groups * each.kernel.stateSize > Index{256} << 10;
        // The same state has loops in vectors.
        const bool isPlain = each.kernel.start == each.source.kernel.start;
        if (batch_.codes == nullptr && isPlain) each.source.kernel.loops.addRun(tables[i], terms);
        else each.kernel.addRows(tables[i], chosen, terms);
      }
    }
  }

 private:
  // It is the copy of the codes that is checked.
  ChosenRows choose(Range block, std::uint32_t share, std::uint32_t shares) {
    if (batch_.codes == nullptr) return {everyRow_, groups_, share == 0 ? block.count : 0};
    const std::uint32_t* codes = batch_.codes + block.start;
    const auto groups = static_cast<std::uint32_t>(batch_.groups);
    if (shares == 1 && !hasLeftOut_) {
      if (kernels().folds->readCodes(groups_, codes, block.count, 0, groups) >= 0)
        return {everyRow_, groups_, block.count};
      hasLeftOut_ = true;
    }
    Index count = 0;
    for (Index row = 0; row < block.count; ++row) {
      const std::uint32_t group = __atomic_load_n(codes + row, __ATOMIC_RELAXED);
      rows_[count] = static_cast<std::uint16_t>(row);
      groups_[count] = group;
      count += static_cast<int>(group < groups) &
               static_cast<int>((group >> kNeighbourBits & (shares - 1)) == share);
    }
    return {rows_, groups_, count};
  }

  const Batch& batch_;
  std::span<const Accumulator* const> accumulators_;
  std::deque<FoldReader> readers_;
  bool hasLeftOut_ = false;
  std::uint16_t everyRow_[kRowsAtOnce] = {};
  std::uint16_t rows_[kRowsAtOnce] = {};
  std::uint32_t groups_[kRowsAtOnce + ChosenRows::kAhead] = {};
};

std::vector<char*> tablesOf(std::span<const Accumulator* const> accumulators) {
  std::vector<char*> tables;
  for (const Accumulator* each : accumulators) tables.push_back(each->states);
  return tables;
}

void shareRows(const Batch& batch, std::span<const Accumulator* const> accumulators, Index rows,
               int threads) {
  // A page apart, or the prefetcher of one core takes the lines that another is writing.
  Index pitch = 4096;
  const auto bytesOf = [&](const Accumulator* each) {
    return ceilDiv(batch.groups * each->kernel.stateSize, 64) * 64;
  };
  for (const Accumulator* each : accumulators) pitch += bytesOf(each);
  Scratch memory;
  char* const others = memory.bytes((threads - 1) * pitch);
  parallelTasks(threads, threads, [&](Index part) {
    std::vector<char*> tables = tablesOf(accumulators);
    for (Index i = 0, at = (part - 1) * pitch; part > 0 && i < std::ssize(tables);
         at += bytesOf(accumulators[i++]))
      accumulators[i]->kernel.start(tables[i] = others + at, batch.groups);
    const Index begin = rows * part / threads;
    Feeder(batch, accumulators).feed({begin, rows * (part + 1) / threads - begin}, tables, 0, 1);
  });
  for (Index part = 1; part < threads; ++part) {
    const char* table = others + (part - 1) * pitch;
    for (const Accumulator* each : accumulators)
      each->kernel.merge(each->states, std::exchange(table, table + bytesOf(each)), batch.groups);
  }
}

// With few groups, threads take an accumulator each.
void shareGroups(const Batch& batch, std::span<const Accumulator* const> accumulators, Index rows,
                 int threads) {
  const auto shares = std::bit_floor(static_cast<std::uint32_t>(
      std::clamp<Index>(batch.groups >> (kNeighbourBits + 2), 1, lesser(threads, 16))));
  const Index teams = lesser(std::ssize(accumulators), ceilDiv(threads, shares));
  parallelTasks(teams * shares, threads, [&](Index task) {
    const auto edge = [&](Index team) {
      return accumulators.begin() + std::ssize(accumulators) * team / teams;
    };
    const std::span team(edge(task / shares), edge(task / shares + 1));
    Feeder(batch, team).feed({0, rows}, tablesOf(team), task % shares, shares);
  });
}

}  // namespace

void accumulate(const std::vector<FoldJob>& jobs, const std::optional<View>& codes, Index firstRow) {
  require(!jobs.empty() && firstRow >= 0, "there is no fold");
  const Index rows = jobs[0].values.size();
  require(!codes || (codes->isRun() && codes->dtype == DType::kInt32 && codes->size() == rows),
          "the arrays do not match");
  std::deque<Accumulator> all;
  Index costEach = 0;
  for (const FoldJob& job : jobs) {
    require(job.values.ndim == 1 && job.values.size() == rows, "the arrays do not match");
    costEach += all.emplace_back(job).source.costEach();
    require(job.out.shape[0] == jobs[0].out.shape[0], "the arrays do not match");
    for (const FoldJob* other = jobs.data(); other < &job; ++other)
      require(!mayOverlap(job.out, other->out), "the states do not match");
  }
  const Batch batch{codes ? codes->as<std::uint32_t>() : nullptr, jobs[0].out.shape[0], firstRow};
  require(batch.groups <= kHighest<std::int32_t>, "there are too many groups");
  if (rows == 0 || batch.groups == 0) return;
  const int threads = threadsFor(rows, costEach);
  const bool areFew = threads > 1 && 12 * batch.groups * (threads - 1) <= rows;
  std::vector<const Accumulator*> kinds[2];
  for (const Accumulator& each : all)
    kinds[areFew && each.kernel.order == TermOrder::kAny ? 0 : 1].push_back(&each);
  if (!kinds[0].empty()) shareRows(batch, kinds[0], rows, threads);
  if (!kinds[1].empty()) shareGroups(batch, kinds[1], rows, threads);
}

}  // namespace ndfold

// Each row is folded straight into its group's state. Rows are cut into parts that depend on the data's size
// alone, and parts are merged in order, so the threads leave no trace.

#include "drivers/keyed.h"

#include <atomic>
#include <bit>

#include "drivers/keyed_part.h"
#include "runtime/cpu.h"

namespace ndfold {
namespace {

using namespace keyed;

// Each thread that takes a share of the groups still reads every row.
constexpr Index kMostShares = 8;
constexpr Index kLeastShared = 16384;
// So a batch of lanes that is wide enough for vectors is never shared out by groups.
constexpr Index kMostStatesInBatch = 4 * kLeastShared;

// A row has to wait for the last one that went to its state, so few groups get several states each.
Index copiesFor(Index groups, Index lanes, Index rowsEach) {
  // Lanes take turns, so only one has to fit the nearest cache.
  const auto fitting = lesser<Index>(4096 / (groups * greater<Index>(4, lanes)), rowsEach / (16 * groups));
  return fitting < 4
             ? 1
             : lesser<Index>(32, static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(fitting))));
}

// The states of a batch of lanes.
class Totals {
 public:
  Totals(const Plan& plan, Range lanes, int threads)
      : plan_(plan),
        lanes_(lanes),
        threads_(threads),
        // A page apart, or the prefetcher of one core takes the lines that another is writing.
        pitch_(ceilDiv(lanes.count * plan.laneBytes, 64) * 64 + 4096),
        totals_(memory_.bytes(pitch_)) {
    foldAll(nullptr);
    // A first term far from its group's mean costs digits. A second pass, from the means, wins them back.
    if (!restart(nullptr)) return;
    Scratch starts;
    restart(starts.bytes(pitch_));
    foldAll(starts.bytes(pitch_));
  }

  bool deliver() {
    std::atomic<bool> complete{true};
    for (const Member& member : plan_.members) {
      const FoldKernel& kernel = member.source.kernel;
      forEachPiece(threads_, [&](Range groups) {
        if (member.job.keepsStates) return keep(member, groups);
        TileWriter writer(member.target);
        Ending ending = member.source.ending;
        const Tile results = writer.open({lanes_, groups}, resultOf(member));
        // Lanes of one state each lie side by side.
        const bool atOnce = member.slots == 1 && results.isDense();
        for (Index lane = 0; lane < (atOnce ? 1 : lanes_.count); ++lane) {
          kernel.finish(results.row<std::uint64_t>(lane), at(totals_, member, lane, groups.start),
                        atOnce ? lanes_.count : groups.count, member.source.initial(), ending);
        }
        writer.commit({lanes_, groups}, results);
        if (ending.failed) complete.store(false);
      });
    }
    return complete;
  }

 private:
  static DType resultOf(const Member& member) {
    const DType result = member.source.kernel.result;
    return result == DType::kUint64 && member.target.dtype == DType::kInt64 ? DType::kInt64 : result;
  }

  template <class Bytes>
  Bytes* at(Bytes* table, const Member& member, Index lane, Index slot) const {
    return table + member.offsetOf(lanes_.count, lane, slot);
  }

  void forEachPiece(int threads, const std::function<void(Range)>& work) const {
    const Chunks pieces(plan_.codes.groups(), plan_.codes.groups(), 2 * kTileSize);
    parallelRanges(pieces.count(), pieces.count() < 4 ? 1 : threads, [&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) work(pieces[i]);
    });
  }

  template <class Visit>
  void forEachLane(const Visit& visit) const {
    for (const Member& member : plan_.members) {
      for (Index lane = 0; lane < lanes_.count; ++lane) visit(member, member.source.kernel, lane);
    }
  }

  void keep(const Member& member, Range groups) const {
    const Index size = member.source.kernel.stateSize;
    for (Index lane = 0; lane < lanes_.count; ++lane) {
      auto* out = member.job.out.as<std::uint64_t>() + member.target.rows.offsetOf(lanes_.start + lane);
      for (Index group = groups.start; group < groups.end(); ++group)
        __builtin_memcpy(out + member.target.cols.offsetOf(group), at(totals_, member, lane, group), size);
    }
  }

  bool restart(char* starts) const {
    bool isNeeded = false;
    for (const Member& member : plan_.members) {
      const FoldKernel& kernel = member.source.kernel;
      char* own = starts != nullptr ? at(starts, member, 0, 0) : nullptr;
      if (own != nullptr) kernel.start(own, lanes_.count * member.slots);
      if (kernel.restart == nullptr) continue;
      const bool atOnce = member.slots == 1;
      for (Index lane = 0; lane < (atOnce ? 1 : lanes_.count); ++lane) {
        isNeeded |=
            kernel.restart(own != nullptr ? own + lane * member.laneBytes() : nullptr,
                           at(totals_, member, lane, 0), atOnce ? lanes_.count : plan_.codes.groups());
      }
    }
    return isNeeded;
  }

  void start(char* table, const char* starts, int threads) const {
    for (const Member& member : plan_.members) {
      const FoldKernel& kernel = member.source.kernel;
      parallelRanges(lanes_.count * member.slots, threads,
                     [&](Index begin, Index end) { kernel.start(at(table, member, 0, begin), end - begin); });
    }
    if (starts == nullptr) return;
    const Index groups = plan_.codes.groups();
    forEachLane([&](const Member& member, const FoldKernel& kernel, Index lane) {
      for (Index copy = 0; copy < member.copies; ++copy)
        __builtin_memcpy(at(table, member, lane, copy * groups), at(starts, member, lane, 0),
                         groups * kernel.stateSize);
    });
  }

  void mergeCopies(char* table) const {
    const Index groups = plan_.codes.groups();
    if (!plan_.codes.exist()) return;
    forEachLane([&](const Member& member, const FoldKernel& kernel, Index lane) {
      for (Index half = member.copies / 2; half > 0; half /= 2)
        kernel.merge(at(table, member, lane, 0), at(table, member, lane, half * groups), half * groups);
    });
  }

  void foldAll(const char* starts) {
    const auto atOnce = lesser<Index>(plan_.parts, threads_);
    Scratch memory;
    char* later = memory.bytes(plan_.parts == 1 ? 0 : (plan_.parts > atOnce ? atOnce : atOnce - 1) * pitch_);
    for (Index first = 0; first < plan_.parts; first += atOnce) {
      const Index count = lesser(atOnce, plan_.parts - first);
      const Index firstLater = first == 0 ? 1 : 0;
      const auto tableOf = [&](Index i) {
        return i < firstLater ? totals_ : later + (i - firstLater) * pitch_;
      };
      for (Index i = 0; plan_.shares > 1 && i < count; ++i) start(tableOf(i), starts, threads_);
      parallelTasks(count * plan_.shares, threads_, [&](Index task) {
        const Index part = first + task / plan_.shares;
        char* table = tableOf(part - first);
        const Index begin = plan_.rows * part / plan_.parts;
        if (plan_.shares == 1) start(table, starts, 1);
        foldPart(plan_, table, lanes_, {begin, plan_.rows * (part + 1) / plan_.parts - begin},
                 task % plan_.shares);
        mergeCopies(table);
      });
      if (firstLater == count) continue;
      forEachPiece(threads_, [&](Range groups) {
        forEachLane([&](const Member& member, const FoldKernel& kernel, Index lane) {
          for (Index i = firstLater; i < count; ++i)
            kernel.merge(at(totals_, member, lane, groups.start), at(tableOf(i), member, lane, groups.start),
                         groups.count);
        });
      });
    }
  }

  const Plan& plan_;
  Range lanes_;
  int threads_;
  Index pitch_;
  Scratch memory_;
  char* totals_;
};

void checkOutput(const FoldJob& job, const View& values) {
  const View& out = job.out;
  bool fits = job.values.hasShapeOf(values) && out.ndim == values.ndim + (job.keepsStates ? 1 : 0);
  if (fits && job.keepsStates) {
    const Dim words{out.shape[values.ndim], out.strides[values.ndim]};
    fits = out.dtype == DType::kUint64 && (words.stride == 1 || words.length == 1 || out.size() == 0) &&
           8 * words.length == foldKernel(job.fold, *kernels().folds).stateSize;
  }
  require(fits, "the output's shape does not match");
}

bool foldTogether(std::span<const FoldJob* const> jobs, const Keys& keys, std::uint64_t reduced) {
  const View& values = jobs[0]->values;
  const FoldSupport& support = *kernels().folds;
  const AxisList keptAxes = AxisList::of(values, ~reduced).sortByStride(values);
  AxisList laneAxes = AxisList::of(values, reduced);
  if (std::none_of(jobs.begin(), jobs.end(),
                   [](const FoldJob* job) { return allFolds()[job->fold].givesRows; }))
    laneAxes.sortByStride(values);
  const Index rows = Walk(values, laneAxes).size();
  Plan plan{Codes(keys.codes, keys.groups, rows, keys.lowest), {}, rows};
  Index costEach = 0;
  for (const FoldJob* job : jobs) {
    const AxisList entryAxes = AxisList::of(job->out, keys.codes ? reduced : 0);
    Member& member = plan.members.emplace_back(*job, support, keptAxes, laneAxes, entryAxes);
    const Matrix& matrix = member.source.values();
    if (member.source.kernel.loops.addColumns != nullptr && matrix.rows.size() >= kMostVectorLanes &&
        matrix.rows.spacing() < matrix.cols.spacing())
      member.across.emplace(*job, support, laneAxes, keptAxes);
    costEach += member.source.costEach();
  }

  const Matrix& source = plan.members[0].source.values();
  const Index groups = plan.codes.groups();
  const Index lanes = source.rows.size();
  const Index together =
      source.rows.spacing() < source.cols.spacing() ? (plan.members[0].across ? 64 : 16) : 1;
  const Index fitting = greater(together, (keys.codes ? 1 : 4) * kTileSize / (rows + 1));
  const Chunks batches(lanes, lanes, std::clamp<Index>(kMostStatesInBatch / groups, 1, fitting));
  const int threads = threadsFor(greater(values.size(), lanes * groups), costEach);
  const bool sharesLanes = batches.count() < threads;
  TermOrder order = TermOrder::kAny;
  for (const Member& member : plan.members) order = greater(order, member.source.kernel.order);
  if (order != TermOrder::kSequential) {
    // Each part costs a table of its own, which is dearer beside a cheap fold.
    const Index rowsPerGroup = order == TermOrder::kAny ? 24 : 12;
    const auto parts = std::clamp<Index>(rows / greater<Index>(16384, rowsPerGroup * (groups + 1)), 1, 16);
    plan.parts = static_cast<Index>(std::bit_floor(static_cast<std::uint64_t>(parts)));
  }
  // With too many groups for each thread to have states of all, threads take a share of the groups each.
  if (sharesLanes && groups >= kLeastShared)
    plan.shares = std::clamp<Index>(threads / plan.parts, 1, kMostShares);
  for (Member& member : plan.members) {
    if (keys.codes) {
      if (member.source.kernel.order == TermOrder::kAny)
        member.copies = copiesFor(groups, batches.longest(), rows / plan.parts);
      member.slots = groups * member.copies + (plan.shares - 1) * kSparePitch + kSpareSlots;
    }
    member.offset = std::exchange(plan.laneBytes, plan.laneBytes + member.laneBytes());
  }

  std::atomic<bool> complete{true};
  parallelRanges(batches.count(), sharesLanes ? 1 : threads, [&](Index begin, Index end) {
    for (Index batch = begin; batch < end; ++batch) {
      if (!Totals(plan, batches[batch], sharesLanes ? threads : 1).deliver()) complete.store(false);
    }
  });
  return complete;
}

}  // namespace

Index foldByKey(const std::vector<FoldJob>& jobs, const Keys& keys, AxisSet axes) {
  require(!jobs.empty(), "there is no fold");
  const View& values = jobs[0].values;
  std::uint64_t reduced = 0;
  // Folds that cannot be cut into parts have a pass of their own.
  std::vector<const FoldJob*> passes[2];
  for (const FoldJob& job : jobs) {
    checkOutput(job, values);
    reduced = keys.reducedAxes(axes, job.out, values);
    passes[foldKernel(job.fold, *kernels().folds).order == TermOrder::kSequential ? 1 : 0].push_back(&job);
  }
  if (jobs[0].out.size() == 0) return kComplete;
  bool complete = true;
  for (const auto& pass : passes) complete &= pass.empty() || foldTogether(pass, keys, reduced);
  return complete ? kComplete : kIncomplete;
}

void findEnds(bool last, const Keys& keys, const View& out) {
  require(keys.codes && out.isRun() && out.dtype == DType::kInt64 && out.size() == keys.groups,
          "the arrays do not match");
  const Index rows = keys.codes ? keys.codes->size() : 0;
  const Codes codes(keys.codes, keys.groups, rows, keys.lowest);
  auto* ends = out.as<Index>();
  std::fill_n(ends, out.size(), -1);
  for (Index i = 0, left = out.size(); i < rows && left > 0; ++i) {
    const Index row = last ? rows - 1 - i : i;
    if (Index& end = ends[codes[row]]; end < 0) {
      end = row;
      --left;
    }
  }
}

}  // namespace ndfold

#include "keys/groups.h"

#include <utility>

#include "runtime/cpu.h"
#include "runtime/interrupt.h"

namespace ndfold {

Codes::Codes(const std::optional<View>& codes, Index groups, Index rows, Index lowest) {
  if (!codes) return;
  require(mostGroupsOf(codes->dtype) > 0 && codes->isRun() && codes->shape[0] == rows && groups >= 0 &&
              groups <= kHighest<std::int32_t>,
          "the codes do not match");
  codes_ = codes->data;
  dtype_ = codes->dtype;
  lowest_ = static_cast<std::uint32_t>(lowest);
  groups_ = groups;
  exist_ = true;
}

const std::uint32_t* Codes::unchecked(Range rows, std::uint32_t* room) const {
  const char* first = addressOf(rows.start);
  if (dtype_ == DType::kInt32) return reinterpret_cast<const std::uint32_t*>(first);
  const MapInput input{first, false};
  kernels().cast(dtype_, DType::kInt32)(room, &input, rows.count);
  return room;
}

Index Codes::read(std::uint32_t* to, Range rows) const {
  const Index changes = kernels().folds->readCodes(to, unchecked(rows, to), rows.count, lowest_,
                                                   static_cast<std::uint32_t>(groups_));
  require(changes >= 0, "a code is not that of any category");
  return changes;
}

std::uint64_t Keys::reducedAxes(AxisSet axes, const View& out, const View& values) const {
  const std::uint64_t reduced = codes ? axisBit(axis, values) : axes.bits;
  bool fits = out.ndim >= values.ndim;
  for (int i = 0; fits && i < values.ndim; ++i)
    fits = out.shape[i] == (((reduced >> i) & 1) == 0 ? values.shape[i] : codes ? groups : 1);
  require(fits, "the output's shape does not match");
  return reduced;
}

Arrangement::Arrangement(const Codes& codes, Index rows)
    : codes_(codes), rows_(rows), starts_(codes.groups() + 1, 0) {
  const Index groups = codes.groups();
  starts_[groups] = rows;
  if (!codes.exist()) return;
  isInOrder_ = findStartsInOrder();
  if (isInOrder_) return;
  parts_ = threadsFor(rows - 2 * groups, 32);
  firstPlaces_.resize(parts_ * groups);
  parallelTasks(parts_, static_cast<int>(parts_), [&](Index part) {
    std::vector<Index> counts(groups, 0);
    for (Index row = edge(part), end = edge(part + 1); row < end; ++row) ++counts[codes[row]];
    std::copy(counts.begin(), counts.end(), firstPlaces_.begin() + part * groups);
  });
  for (Index group = 0, next = 0; group < groups; ++group) {
    starts_[group] = next;
    for (Index part = 0; part < parts_; ++part)
      next += std::exchange(firstPlaces_[part * groups + group], next);
  }
}

// False, and mostly at once, unless the codes ascend.
bool Arrangement::findStartsInOrder() {
  const Codes codes = codes_;
  Index* const ends = starts_.data() + 1;
  for (Index row = 0, last = 0; row < rows_; ++row) {
    const Index code = codes[row];
    if (code < std::exchange(last, code)) {
      starts_.back() = rows_;
      return false;
    }
    ends[code] = row + 1;
  }
  for (Index group = 0; group < groups(); ++group) ends[group] = greater(ends[group], ends[group - 1]);
  return true;
}

void Arrangement::forEachGroup(int threads, const std::function<void(Index, int)>& work) const {
  if (groups() == 1) return work(0, threads);
  const auto isLarge = [&](Index group) { return threads > 1 && stretchOf(group).count > rows_ / threads; };
  // Each task takes the groups that start within its share of the rows.
  const Index tasks = threads > 1 ? Index{16} * threads : 1;
  const auto firstOf = [&](Index task) {
    return task == tasks
               ? groups()
               : std::lower_bound(starts_.begin(), starts_.end() - 1, rows_ * task / tasks) - starts_.begin();
  };
  parallelTasks(tasks, threads, [&](Index task) {
    for (Index group = firstOf(task), end = firstOf(task + 1); group < end; ++group) {
      if (group % 64 == 63) checkInterrupt();
      if (!isLarge(group)) work(group, 1);
    }
  });
  for (Index group = 0; threads > 1 && group < groups(); ++group) {
    if (isLarge(group)) work(group, threads);
  }
}

void Arrangement::mapLane(const Lane& lane, const std::function<void(const Lane&)>& work,
                          Index resultsEach) const {
  const auto isWrittenOver = [&](const void* input) {
    const auto [in, out] = std::pair(reinterpret_cast<Index>(input), reinterpret_cast<Index>(lane.out));
    return input != nullptr && in < out + 8 * resultsEach * rows_ && out < in + 8 * rows_;
  };
  if (!codes_.exist() ||
      (isInOrder_ && !isWrittenOver(lane.values) && !isWrittenOver(lane.second) && !isWrittenOver(lane.mask)))
    return work(lane);
  Scratch memory[4];
  auto* results = memory[0].items<std::uint64_t>(resultsEach * rows_);
  work({arrange(static_cast<const std::uint64_t*>(lane.values), memory[1], lane.threads),
        arrange(lane.mask, memory[2], lane.threads), results, lane.length, lane.threads,
        arrange(lane.second, memory[3], lane.threads)});
  for (Index start = 0; start < resultsEach * rows_; start += rows_)
    forEachRow(lane.threads, [from = results + start, to = static_cast<std::uint64_t*>(lane.out) + start](
                                 Index row, Index place) { to[row] = from[place]; });
}

Index Arrangement::rowAt(Index place) const {
  Index found = place;
  if (codes_.exist()) forEachRow(1, [&](Index row, Index at) { found = at == place ? row : found; });
  return found;
}

void recode(const View& out, const View& codes, const View& table) {
  for (const View* view : {&out, &table})
    require(view->isRun() && view->dtype == DType::kInt32, "expected packed int32");
  const Codes checked(codes, table.size(), out.size());
  parallelRanges(out.size(), threadsFor(out.size(), 12),
                 [=, to = out.as<std::int32_t>(), from = table.as<std::int32_t>()](Index begin, Index end) {
                   // A copy that the stores cannot touch stays in registers.
                   const Codes own = checked;
                   const std::int32_t* entries = from;
                   std::int32_t* results = to;
                   for (Index row = begin; row < end; ++row) results[row] = entries[own[row]];
                 });
}

}  // namespace ndfold

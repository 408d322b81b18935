// The share of a fold by key that one thread does at a time.
#pragma once

#include <deque>

#include "drivers/fold_job.h"
#include "keys/groups.h"

namespace ndfold::keyed {

// Far enough apart that one core's prefetcher leaves another's spare states alone.
inline constexpr Index kSparePitch = 1024;

// One job, and the layout of its states. A lane has copies of a state for each group, and then spare ones.
struct Member {
  Member(const FoldJob& job, const FoldSupport& support, const AxisList& keptAxes, const AxisList& laneAxes,
         const AxisList& entryAxes)
      : job(job), source(job, support, keptAxes, laneAxes), target(job.out, keptAxes, entryAxes) {}

  [[nodiscard]] Index laneBytes() const { return slots * source.kernel.stateSize; }

  [[nodiscard]] Index offsetOf(Index lanes, Index lane, Index slot) const {
    return offset * lanes + lane * laneBytes() + slot * source.kernel.stateSize;
  }

  const FoldJob& job;
  FoldSource source;
  std::optional<FoldSource>
      across;  // With lanes as its columns, if they are neighbours and the fold takes vectors.
  Matrix target;
  Index copies = 1;
  Index slots = 1;
  Index offset = 0;  // Of its states in a table, for each lane in the batch.
};

struct Plan {
  Codes codes;
  std::deque<Member> members;
  Index rows = 0;
  Index parts = 1;
  Index shares = 1;
  Index laneBytes = 0;
};

// Folds some rows of some lanes into a table, or only those rows that are in one share of the groups.
void foldPart(const Plan& plan, char* table, Range lanes, Range rows, Index share);

}  // namespace ndfold::keyed

// Adds a batch of rows to lasting states. No result depends on the threads, or on where batches are cut.
#pragma once

#include <vector>

#include "drivers/fold_job.h"

namespace ndfold {

// Each job has values of one axis, and for `out` a state for each group. `codes` is packed int32, and a row
// whose code is no group's is left out. Without codes all rows are the first group's.
void accumulate(const std::vector<FoldJob>& jobs, const std::optional<View>& codes, Index firstRow);

}  // namespace ndfold

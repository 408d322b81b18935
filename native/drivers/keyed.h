// Folds by key. Without codes all rows are one group, which runs any fold along axes.
#pragma once

#include <vector>

#include "drivers/fold_job.h"
#include "drivers/window_bounds.h"

namespace ndfold {

// The jobs share one pass, and their values have one shape. Each output keeps the reduced axes: with codes,
// `keys.axis` with an entry for each group, and otherwise `axes` with length 1.
Index foldByKey(const std::vector<FoldJob>& jobs, const Keys& keys, AxisSet axes);

// The first or last row of each group, or -1. Unlike the fold, it stops once every group has one.
void findEnds(bool last, const Keys& keys, const View& out);

}  // namespace ndfold

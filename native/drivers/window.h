// Folds over windows along one axis, each group by itself.
#pragma once

#include "drivers/fold_job.h"
#include "drivers/window_bounds.h"

namespace ndfold {

// The output has the shape of the values.
Index foldWindows(const FoldJob& job, const Keys& keys, const WindowSpec& window);

}  // namespace ndfold

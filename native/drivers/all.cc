// These are compiled as one unit, since the standard headers take longer than most of them do.
// fold_table.cc stays apart, since it compiles kernels under a name of its own.

#include "drivers/accumulate.cc"
#include "drivers/axis.cc"
#include "drivers/axis_segments.cc"
#include "drivers/chain.cc"
#include "drivers/fold_job.cc"
#include "drivers/keyed.cc"
#include "drivers/keyed_part.cc"
#include "drivers/lane_reducer.cc"
#include "drivers/lanes.cc"
#include "drivers/scan.cc"
#include "drivers/sparse_mask.cc"
#include "drivers/states.cc"
#include "drivers/terms.cc"
#include "drivers/window.cc"
#include "drivers/window_bounds.cc"

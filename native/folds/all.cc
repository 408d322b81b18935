// These are compiled as one unit, since the standard headers take longer than most of them do.

#include "folds/distinct.cc"
#include "folds/quantile.cc"
#include "folds/quantile_sample.cc"
#include "folds/quantile_windows.cc"
#include "folds/sketch.cc"
#include "folds/top.cc"

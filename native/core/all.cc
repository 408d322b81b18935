// These are compiled as one unit, since the standard headers take longer than most of them do.

#include "core/base.cc"
#include "core/decimal.cc"
#include "core/dtype.cc"
#include "core/exact_sum.cc"
#include "core/view.cc"
#include "core/wrap_flag.cc"

#pragma once

#include "drivers/terms.h"

namespace ndfold {

struct ScanCall {
  ScanOp op = ScanOp::sum;
  DType work = DType::kBool;  // The results' dtype before they are cast into `out`.
  View values;
  bool skipsNan = false;
  int axis = -1;  // -1 runs through all elements in C order, and `out` is then 1-D.
  View out;
  bool dryRun = false;  // Only finds out whether the results fit.
};

// False if a checked result does not fit. `out` may then be partly written.
bool scan(ScanCall& call);

}  // namespace ndfold

// Keys to codes, in one call.
#pragma once

#include "core/view.h"

namespace ndfold {

// Each code is the position of its key among the distinct keys, ascending, with NaN last. Returns how many there
// are, and if they fit leaves them at the start of `distinct`, which is 64 bits wide.
// With `mayBorrow`, packed int32 keys that skip no value are left to serve as the codes, and the count is negated.
Index factorize(bool mayBorrow, const View& codes, const View& distinct, const View& keys);

// The distinct keys, where they did not fit.
void collectKeys(const View& distinct, const View& codes, const View& keys);

}  // namespace ndfold

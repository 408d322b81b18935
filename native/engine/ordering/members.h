#pragma once

#include "core/view.h"

namespace ndfold {

// Whether each of `values` is among `members`. All three are packed and 1-D, and the last two are integers of
// one dtype. Returns false, having written nothing, if the members lie too far apart for a table.
bool findMembers(const View& out, const View& values, const View& members);

}  // namespace ndfold

#pragma once

#include "core/view.h"

namespace ndfold {

// Readies newly allocated memory; page faults cost more than most kernels. Huge pages take one
// fault in place of 512. What they cannot cover is faulted in by the batch, if all of it is about
// to be written. Changes no contents, and does nothing outside Linux.
void prepareNewMemory(Extent memory, bool willFill);

}  // namespace ndfold

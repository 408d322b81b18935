#pragma once

// What differs between operating systems.

#include "core/view.h"

namespace ndfold {

// Node may unload an addon with the last worker that used it, while our threads still run its code.
void keepThisLibraryLoaded();

// Tells the core that this thread is spinning.
void pauseCpu();

// Page faults cost more than most kernels, and a huge page takes one in place of 512.
// Call before the first write. Does nothing outside Linux.
void preferHugePages(Extent memory);

// Takes the page faults of a write without writing, so that a spare thread can do it. False where
// the system cannot (before Linux 5.14, and elsewhere).
bool populatePages(Extent memory);

}  // namespace ndfold

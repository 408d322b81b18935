#pragma once

// What differs between operating systems. The calls about pages and files work only on Linux.

#include "core/view.h"

namespace ndfold {

// Node may unload an addon with the last worker that used it, while our threads still run its code.
void keepThisLibraryLoaded();

// Tells the core that this thread is spinning.
void pauseCpu();

inline constexpr Index kHugePageBytes = Index{2} << 20;

// Whole huge pages that cost nothing until they are touched, or null.
char* reservePages(Index bytes);
void unreservePages(Extent memory);

// Gives the memory back to the system, and keeps its addresses.
void discardPages(Extent memory);

// Lets the system take the pages when it runs short. Any that it has not taken stay ours once written again.
void lendPages(Extent memory);

// Call before the first write.
bool preferHugePages(Extent memory);

// Judges by the last whole page. True where the system does not say.
bool isResident(Extent memory);

// Takes the page faults of a write without writing. False before Linux 5.14.
bool populatePages(Extent memory);

// Reads exactly that many bytes of an open file, from a position. False at an error or at its end.
// With `onlyCached`, also where it would have to wait for the disk.
bool readFileAt(int descriptor, Extent into, Index position, bool onlyCached);

}  // namespace ndfold

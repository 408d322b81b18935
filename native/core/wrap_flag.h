#pragma once

// How a kernel reports that integer arithmetic has wrapped. Like the floating-point flags, each thread has
// its own, and the driver collects it after each task.

namespace ndfold {

void raiseWrapFlag();

// Lowers it too.
bool takeWrapFlag();

}  // namespace ndfold

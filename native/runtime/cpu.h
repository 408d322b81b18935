#pragma once

#include <span>
#include <string_view>

#include "kernels/kernel_set.h"

namespace ndfold {

struct Isa {
  const char* name;
  const KernelSet* kernels;
};

// What this CPU can run, narrowest first.
std::span<const Isa> availableIsas();

// The widest available, unless another has been selected.
const Isa& activeIsa();

// Process-wide, and safe while calls run: every instruction set gives the same results.
bool selectIsa(std::string_view name);

inline const KernelSet& kernels() { return *activeIsa().kernels; }

}  // namespace ndfold

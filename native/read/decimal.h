#pragma once

#include <bit>

#include "core/dtype.h"

namespace ndfold::read {

// The double nearest to digits × 10^power. NaN if that is too close to call, or is not a normal number.
double nearestDouble(std::uint64_t digits, Index power);

}  // namespace ndfold::read

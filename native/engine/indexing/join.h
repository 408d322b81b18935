#pragma once

#include <span>

#include "core/view.h"

namespace ndfold {

// Puts the parts side by side along `axis`, a few rows of all of them at a time, so that narrow parts
// make one pass over `out` between them. They have its dtype and do not overlap it. In `out` the axes from
// `axis` on are packed, and those before it are evenly spaced rows.
void joinRows(const View& out, int axis, std::span<const View> parts);

inline constexpr int kMostJoinedParts = 4;

}  // namespace ndfold

// Keys to codes, in one call.
#pragma once

#include <optional>

#include "core/view.h"

namespace ndfold {

// Each code is the position of its key among the distinct keys, ascending, with NaN last. Returns how many
// there are, and if they fit leaves them at the start of `distinct`, which is 64 bits wide.
Index factorize(const View& codes, const View& distinct, const View& keys);

// The same for keys with what rangeOfKeys gives, where `codes` may be uint8 or uint16. With `borrows`, keys
// that skip no value get no codes, and the count is negated: they are their own codes, less the lowest.
Index rankKeys(Index range, bool borrows, const View& lowest, const View& codes, const View& distinct,
               const View& keys);

// Hands over the distinct keys that did not fit in this thread's last call. They are freed, with or without
// `out`.
void takeKeys(const std::optional<View>& out);

}  // namespace ndfold

// States that outlive a call. They are the rows of a packed uint64 matrix, which JavaScript owns.
#pragma once

#include <optional>

#include "core/view.h"

namespace ndfold {

void startStates(Index fold, const View& states);

// Merges each of `others`, in order, into the state at its place. Without places, it is the same row.
void mergeStates(Index fold, const View& states, const View& others, const std::optional<View>& places);

// `out` is packed. False if some state has no result.
bool finishStates(Index fold, DType work, bool skipsNan, double option, const View& out, const View& states);

}  // namespace ndfold

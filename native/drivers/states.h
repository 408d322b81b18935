// States that outlive a call. They are the rows of a packed uint64 matrix, which JavaScript owns. With
// `lasts` they are the fold's lasting ones.
#pragma once

#include <optional>

#include "core/view.h"
#include "kernels/fold_kernel.h"

namespace ndfold {

// Refuses a matrix of another form.
const FoldKernel& checkedKernel(Index fold, bool lasts, const View& states);

void startStates(Index fold, bool lasts, const View& states);

// Adds each of the fold's plain states to the lasting one in the same row.
void absorbStates(Index fold, const View& states, const View& plain);

// Merges each of `others`, in order, into the state at its place. Without places, it is the same row.
void mergeStates(Index fold, bool lasts, const View& states, const View& others,
                 const std::optional<View>& places);

// `out` is packed, and `initial` is 0-d. False if some state has no result.
bool finishStates(Index fold, bool lasts, DType work, bool skipsNan, double option, const View& out,
                  const View& states, const std::optional<View>& initial);

}  // namespace ndfold

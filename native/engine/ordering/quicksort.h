// Sorting and selecting bare keys in place: double (with no NaN), int64 or int32.
#pragma once

#include <span>

#include "core/dtype.h"

namespace ndfold {

template <class Key>
void sortKeys(Key* keys, Index count, int threads = 1);

// Puts at each of the ascending `ranks` the key that a sort would put there.
template <class Key>
void selectKeys(Key* keys, Index count, std::span<const Index> ranks, int threads = 1);

}  // namespace ndfold

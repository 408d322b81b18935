#pragma once

// Filling a packed 1-D array with new values.

#include "core/view.h"

namespace ndfold {

// Continues the progression that the first two elements of `out` begin, as NumPy's arange does.
void ramp(const View& out);

// The streams of NumPy's legacy generator: the Mersenne Twister MT19937, the polar method for
// normal values, and masking with rejection for integers. The caller keeps the state, in a packed
// uint32 array of kRandomStateWords.
inline constexpr Index kRandomStateWords = 628;

// `key` is packed uint32. A lone integer seed and a list of one give different streams.
void seedRandom(const View& state, const View& key, bool isList);
void fillUniform(const View& out, const View& state);
void fillNormal(const View& out, const View& state);
// In place, from the last item to the first.
void shuffle(const View& items, const View& state);
// Element i is in [0, spans[i]]. `spans` is 1-D uint64 of the same length, with any stride.
void fillIntegers(const View& out, const View& state, const View& spans);

}  // namespace ndfold

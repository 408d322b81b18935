#pragma once

// Filling a packed 1-D array with new values.

#include "core/view.h"

namespace ndfold {

// Continues the progression that the first two elements of `out` begin, as NumPy's arange does.
void ramp(const View& out);

// The same where the second element is the step, as NumPy's linspace does.
void rampByStep(const View& out);

// NumPy's two generators: the legacy one, and the default one. The caller keeps the state, in a packed uint32
// array whose length says which it is.
inline constexpr Index kTwisterWords = 628;
inline constexpr Index kPcgWords = 10;

// `key` is packed uint32. For the legacy generator, a lone integer and a list of one give different streams.
void seedRandom(const View& state, const View& key, bool isList);
void fillUniform(const View& out, const View& state);
void fillNormal(const View& out, const View& state);
// These two are for the default generator alone. The second draws positions below `population`, each at most
// once.
void fillExponential(const View& out, const View& state);
void fillDistinct(const View& out, const View& state, Index population, bool shuffles);
// In place, from the last item to the first.
void shuffle(const View& items, const View& state);
// Element i is in [0, spans[i]]. `spans` is 1-D uint64 of the same length, with any stride.
void fillIntegers(const View& out, const View& state, const View& spans);

}  // namespace ndfold

#pragma once

// Sorting and searching. NaN sorts last.

#include "core/view.h"

namespace ndfold {

// `out` has the shape and dtype of `values`.
void sort(const View& out, View values, int axis);

// The stable order of a packed 1-D array, as packed int64.
void argsort(const View& out, const View& values);

// Reduces the axes whose bits are set. `out` keeps them as length 1; a lane with NaN gives NaN.
void median(const View& out, View values, std::uint64_t axes);

// `sorted` and `needles` are packed, 1-D and of one dtype.
void searchSorted(const View& out, const View& sorted, const View& needles, bool right);

// The flat positions of the non-zero elements, in C order, which must be as many as `out` holds.
// With several rows in `out`, row i gets the index along axis i instead.
void nonzero(const View& out, const View& values);

}  // namespace ndfold

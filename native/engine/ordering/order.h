#pragma once

// Sorting and searching. NaN sorts last.

#include <optional>

#include "core/view.h"

namespace ndfold {

// `out` has the shape of `values`, and does not overlap it.
void sort(Index axis, bool descending, const View& out, const View& values);
void argsort(Index axis, bool descending, const View& out, const View& values);

inline constexpr Index kLongestShortSort = 4096;

// Sorts adjacent elements, on this thread and with no plan.
void sortShort(char* out, const char* values, DType dtype, Index length, bool descending);

// The positions of 1-D values: those below the one of this rank, then those equal to it, then the rest.
void partitionOrder(Index rank, const View& out, const View& values);

// `sorted` and `needles` are packed, 1-D and of one dtype.
void searchSorted(const View& out, const View& sorted, const View& needles, bool right);

// For each needle, the position of the last element of `sorted` that is at most it, or -1. Both ascend, and
// are 64 bits wide. With codes, which are int32, only the needle's group counts, and a negative one has no
// elements.
void findLatest(const View& out, const View& sorted, const View& needles, Index groups,
                const std::optional<View>& sortedCodes, const std::optional<View>& needleCodes);

// The flat positions of the non-zero elements, in C order, which must be as many as `out` holds.
// With several rows in `out`, row i gets the index along axis i instead.
void nonzero(const View& out, const View& values);

}  // namespace ndfold

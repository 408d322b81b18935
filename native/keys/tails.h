// The bookkeeping of lib/stream/tails.ts. A key's tail is a stretch of a pool of rows.
//
// All arrays are packed. `tails` is int32, with a start and a length for each key. `groups` is int32 too,
// with four numbers for each key of a batch: the key, its tail's start and length, and its rows in all.
#pragma once

#include <optional>

#include "core/view.h"

namespace ndfold {

// Lists the keys in `numbers`, which become places in that list. Returns how many there are. Their tails are
// spoilt until keepTails.
Index groupTails(const View& groups, const View& numbers, const View& tails);

// Lays out each group's tail and then its rows of the batch, which is in the pool from `first` on. It writes
// each row's place in the pool (int64) and its group (int32), and where the batch's rows have gone (int64).
void layOutTails(const View& sources, const View& codes, const View& places, const View& groups,
                 const View& numbers, Index first);

// With that layout in the pool from `first` on, makes each group's last rows its tail: `most` of them, or as
// many as `mostEach` (int32) says. Returns how many that is in all.
Index keepTails(const View& tails, const View& groups, Index first, Index most,
                const std::optional<View>& mostEach);

// Moves all tails together, and writes where their rows were (int64).
void packTails(const View& sources, const View& tails);

}  // namespace ndfold

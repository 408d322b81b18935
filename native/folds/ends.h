// The first and the last row that is not left out.
#pragma once

#include "folds/fold.h"

namespace ndfold::folds::ends {

template <bool IsLast>
struct End : RowFold<double> {
  static constexpr const char* kName = IsLast ? "lastRow" : "firstRow";
  template <class>
  struct State {
    Index row;

    NDFOLD_INLINE void start() { row = -1; }
    NDFOLD_INLINE void add(const Term<In>& term) { merge({term.row}); }
    NDFOLD_INLINE void merge(const State& other) {
      // As an unsigned number, -1 is after every row.
      row = IsLast ? greater(row, other.row) : static_cast<Index>(lesser<std::uint64_t>(row, other.row));
    }
  };

  static NDFOLD_INLINE Index finish(const State<In>& state, Ending& /*ending*/) { return state.row; }
};

using Folds = List<End<false>, End<true>>;

}  // namespace ndfold::folds::ends

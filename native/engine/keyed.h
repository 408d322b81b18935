// Folds by key and over windows, along one axis. Outputs must not overlap inputs.
#pragma once

#include "core/operations.h"
#include "engine/windows.h"

namespace ndfold {

struct KeyedFold {
  KeyedOp op = KeyedOp::sum;
  DType work = DType::kFloat64;  // Terms are folded in the 64-bit dtype of this kind.
  bool skipsNan = false;
  double ddof = 0;
  std::optional<View> mask;
  std::optional<View> initial;
};

// The axis, and the labels along it.
struct Keys {
  Index axis = 0;
  Index groups = 0;
  std::optional<View> codes;

  [[nodiscard]] Codes codesFor(const View& values) const {
    axisBit(axis, values);
    return {codes, groups, values.shape[axis]};
  }
};

// What calls return, besides the row at which `over` does not ascend.
inline constexpr Index kComplete = -1;
inline constexpr Index kIncomplete = -2;  // A checked sum does not fit, or a position has no terms.

// `out` has an entry along the axis for each group.
Index foldByKey(const KeyedFold& fold, const Keys& keys, const View& out, const View& values);
Index foldWindows(const KeyedFold& fold, const Keys& keys, const WindowSpec& window, const View& out,
                  const View& values);

// Running results, each group by itself. False if a checked one does not fit.
bool scanByKey(ScanOp op, DType work, bool skipsNan, const Keys& keys, const View& out, const View& values);

// Each code is the position of its key among the distinct keys, ascending, with NaN last. Returns how many
// there are, and leaves them at the start of `distinct`, which is 64 bits wide. Minus that many if it is too
// short.
Index factorize(const View& codes, const View& distinct, const View& keys);

// Each code's entry in a table, all packed int32.
void recode(const View& out, const View& codes, const View& table);

// The first or last row of each group, or -1.
void findEnds(bool last, const View& out, const View& codes);

}  // namespace ndfold

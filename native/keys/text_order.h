// Sorting a list of texts. lib/view/texts.ts describes a list: `bytes` that end in 16 of padding, and uint32
// `bounds` with a start and an end for each text. A start beyond the end marks a missing one.
#pragma once

#include <optional>

#include "core/view.h"

namespace ndfold {

struct TextBounds {
  std::uint32_t start;
  std::uint32_t end;

  [[nodiscard]] NDFOLD_INLINE bool isMissing() const { return start > end; }
  [[nodiscard]] NDFOLD_INLINE Index size() const { return greater<Index>(0, Index{end} - start); }
};

inline constexpr TextBounds kMissingText{1, 0};
inline constexpr Index kTextListPadding = 16;

// Gives each text its place among the distinct ones, by their bytes and with the missing one last. Their
// bounds go to the start of `sorted`, in that order. Returns how many there are.
Index rankTexts(const View& ranks, const View& sorted, const View& bytes, const View& bounds);

// The place of each of a list's texts in another, or -1. Both are in the order that rankTexts gives.
void matchTexts(const View& places, const View& bytes, const View& bounds, const View& otherBytes,
                const View& otherBounds);

// Copies the texts to `target`, one after another, and changes `bounds` to suit. Returns their size, and
// without a target does nothing else.
Index packTexts(const std::optional<View>& target, const View& bytes, const View& bounds);

}  // namespace ndfold

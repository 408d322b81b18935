// One thread's share of readRows.
#pragma once

#include "text/table.h"

namespace ndfold::text {

// A text that its dictionary lacks. They are added afterwards, in order, so threads only read dictionaries.
struct NewText {
  Index row;
  Index slot;
  std::string_view text;
  bool hasQuotes;  // Doubled ones.
};

struct Part {
  const char* begin = nullptr;
  const char* end = nullptr;  // Just after a line end.
  Index firstRow = 0;
  Index room = 0;

  Progress progress;
  std::vector<NewText> newTexts;
  std::vector<std::pair<Index, Index>> orders;  // A column, and an `order` that it has shown.
};

void parsePart(Part& part, const Dialect& dialect, std::span<const ColumnRule> columns,
               std::span<const Dictionary> dictionaries, const Cells& out);

}  // namespace ndfold::text

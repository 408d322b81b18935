// Turns a block of one column's cells into 64-bit values. A quick loop takes the usual spellings. It hands
// any other cell to one that takes them all, and goes on.
#pragma once

#include <span>

#include "read/traits.h"

#define NDFOLD_CONVERSIONS(X) \
  X(Blank) X(NoQuantity) X(Survey) X(Float) X(Integer) X(Bool) X(Date) X(Duration) X(Text)

namespace ndfold::read {

#define NDFOLD_ENUMERATOR(name) k##name,
enum class Conversion : std::uint8_t { NDFOLD_CONVERSIONS(NDFOLD_ENUMERATOR) };
#undef NDFOLD_ENUMERATOR

// How to read some adjacent columns. types/text.ts describes the fields.
struct Rule {
  Conversion conversion = Conversion::kSurvey;
  Index column = 0;
  Index count = 1;
  DType dtype = DType::kFloat64;
  Traits refused = 0;
  bool takesAmounts = false;
  bool canFill = false;
  std::uint64_t filler = 0;
  Unit unit;
  bool dayFirst = false;
  std::string format;
  bool wantsOnlyZoned = false;

  [[nodiscard]] bool isGuessed() const { return refused != 0; }
};

// What one thread has found under one rule.
struct Findings {
  Traits traits = 0;
  Fault fault = Fault::kNone;  // The first.
  Index row = kHighest<Index>;
  Index column = 0;
  Index faults = 0;
  bool isOver = false;  // Later rows can add nothing of use.

  void note(Fault own, Index ownRow, Index ownColumn);
};

struct Block {
  const char* text;
  std::span<const Cell> cells;
  Index firstRow;
  Index column;
};

class Converter {
 public:
  Converter(const Dialect& dialect, const Notation& notation)
      : dialect_(dialect), notation_(notation), cells_(dialect) {}

  // For any conversion but kText. A cell that is at fault leaves its value unset.
  void convert(const Rule& rule, const Block& block, std::uint64_t* values, Findings& findings);

 private:
  // What surrounds and divides the digits of the column's numbers.
  struct Dress {
    std::uint64_t prefix = 0;
    std::uint64_t prefixMask = 0;
    std::uint64_t suffix = 0;
    std::uint64_t suffixMask = 0;
    Index prefixSize = 0;
    Index suffixSize = 0;
    Index suffixPlaces = 0;
    char group = ',';
  };

  // A short cell that has been read the slow way, such as NA or inf.
  struct Known {
    std::uint64_t letters = ~std::uint64_t{0};
    std::uint64_t value = 0;
  };

  template <bool IsFloat, bool IsDressed>
  Index readNumbers(Index from);
  Index readDates(Index from);
  Index readQuickly(Index from);
  bool readSlowly(Index at);
  Fault readCell(std::string_view cell, std::uint64_t& value);
  Fault store(const Number& number, std::uint64_t& value) const;
  Fault readDate(std::string_view text, std::uint64_t& value);
  Fault fill(std::uint64_t& value);
  void learnDress(std::string_view content, const Number& number);
  [[nodiscard]] NDFOLD_INLINE std::string_view unquoted(Cell cell) const;
  NDFOLD_INLINE Known* placeOfKnown(std::string_view cell, std::uint64_t& letters);
  NDFOLD_INLINE bool recall(Cell cell, std::uint64_t& value);

  const Dialect& dialect_;
  const Notation& notation_;
  CellReader cells_;
  char quote_ = dialect_.quote.empty() ? '\0' : dialect_.quote[0];
  Index quoteSize_ = std::ssize(dialect_.quote);

  const Rule* rule_ = nullptr;
  const Block* block_ = nullptr;
  std::uint64_t* values_ = nullptr;
  Findings* findings_ = nullptr;
  Wide lowest_ = 0;
  Wide highest_ = 0;
  bool isDressed_ = false;
  int dressesTried_ = 0;
  Dress dress_;
  Known known_[16];
};

}  // namespace ndfold::read

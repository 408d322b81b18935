// Turns a block of one column's cells into 64-bit values. Quick loops take the usual spellings. Any cell that
// they leave goes to a reader that takes them all.
#pragma once

#include <span>

#include "read/dress.h"
#include "read/json/tokens.h"
#include "read/traits.h"

#define NDFOLD_CONVERSIONS(X) \
  X(Blank) X(NoQuantity) X(Kinds) X(Survey) X(Float) X(Integer) X(Bool) X(Date) X(Duration) X(Text)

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
  json::Kinds kinds = json::kAnyKind;
  bool takesAmounts = false;
  bool canFill = false;
  std::uint64_t filler = 0;
  Unit unit;
  bool dayFirst = false;
  std::string format;
  bool wantsOnlyZoned = false;

  [[nodiscard]] bool isGuessed() const { return refused != 0; }
  [[nodiscard]] Index lowest() const {
    return isUnsigned(dtype) ? 0 : kLowest<Index> >> (64 - 8 * itemSize(dtype));
  }
  [[nodiscard]] Wide highest() const { return lowest() + (Wide{1} << (8 * itemSize(dtype))) - 1; }
};

// What one thread has found under one rule.
struct Findings {
  Traits traits = 0;
  Fault fault = Fault::kNone;  // The first.
  Index row = kHighest<Index>;
  Index column = 0;
  Index faults = 0;
  bool isOver = false;  // Later rows can add nothing of use.
  // How its cells have been written, which chooses the quick loops.
  bool hasPadding = false;
  bool hasQuotes = false;
  bool hasOtherDates = false;
  Dress dress;

  void note(Fault own, Index ownRow, Index ownColumn);
  void stopAt(Fault own, Index ownRow, Index ownColumn) {
    note(own, ownRow, ownColumn);
    isOver = true;
  }
};

inline constexpr Index kBlockRows = kMostCells;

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

  // Whether each value of JSON is of a kind that the rule takes, or is listed as missing.
  bool checkKinds(const Rule& rule, const Block& block, Findings& findings);

  // For any conversion but kKinds and kText. A cell that is at fault leaves its value unset.
  void convert(const Rule& rule, const Block& block, std::uint64_t* values, Findings& findings);

 private:
  // A short cell that has been read the slow way, such as NA or inf.
  struct Known {
    std::uint64_t letters = ~std::uint64_t{0};
    std::uint64_t value = 0;
  };

  // quick_cells.cc has these. They take the cells that they are sure of, and leave the bits of the others
  // set.
  void readQuickly();
  const Cell* tidyCells();
  [[nodiscard]] NDFOLD_INLINE Cell unquoted(Cell cell) const;
  [[nodiscard]] NDFOLD_INLINE Cell unpadded(Cell cell) const;
  void readNumbers(const Cell* cells);
  bool runKernels(const char* text, const Cell* cells, const NumberStyle& style);
  [[nodiscard]] Traits traitsOfJsonNumbers(bool hasInexact) const;
  void readIsoDates(const Cell* cells);
  void readCounts(const Cell* cells);
  template <class Read>
  NDFOLD_INLINE void readLeft(const Read& read);
  inline bool take(const Moment& moment, std::uint64_t& value, Traits& traits) const;
  NDFOLD_INLINE Known* placeOfKnown(Cell cell, std::uint64_t& letters);
  inline bool recall(Index at);
  void remember(Index at);

  bool readSlowly(Index at);
  Fault readCell(std::string_view cell, std::uint64_t& value);
  Fault readNumber(std::string_view content, std::string_view text, std::uint64_t& value);
  Fault readDate(std::string_view text, std::uint64_t& value);
  Fault fill(std::uint64_t& value) const;

  const Dialect& dialect_;
  const Notation& notation_;
  CellReader cells_;
  char quote_ = dialect_.quote[0];
  std::uint32_t quoteSize_ = dialect_.quote.size();

  const Rule* rule_ = nullptr;
  const Block* block_ = nullptr;
  std::uint64_t* values_ = nullptr;
  Findings* findings_ = nullptr;
  int lessons_ = 0;  // How many of this block's cells have been looked at for a dress.
  bool hasLearnt_ = false;
  Known known_[32];
  std::uint64_t left_[kBlockRows / 64] = {};  // A bit for each cell.
  Cell tidy_[kBlockRows] = {};
  std::uint8_t signs_[kBlockRows] = {};
  std::string narrowed_;
};

Converter::Known* Converter::placeOfKnown(Cell cell, std::uint64_t& letters) {
  const std::uint64_t size = lesser<std::uint32_t>(cell.end - cell.start, 8);
  // All longer cells are one, which is never remembered.
  letters = (sixteen::load<std::uint64_t>(block_->text + cell.start) &
             ((std::uint64_t{1} << (8 * size % 64)) - 1)) |
            size << 56;
  return &known_[(letters * 0x9E3779B97F4A7C15) >> 59];
}

bool Converter::recall(Index at) {
  std::uint64_t letters = 0;
  const Known* known = placeOfKnown(block_->cells[at], letters);
  values_[at] = known->value;
  return known->letters == letters;
}

bool Converter::take(const Moment& moment, std::uint64_t& value, Traits& traits) const {
  const Traits own = traitsOf(moment, rule_->dayFirst);
  const Index ticks = moment.ticksOf(rule_->unit);
  value = rule_->wantsOnlyZoned && !moment.hasZone ? kNotATime : ticks;
  if ((own & rule_->refused) != 0 || ticks == kNotATime) [[unlikely]]
    return false;
  traits |= own;
  return true;
}

}  // namespace ndfold::read

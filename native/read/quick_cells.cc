// The converter's quick loops.
#include <algorithm>
#include <bit>

#include "read/converter.h"
#include "runtime/cpu.h"

namespace ndfold::read {

// read(at) says whether it has taken the cell.
template <class Read>
void Converter::readLeft(const Read& read) {
  for (Index first = 0; first < std::ssize(block_->cells); first += 64) {
    std::uint64_t left = left_[first / 64];
    for (std::uint64_t bits = left; bits != 0; bits &= bits - 1) {
      const int place = std::countr_zero(bits);
      left ^= std::uint64_t{read(first + place)} << place;
    }
    left_[first / 64] = left;
  }
}

void Converter::remember(Index at) {
  std::uint64_t letters = 0;
  Known* known = placeOfKnown(block_->cells[at], letters);
  if (letters >> 56 < 8) *known = {letters, values_[at]};
}

Cell Converter::unquoted(Cell cell) const {
  const char* text = block_->text;
  const bool isQuoted =
      (text[cell.start] == quote_) & ((text - 1)[cell.end] == quote_) & (cell.end > cell.start + 1);
  const std::uint32_t cut = quoteSize_ & static_cast<std::uint32_t>(isQuoted);
  return {cell.start + cut, cell.end - cut};
}

// With no branch on how many spaces there are, up to 16 at either end.
Cell Converter::unpadded(Cell cell) const {
  const auto spacesFrom = [](const char* at) {
    return sixteen::bitsOf((sixteen::load(at) == ' ') | (sixteen::load(at) == '\t'));
  };
  cell.start =
      lesser<std::uint32_t>(cell.end, cell.start + __builtin_ctz(~spacesFrom(block_->text + cell.start)));
  if ((block_->text - 1)[cell.end] == ' ')
    cell.end -= lesser<std::uint32_t>(cell.end - cell.start,
                                      __builtin_clz(~(spacesFrom(block_->text + cell.end - 16) << 16)));
  return cell;
}

// Without their quotes and padding, once the column has shown some.
const Cell* Converter::tidyCells() {
  const std::span<const Cell> cells = block_->cells;
  const bool arePadded = findings_->hasPadding;
  const bool areQuoted = findings_->hasQuotes;
  if (!arePadded && !areQuoted) return cells.data();
  if (!arePadded)
    std::transform(cells.begin(), cells.end(), tidy_, [this](Cell cell) { return unquoted(cell); });
  else if (!areQuoted)
    std::transform(cells.begin(), cells.end(), tidy_, [this](Cell cell) { return unpadded(cell); });
  else
    std::transform(cells.begin(), cells.end(), tidy_,
                   [this](Cell cell) { return unpadded(unquoted(unpadded(cell))); });
  return tidy_;
}

// Returns whether an integer is one that no double holds.
bool Converter::runKernels(const char* text, const Cell* cells, const NumberStyle& style) {
  const Index count = std::ssize(block_->cells);
  const auto isLong = [&](Index at) { return cells[at].end - cells[at].start > 16; };
  if (!isLong(0) || !isLong(count / 2) || !isLong(count - 1))
    kernels().readShortNumbers(text, cells, count, style, values_, left_);
  return kernels().readLongNumbers(text, cells, count, style, values_, left_);
}

void Converter::readNumbers(const Cell* cells) {
  const Index count = std::ssize(block_->cells);
  const bool isFloat = rule_->conversion == Conversion::kFloat;
  const Dress& dress = findings_->dress;
  const char* text = block_->text;
  const NumberStyle style{isFloat,
                          notation_.mark(),
                          dress.group(),
                          rule_->isGuessed(),
                          dress.places(),
                          rule_->lowest(),
                          static_cast<Index>(lesser<Wide>(rule_->highest(), kHighest<Index>))};
  if (dress.isKnown()) {
    dress.takeOff(text, {cells, block_->cells.size()}, tidy_, signs_);
    cells = tidy_;
  }
  if (dress.hasWideSpaces()) {
    narrowed_.resize(33 * kBlockRows + 2 * kTextPadding);
    dress.narrowSpaces(text, {tidy_, block_->cells.size()}, &narrowed_[kTextPadding]);
    text = &narrowed_[kTextPadding];
  }
  const bool hasInexact = runKernels(text, cells, style);

  const auto leaveWhere = [&](const auto& isLeft) {
    for (Index first = 0; first < count; first += 64) {
      std::uint64_t bits = 0;
      for (Index at = first, end = lesser(count, first + 64); at < end; ++at)
        bits |= static_cast<std::uint64_t>(isLeft(at)) << (at - first);
      left_[first / 64] |= bits;
    }
  };
  const auto numberAt = [isFloat, values = values_](Index at) {
    return isFloat ? bitCast<double>(values[at]) : static_cast<double>(static_cast<Index>(values[at]));
  };
  if (dress.isKnown()) {
    std::uint64_t* values = values_;
    // A long number with a plus may be a telephone's.
    if (rule_->isGuessed())
      leaveWhere([&](Index at) {
        return (signs_[at] == 2) & (numberAt(at) >= 1e6) &&
               (!isFloat || numberAt(at) == __builtin_floor(numberAt(at)));
      });
    if (isFloat) {
      for (Index at = 0; at < count; ++at) values[at] |= std::uint64_t{signs_[at]} << 63;
    } else {
      leaveWhere([&](Index at) {
        const std::uint64_t minus = signs_[at] & 1;
        values[at] = (values[at] ^ -minus) + minus;
        return (minus != 0) & ((values[at] == 0) | (static_cast<Index>(values[at]) < style.lowest));
      });
    }
  }
  if (notation_.listsNumbers()) leaveWhere([&](Index at) { return notation_.mayList(numberAt(at)); });
  if (dialect_.isJson()) {
    findings_->traits |= traitsOfJsonNumbers(hasInexact);
    return;
  }
  for (Index first = 0; first < count; first += 64) {
    if (std::countr_one(left_[first / 64]) < lesser<Index>(64, count - first))
      findings_->traits |=
          trait::kSure | (isFloat ? trait::kReal : trait::kWhole) | (hasInexact ? trait::kLong : 0);
  }
}

// Of those that the kernels have taken. Whether large whole numbers may be floats depends on both of these.
Traits Converter::traitsOfJsonNumbers(bool hasInexact) const {
  const bool isFloat = rule_->conversion == Conversion::kFloat;
  const Traits sought = isFloat ? trait::kReal : hasInexact ? trait::kPrecise : trait::kWhole;
  Traits traits = 0;
  for (Index at = 0; at < std::ssize(block_->cells) && (traits & sought) == 0; ++at) {
    if ((left_[at / 64] >> (at % 64) & 1) != 0) continue;
    traits |= trait::kSure | trait::kWhole | (hasInexact ? trait::kLong : 0) | (findings_->traits & sought);
    const auto real = bitCast<double>(values_[at]);
    if (isFloat ? __builtin_fabs(real) >= 0x1p62 || real != static_cast<double>(static_cast<Index>(real))
                : !mayBePrintedFloat(static_cast<Index>(values_[at])))
      traits |= sought;
  }
  return traits;
}

void Converter::readIsoDates(const Cell* cells) {
  const char* text = block_->text;
  const bool takesDays =
      rule_->unit.length == kDay && (rule_->refused & trait::kDay) == 0 && !rule_->wantsOnlyZoned;
  std::uint64_t* values = values_;
  Traits traits = 0;
  for (Index first = 0, count = std::ssize(block_->cells); first < count; first += 64) {
    std::uint64_t left = 0;
    for (Index at = first, end = lesser(count, first + 64); at < end; ++at) {
      const std::string_view cell = bytesOf(cells[at], text);
      if (Index days = 0; takesDays && cell.size() == 10 && readIsoDay(cell, days)) {
        values[at] = days;
        traits |= trait::kDay | trait::kSure | (isFar(days * kSecondsPerDay) ? trait::kFar : 0);
      } else if (Moment moment; !readIso(cell, moment) || !take(moment, values[at], traits)) {
        left |= std::uint64_t{1} << (at - first);
      }
    }
    left_[first / 64] = left;
  }
  findings_->traits |= traits;
}

// Unix times and Excel's serials.
void Converter::readCounts(const Cell* cells) {
  const bool isExcel = rule_->format == "excel";
  const Index each = nanosecondsOfCount(rule_->format);
  runKernels(block_->text, cells, {isExcel, '.', '\0', false, 0, kLowest<Index> + 1, kHighest<Index>});
  Traits traits = 0;
  for (Index at = 0; at < std::ssize(block_->cells); ++at) {
    std::uint64_t& left = left_[at / 64];
    if ((left >> (at % 64) & 1) != 0) continue;
    Moment moment;
    const auto count = static_cast<Index>(values_[at]);
    const double number = isExcel ? bitCast<double>(count) : static_cast<double>(count);
    const bool isMoment = isExcel ? readSerial(number, moment) : readUnixTime(count, each, moment);
    if (!isMoment || (notation_.listsNumbers() && notation_.mayList(number)) ||
        !take(moment, values_[at], traits))
      left |= std::uint64_t{1} << (at % 64);
  }
  findings_->traits |= traits;
}

void Converter::readQuickly() {
  const Rule& rule = *rule_;
  const char* text = block_->text;
  const Index count = std::ssize(block_->cells);
  for (Index first = 0; first < count; first += 64)
    left_[first / 64] = ~std::uint64_t{0} >> greater<Index>(0, first + 64 - count);
  if (rule.conversion == Conversion::kNoQuantity)
    return readLeft([&](Index at) { return !mayBeQuantity(bytesOf(block_->cells[at], text)); });
  const Cell* cells = tidyCells();
  const auto isListed = [&](std::string_view cell) {
    return !dialect_.missing.empty() && cells_.isListedAsMissing(cell);
  };
  if (rule.conversion == Conversion::kInteger ||
      (rule.conversion == Conversion::kFloat && (rule.refused & trait::kReal) == 0)) {
    readNumbers(cells);
  } else if (rule.conversion == Conversion::kDuration) {
    readLeft([&](Index at) {
      values_[at] = readDuration(bytesOf(cells[at], text), rule.unit);
      return static_cast<Index>(values_[at]) != kNotATime && !isListed(bytesOf(cells[at], text));
    });
  } else if (rule.conversion == Conversion::kDate && isCountFormat(rule.format)) {
    readCounts(cells);
  } else if (rule.conversion == Conversion::kDate) {
    const auto isLikeDate = [](const std::string& word) { return word.size() >= 10 && isDigit(word[0]); };
    if (rule.format.empty() && !findings_->hasOtherDates &&
        std::none_of(dialect_.missing.begin(), dialect_.missing.end(), isLikeDate))
      readIsoDates(cells);
    // In JSON, only the slow reader knows which other forms may be guessed.
    if (dialect_.isJson() && rule.isGuessed()) return readLeft([this](Index at) { return recall(at); });
    Traits traits = 0;
    Index others = 0;
    readLeft([&](Index at) {
      const std::string_view cell = bytesOf(cells[at], text);
      Moment moment;
      const bool isMoment =
          !cell.empty() && (rule.format.empty() ? readMoment(cell, rule.dayFirst, !rule.isGuessed(), moment)
                                                : readMomentAs(cell, rule.format, moment));
      others += isMoment ? 1 : 0;
      return isMoment && !isListed(cell) && take(moment, values_[at], traits);
    });
    findings_->traits |= traits;
    findings_->hasOtherDates = others == count;
  }
  readLeft([this](Index at) { return recall(at); });
}

}  // namespace ndfold::read

#include "read/converter.h"

#include <algorithm>

#include "read/quick_numbers.h"

namespace ndfold::read {
namespace {

constexpr std::uint64_t firstBytes(Index count) {
  return count == 0 ? 0 : ~std::uint64_t{0} >> (64 - 8 * count);
}

std::optional<bool> truthOf(std::string_view text, bool takesAnswers) {
  if (isWord(text, "true") ||
      (takesAnswers && (isWord(text, "yes") || isWord(text, "y") || isWord(text, "t"))))
    return true;
  if (isWord(text, "false") ||
      (takesAnswers && (isWord(text, "no") || isWord(text, "n") || isWord(text, "f"))))
    return false;
  return {};
}

// With no branch on how many there are, up to 16.
NDFOLD_INLINE void passSpaces(const char*& first, const char*& end) {
  first += __builtin_ctz(~sixteen::bitsOf(sixteen::load(first) == ' '));
  end -= __builtin_clz(~(sixteen::bitsOf(sixteen::load(end - 16) == ' ') << 16));
}

}  // namespace

void Findings::note(Fault own, Index ownRow, Index ownColumn) {
  if (ownRow > row || (ownRow == row && ownColumn > column)) return;
  fault = own;
  row = ownRow;
  column = ownColumn;
}

void Converter::convert(const Rule& rule, const Block& block, std::uint64_t* values, Findings& findings) {
  if (rule_ != &rule) {
    const Index bits = 8 * itemSize(rule.dtype);
    lowest_ = isUnsigned(rule.dtype) ? 0 : -(Wide{1} << (bits - 1));
    highest_ = lowest_ + (Wide{1} << bits) - 1;
    std::fill(std::begin(known_), std::end(known_), Known{});
    // Neither mark may stand between groups before the decimal one is known.
    dress_ = {.group = notation_.mark() == '\0' ? '\'' : otherMark(notation_.mark())};
  }
  rule_ = &rule;
  block_ = &block;
  values_ = values;
  findings_ = &findings;
  isDressed_ = false;
  dressesTried_ = 0;
  for (Index at = readQuickly(0); at < std::ssize(block.cells) && readSlowly(at);) at = readQuickly(at + 1);
}

std::string_view Converter::unquoted(Cell cell) const {
  const char* text = block_->text;
  const bool isQuoted =
      (text[cell.start] == quote_) & ((text - 1)[cell.end] == quote_) & (cell.end > cell.start + 1);
  const Index cut = isQuoted ? quoteSize_ : 0;
  return {text + cell.start + cut, static_cast<std::size_t>(cell.end - cell.start - 2 * cut)};
}

Converter::Known* Converter::placeOfKnown(std::string_view cell, std::uint64_t& letters) {
  if (cell.size() > 7) return nullptr;
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the text is padded
  letters = (sixteen::load<std::uint64_t>(cell.data()) & ((std::uint64_t{1} << (8 * cell.size())) - 1)) |
            cell.size() << 56;
  return &known_[(letters * 0x9E3779B97F4A7C15) >> 60];
}

bool Converter::recall(Cell cell, std::uint64_t& value) {
  std::uint64_t letters = 0;
  const Known* known = placeOfKnown(cell.in(block_->text), letters);
  if (known == nullptr || known->letters != letters) return false;
  value = known->value;
  return true;
}

template <bool IsFloat, bool IsDressed>
Index Converter::readNumbers(Index from) {
  const std::span<const Cell> cells = block_->cells;
  std::uint64_t* values = values_;
  const Dress dress = dress_;
  const bool isGuessed = rule_->isGuessed();
  const bool takesAmounts = rule_->takesAmounts;
  const bool hasListed = notation_.listsNumbers();
  const char mark = notation_.mark();
  const Index mostPlaces = mark == '\0' ? 0 : 15;
  const sixteen::Bytes marks = sixteen::repeated(mark == '\0' ? '.' : mark);
  const sixteen::Bytes groups = sixteen::repeated(dress.group);
  const auto lowest = static_cast<Index>(lowest_);
  const auto highest = static_cast<Index>(lesser<Wide>(highest_, kHighest<Index>));
  Traits traits = 0;
  Index at = from;
  for (; at < std::ssize(cells); ++at) {
    const std::string_view text = unquoted(cells[at]);
    const char* first = text.data();
    const char* end = first + text.size();
    Index minus = 0;
    Index morePlaces = 0;
    bool isPlain = true;
    if constexpr (IsDressed) {
      passSpaces(first, end);
      const Index bracket = takesAmounts & (*first == '(') & (end[-1] == ')') ? 1 : 0;
      first += bracket;
      end -= bracket;
      const Index early = *first == '-' ? 1 : 0;
      const Index plus = *first == '+' ? 1 : 0;
      first += early + plus;
      first +=
          (sixteen::load<std::uint64_t>(first) & dress.prefixMask) == dress.prefix ? dress.prefixSize : 0;
      const bool hasSuffix = (sixteen::load<std::uint64_t>(end - 8) & dress.suffixMask) == dress.suffix;
      end -= hasSuffix ? dress.suffixSize : 0;
      morePlaces = hasSuffix ? dress.suffixPlaces : 0;
      const Index late = takesAmounts & (end[-1] == '-') ? 1 : 0;
      end -= late;
      minus = bracket + early + late + (*first == '-' ? 1 : 0);
      // A long number with a plus may be a telephone's.
      isPlain = (minus + plus <= 1) & !(isGuessed & (plus != 0) & (end - first > 6) & !IsFloat);
      if (IsFloat && isGuessed && plus != 0 && end - first > 6)
        isPlain = isPlain && std::find(first, end, mark) != end;
      first += *first == '-' ? 1 : 0;
    } else {
      minus = *first == '-' ? 1 : 0;
      first += minus;
    }
    isPlain &= !(isGuessed & (*first == '0') & (isDigit(first[1]) | (!IsFloat & (minus != 0))));

    ShortNumber number{};
    if constexpr (IsFloat) {
      double size = 0;
      if (readShort<true, IsDressed>(first, end, marks, groups, number) & (number.places <= mostPlaces))
          [[likely]]
        size = static_cast<double>(number.digits) / kPowersOfTen[number.places + morePlaces];
      else
        isPlain = isPlain && end > first && mark != '\0' && morePlaces == 0 &&
                  readLongFloat(first, end, mark, size);
      values[at] = bitCast<std::uint64_t>(size) | static_cast<std::uint64_t>(minus) << 63;
      if (hasListed) isPlain = isPlain && !notation_.mayList(bitCast<double>(values[at]));
    } else {
      if (!readShort<false, IsDressed>(first, end, marks, groups, number)) [[unlikely]] {
        isPlain = isPlain && readLongInteger(first, end, number.digits);
        const int bits = 64 - std::countl_zero(std::uint64_t(number.digits)) -
                         std::countr_zero(std::uint64_t(number.digits));
        traits |= isPlain && bits > 53 ? trait::kLong : 0;
      }
      const auto value =
          static_cast<Index>(minus != 0 ? -std::uint64_t(number.digits) : std::uint64_t(number.digits));
      values[at] = value;
      isPlain &= (value >= lowest) & (value <= highest);
      if (hasListed) isPlain = isPlain && !notation_.mayList(static_cast<double>(value));
    }
    if (isPlain) [[likely]]
      traits |= trait::kSure | (IsFloat ? trait::kReal : trait::kWhole);
    else if (!recall(cells[at], values[at])) break;
  }
  findings_->traits |= traits;
  return at;
}

Index Converter::readDates(Index from) {
  const Rule& rule = *rule_;
  const std::span<const Cell> cells = block_->cells;
  const bool mayBeListed = !dialect_.missing.empty();
  Traits traits = 0;
  Index at = from;
  for (; at < std::ssize(cells); ++at) {
    std::string_view text = unquoted(cells[at]);
    text.remove_prefix(text.starts_with(' ') ? 1 : 0);
    std::optional<Moment> moment(std::in_place);
    const Index size = std::ssize(text);
    // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the text is padded
    const Index done = rule.format.empty() ? readIsoStart(text.data(), size, moment->seconds) : 0;
    if (done == size && done > 0) [[likely]]
      moment->precision = done == 10 ? kDay : kSecond;
    else if (recall(cells[at], values_[at])) continue;
    else if (!rule.format.empty()) moment = readMomentAs(text, rule.format);
    else if (done == 19 && text[19] != ' ' && text[19] != ',') moment = readIsoEnd(text, moment->seconds);
    else moment = readMoment(text, rule.dayFirst, !rule.isGuessed());
    if (!moment || (mayBeListed && cells_.isListedAsMissing(text)) || rule.wantsOnlyZoned) break;
    const Traits own = traitsOf(*moment, rule.dayFirst);
    const Index ticks = moment->ticksOf(rule.unit);
    if ((own & rule.refused) != 0 || ticks == kNotATime) break;
    traits |= own;
    values_[at] = ticks;
  }
  findings_->traits |= traits;
  return at;
}

// Returns the first cell that it leaves.
Index Converter::readQuickly(Index from) {
  const Conversion conversion = rule_->conversion;
  if (conversion == Conversion::kDate) return readDates(from);
  if (conversion == Conversion::kInteger)
    return isDressed_ ? readNumbers<false, true>(from) : readNumbers<false, false>(from);
  if (conversion == Conversion::kFloat && (rule_->refused & trait::kReal) == 0)
    return isDressed_ ? readNumbers<true, true>(from) : readNumbers<true, false>(from);
  const std::span<const Cell> cells = block_->cells;
  while (from < std::ssize(cells) &&
         (conversion == Conversion::kNoQuantity ? !mayBeQuantity(cells[from].in(block_->text))
                                                : recall(cells[from], values_[from])))
    ++from;
  return from;
}

// Returns whether to go on.
bool Converter::readSlowly(Index at) {
  const std::string_view cell = block_->cells[at].in(block_->text);
  const Fault fault = readCell(cell, values_[at]);
  Findings& findings = *findings_;
  if (fault == Fault::kNone) {
    std::uint64_t letters = 0;
    if (Known* known = placeOfKnown(cell, letters)) *known = {letters, values_[at]};
    return true;
  }
  findings.note(fault, block_->firstRow + at, block_->column);
  // A few more cells save a round of finding the type, and any may show the mark.
  const bool isText = rule_->isGuessed() && (findings.traits & (trait::kWord | trait::kLossy)) != 0;
  const bool showsMark = (findings.traits & (trait::kDotFraction | trait::kCommaFraction)) != 0;
  const bool goesOn = fault == Fault::kMarkUnknown ? !showsMark || ++findings.faults < 16
                                                   : fault == Fault::kOtherType && ++findings.faults < 16;
  findings.isOver = findings.isOver || isText || !goesOn;
  return goesOn && !isText;
}

Fault Converter::readCell(std::string_view cell, std::uint64_t& value) {
  const Rule& rule = *rule_;
  const std::string_view content = cells_.content(cell);
  const std::string_view text = cells_.bare(content);
  if (rule.conversion == Conversion::kBlank) return text.empty() ? Fault::kNone : Fault::kNotBlank;
  if (rule.conversion == Conversion::kNoQuantity) return isQuantity(text) ? Fault::kNotBlank : Fault::kNone;
  if (rule.isGuessed()) {
    const Traits traits = traitsOf(text, cells_, notation_);
    findings_->traits |= traits;
    if ((traits & trait::kAboutMark) != 0 && (traits & trait::kWord) == 0 &&
        rule.conversion != Conversion::kSurvey)
      return Fault::kMarkUnknown;
    if ((traits & rule.refused) != 0) return Fault::kOtherType;
    if (rule.conversion == Conversion::kSurvey) return Fault::kNone;
  }
  const bool isTime = rule.conversion == Conversion::kDate || rule.conversion == Conversion::kDuration;
  if (cells_.isMissing(text) || (isTime && isWord(text, "nat"))) return fill(value);
  if (rule.conversion == Conversion::kDate) return readDate(text, value);
  if (rule.conversion == Conversion::kDuration) {
    value = readDuration(text, rule.unit);
    return static_cast<Index>(value) == kNotATime ? Fault::kNotDuration : Fault::kNone;
  }
  if (const auto truth = truthOf(text, rule.conversion == Conversion::kBool)) {
    value = rule.conversion == Conversion::kFloat ? bitCast<std::uint64_t>(*truth ? 1.0 : 0.0)
                                                  : std::uint64_t{*truth};
    return Fault::kNone;
  }
  const Amount amount = rule.takesAmounts ? undressed(text) : Amount{text};
  auto number = notation_.parse(amount.number);
  if (!number) {
    if (notation_.mark() != '\0' || !isNumber(amount.number)) return Fault::kNotNumber;
    findings_->traits |= traitsOf(amount.number, cells_, notation_) & trait::kAboutMark;
    return Fault::kMarkUnknown;
  }
  number->isNegative = number->isNegative || amount.isNegative;
  number->exponent -= amount.isPercent ? 2 : 0;
  if (notation_.lists(*number, rule.conversion == Conversion::kInteger)) return fill(value);
  const Fault fault = store(*number, value);
  if (fault == Fault::kNone && !number->isInfinite) learnDress(content, *number);
  return fault;
}

Fault Converter::fill(std::uint64_t& value) {
  value = rule_->filler;
  return rule_->canFill ? Fault::kNone : Fault::kMissing;
}

Fault Converter::store(const Number& number, std::uint64_t& value) const {
  if (rule_->conversion != Conversion::kInteger) {
    const double real = number.toDouble();
    value = rule_->conversion == Conversion::kBool ? std::uint64_t{real != 0} : bitCast<std::uint64_t>(real);
    return Fault::kNone;
  }
  Wide whole = 0;
  const Fault fault = number.toInteger(whole);
  value = static_cast<std::uint64_t>(whole);
  return fault == Fault::kNone && (whole < lowest_ || whole > highest_) ? Fault::kTooLarge : fault;
}

Fault Converter::readDate(std::string_view text, std::uint64_t& value) {
  const Rule& rule = *rule_;
  if (const auto number = notation_.parse(text); number && notation_.lists(*number, true)) return fill(value);
  const auto moment = rule.format.empty() ? readMoment(text, rule.dayFirst, !rule.isGuessed())
                                          : readMomentAs(text, rule.format);
  if (!moment) {
    const auto other = rule.format.empty() ? readMoment(text, !rule.dayFirst, false) : std::nullopt;
    if (other) findings_->traits |= traitsOf(*other, !rule.dayFirst);
    return other ? Fault::kOtherOrder : Fault::kNotDate;
  }
  findings_->traits |= traitsOf(*moment, rule.dayFirst);
  const Index ticks = moment->ticksOf(rule.unit);
  value = rule.wantsOnlyZoned && !moment->hasZone ? kNotATime : ticks;
  return ticks == kNotATime ? Fault::kTooLarge : Fault::kNone;
}

// The next cells are likely to be dressed as this one is. A dress is used only if it leaves a 1 what it is.
void Converter::learnDress(std::string_view content, const Number& number) {
  const bool isTrusted = !rule_->isGuessed() || (findings_->traits & trait::kSure) != 0;
  const std::size_t first = content.find_first_of("0123456789");
  if (!isTrusted || first == std::string_view::npos || ++dressesTried_ > 8) return;
  std::string_view prefix = content.substr(0, first);
  std::string_view suffix = content.substr(content.find_last_of("0123456789") + 1);
  if (prefix.empty() && suffix.empty() && number.groupedBy == '\0') return;
  isDressed_ = true;
  if (number.groupedBy != '\0') dress_.group = number.groupedBy;
  prefix.remove_prefix(lesser(prefix.size(), prefix.find_first_not_of(" (+-")));
  if (prefix.ends_with('-')) prefix.remove_suffix(1);
  suffix = suffix.substr(0, suffix.find_last_not_of(" )") + 1);
  if (suffix.starts_with('-')) suffix.remove_prefix(1);
  if (!rule_->takesAmounts || prefix.size() > 8 || suffix.size() > 8 || prefix.size() + suffix.size() == 0)
    return;

  const auto leavesOne = [&](std::string_view before, std::string_view after, bool mayBePercent) {
    const std::string dressed = std::string(before).append("1").append(after);
    const Amount amount = undressed(cells_.bare(dressed));
    dress_.suffixPlaces = amount.isPercent ? 2 : 0;
    return amount.number == "1" && !amount.isNegative && (mayBePercent || !amount.isPercent) &&
           dressed.find_first_of("+\"'") == std::string::npos;
  };
  const bool isSound =
      leavesOne(prefix, "", false) && leavesOne("", suffix, true) && leavesOne(prefix, suffix, true);
  dress_.prefixSize = isSound ? std::ssize(prefix) : 0;
  dress_.suffixSize = isSound ? std::ssize(suffix) : 0;
  if (!isSound) dress_.suffixPlaces = 0;
  dress_.prefix = dress_.suffix = 0;
  std::copy_n(prefix.begin(), dress_.prefixSize, reinterpret_cast<char*>(&dress_.prefix));
  std::copy_n(suffix.begin(), dress_.suffixSize,
              reinterpret_cast<char*>(&dress_.suffix) + 8 - dress_.suffixSize);
  dress_.prefixMask = firstBytes(dress_.prefixSize);
  dress_.suffixMask = ~firstBytes(8 - dress_.suffixSize);
}

}  // namespace ndfold::read

#include "read/converter.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace ndfold::read {
namespace {

std::optional<bool> truthOf(std::string_view text, bool takesAnswers) {
  if (isWord(text, "true") ||
      (takesAnswers && (isWord(text, "yes") || isWord(text, "y") || isWord(text, "t"))))
    return true;
  if (isWord(text, "false") ||
      (takesAnswers && (isWord(text, "no") || isWord(text, "n") || isWord(text, "f"))))
    return false;
  return {};
}

}  // namespace

void Findings::note(Fault own, Index ownRow, Index ownColumn) {
  if (ownRow > row || (ownRow == row && ownColumn > column)) return;
  fault = own;
  row = ownRow;
  column = ownColumn;
}

bool Converter::checkKinds(const Rule& rule, const Block& block, Findings& findings) {
  const auto kindOf = [text = block.text](Cell cell) {
    return json::kindOf(text[cell.start]) & (cell.end > cell.start ? json::kAnyKind : 0);
  };
  int seen = 0;
  for (const Cell cell : block.cells) seen |= kindOf(cell);
  for (Index at = 0; (seen & ~rule.kinds) != 0 && at < std::ssize(block.cells); ++at) {
    const Cell cell = block.cells[at];
    if ((kindOf(cell) & ~rule.kinds) == 0 ||
        cells_.isListedAsMissing(trimmed(cells_.content(bytesOf(cell, block.text)))))
      continue;
    findings.stopAt(Fault::kOtherKind, block.firstRow + at, block.column);
    return false;
  }
  return true;
}

void Converter::convert(const Rule& rule, const Block& block, std::uint64_t* values, Findings& findings) {
  if (rule_ != &rule) std::fill(std::begin(known_), std::end(known_), Known{});
  rule_ = &rule;
  block_ = &block;
  values_ = values;
  findings_ = &findings;
  lessons_ = 0;
  readQuickly();
  for (Index first = 0; first < std::ssize(block.cells); first += 64) {
    for (std::uint64_t bits = left_[first / 64]; bits != 0; bits &= bits - 1) {
      const Index at = first + std::countr_zero(bits);
      if (recall(at)) continue;
      if (!readSlowly(at)) return;
      // The quick loops may now take many more.
      if (!std::exchange(hasLearnt_, false) || findings.fault != Fault::kNone) continue;
      readQuickly();
      first = -64;
      break;
    }
  }
}

// Returns whether to go on.
bool Converter::readSlowly(Index at) {
  const std::string_view cell = bytesOf(block_->cells[at], block_->text);
  const Fault fault = readCell(cell, values_[at]);
  Findings& findings = *findings_;
  if (fault == Fault::kNone) {
    remember(at);
    const auto learn = [this](bool& habit, bool isShown) {
      hasLearnt_ = hasLearnt_ || (isShown && !habit);
      habit = habit || isShown;
    };
    learn(findings.hasPadding, cell.starts_with(' ') || cell.starts_with('\t') || cell.ends_with(' ') ||
                                   (cell.size() > 2 && cells_.wasQuoted() && cell[1] == ' '));
    learn(findings.hasQuotes, cells_.wasQuoted());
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
    const Traits traits =
        dialect_.isJson() ? traitsOfJson(content, cells_, notation_) : traitsOf(text, cells_, notation_);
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
  return readNumber(content, text, value);
}

Fault Converter::readNumber(std::string_view content, std::string_view text, std::uint64_t& value) {
  const Rule& rule = *rule_;
  const bool isInteger = rule.conversion == Conversion::kInteger;
  const Amount amount = rule.takesAmounts ? undressed(text) : Amount{text};
  auto number = notation_.parse(amount.number);
  if (!number) {
    if (notation_.mark() != '\0' || !isNumber(amount.number)) return Fault::kNotNumber;
    findings_->traits |= traitsOf(amount.number, cells_, notation_) & trait::kAboutMark;
    return Fault::kMarkUnknown;
  }
  number->isNegative = number->isNegative || amount.isNegative;
  number->exponent -= amount.isPercent ? 2 : 0;
  if (notation_.lists(*number, isInteger)) return fill(value);
  if (isInteger) {
    Wide whole = 0;
    const Fault fault = number->toInteger(whole);
    if (fault != Fault::kNone) return fault;
    if (whole < rule.lowest() || whole > rule.highest()) return Fault::kTooLarge;
    value = static_cast<std::uint64_t>(whole);
  } else {
    const double real = number->toDouble();
    value = rule.conversion == Conversion::kBool ? std::uint64_t{real != 0} : bitCast<std::uint64_t>(real);
  }
  // Until a column that is being guessed has had a sure number, each one's traits matter.
  if (rule.conversion != Conversion::kBool &&
      (!rule.isGuessed() || (findings_->traits & trait::kSure) != 0) && lessons_++ < 8) {
    Dress& dress = findings_->dress;
    hasLearnt_ = isInteger && number->hasMark && dress.learnZeros(trimmed(content), notation_.mark());
    hasLearnt_ = dress.learn(content, *number, rule.takesAmounts, cells_) || hasLearnt_;
  }
  return Fault::kNone;
}

Fault Converter::fill(std::uint64_t& value) const {
  value = rule_->filler;
  return rule_->canFill ? Fault::kNone : Fault::kMissing;
}

Fault Converter::readDate(std::string_view text, std::uint64_t& value) {
  const Rule& rule = *rule_;
  if (const auto number = notation_.parse(text); number && notation_.lists(*number, true)) return fill(value);
  Moment moment;
  if (rule.format.empty() ? readMoment(text, rule.dayFirst, !rule.isGuessed(), moment)
                          : readMomentAs(text, rule.format, moment))
    return take(moment, value, findings_->traits) ? Fault::kNone : Fault::kTooLarge;
  Moment other;
  if (!rule.format.empty() || !readMoment(text, !rule.dayFirst, false, other)) return Fault::kNotDate;
  findings_->traits |= traitsOf(other, !rule.dayFirst);
  return Fault::kOtherOrder;
}

}  // namespace ndfold::read

#include "read/traits.h"

#include <algorithm>

namespace ndfold::read {
namespace {

bool hasMarks(std::string_view text) {
  return std::any_of(text.begin(), text.end(), [](char letter) { return letter == '.' || letter == ','; });
}

// Four groups that are each a byte.
bool isAddress(const Number& number) {
  std::string_view rest = number.whole;
  if (number.groupedBy != '.' || number.hasMark || (rest.size() + 3) / 4 != 4) return false;
  for (; rest.size() >= 3; rest.remove_suffix(lesser<std::size_t>(4, rest.size()))) {
    if (rest.substr(rest.size() - 3) > "255") return false;
  }
  return true;
}

// What a text shows of the decimal mark.
Traits evidenceIn(std::string_view text) {
  if (!hasMarks(text)) return 0;
  const auto dot = parseNumber(text, '.');
  const auto comma = parseNumber(text, ',');
  if (dot && comma) return dot->hasMark ? trait::kDotEither : trait::kCommaEither;
  if (dot) return dot->hasMark ? trait::kDotFraction : trait::kDotGroups;
  if (!comma || isAddress(*comma)) return 0;
  return comma->hasMark ? trait::kCommaFraction : trait::kCommaGroups;
}

Traits traitsOf(const Number& number) {
  const bool hasLeadingZero = number.whole.size() > 1 && number.whole[0] == '0';
  const Traits lossy = hasLeadingZero ? trait::kLossy : 0;
  if (number.hasMark || number.hasExponent || number.isInfinite) {
    // A code such as 12E999 is no number.
    const bool isExtreme =
        magnitude(number.exponent) + std::ssize(number.whole) + std::ssize(number.fraction) > 300;
    const double size = isExtreme ? __builtin_fabs(number.toDouble()) : 1;
    const auto isZero = [](std::string_view digits) {
      return digits.find_first_not_of('0') == std::string_view::npos;
    };
    const bool isLost =
        size == kHighest<double> || (size == 0 && !(isZero(number.whole) && isZero(number.fraction)));
    return trait::kReal | trait::kSure | (isLost ? trait::kLossy : lossy);
  }
  Wide value = 0;
  number.floor(value);
  if (value == 0 && number.isNegative) return trait::kReal | trait::kSure | lossy;
  // Dialling codes and telephone numbers have a plus, or groups of three.
  const bool isTelephone = number.hasPlus && value >= 1000000;
  const bool mayBeCode =
      number.hasPlus || isAddress(number) || (number.groupedBy == ' ' && number.whole.size() == 11);
  if (isTelephone || value != static_cast<Index>(value)) return trait::kWhole | trait::kLossy;
  return trait::kWhole | lossy | (mayBeCode ? 0 : trait::kSure) |
         (static_cast<Wide>(static_cast<double>(value)) == value ? 0 : trait::kLong);
}

// Not so a name such as 7d_avg or 30day. An id in hexadecimal is no name.
bool startsLikeNumber(std::string_view text) {
  const std::size_t at = text.find_first_not_of(" (<>~+-.,$");
  if (at == std::string_view::npos || !isDigit(text[at])) return startsSpreadsheetError(text);
  const auto isLetter = [](char letter) { return isCapital(static_cast<char>(letter & ~32)); };
  const std::string_view rest = text.substr(lesser(text.size(), text.find_first_not_of("0123456789", at)));
  const std::string_view word =
      rest.substr(0, std::find_if_not(rest.begin(), rest.end(), isLetter) - rest.begin());
  const bool isName =
      (word.size() > 2 && word.find_first_not_of("abcdefABCDEFx") != std::string_view::npos) ||
      rest.substr(word.size()).starts_with('_');
  return !isName;
}

}  // namespace

Notation::Notation(const Dialect& dialect, char mark) : mark_(mark) {
  CellReader cells(dialect);
  for (const std::string& word : dialect.missing) {
    const std::string_view text = cells.bare(word);
    const char likely = mark == '\0' ? '.' : mark;
    auto number = parseNumber(text, likely);
    if (!number) number = parseNumber(text, otherMark(likely));
    if (number) number->floor(listed_.emplace_back(Listed{number->toDouble(), 0}).whole);
  }
}

bool Notation::lists(const Number& number, bool asInteger) const {
  if (listed_.empty()) return false;
  const double value = number.toDouble();
  Wide whole = 0;
  number.floor(whole);
  return std::any_of(listed_.begin(), listed_.end(), [&](const Listed& each) {
    return each.value == value && (!asInteger || each.whole == whole);
  });
}

std::optional<Number> Notation::parse(std::string_view text) const {
  if (mark_ != '\0') return parseNumber(text, mark_);
  return hasMarks(text) ? std::nullopt : parseNumber(text, '.');
}

bool mayBePrintedFloat(Wide whole) {
  Wide step = 1;
  while (whole != 0 && whole % (10 * step) == 0) step *= 10;
  const Wide error = 2 * (static_cast<Wide>(static_cast<double>(whole)) - whole);
  return error <= step && -error <= step;
}

Traits traitsOfJson(std::string_view content, const CellReader& cells, const Notation& notation) {
  if (content.empty() && !cells.wasQuoted()) return trait::kBlank;
  if (cells.isListedAsMissing(trimmed(content))) return trait::kMissing;
  if (cells.wasQuoted()) {
    Moment moment;
    const bool isDate = content.size() >= 10 && content[4] == '-' && content[7] == '-' &&
                        isDigit(content[0]) && readMoment(content, false, false, moment);
    return isDate ? traitsOf(moment, false) | trait::kSure : trait::kWord;
  }
  const auto number = notation.parse(content);
  if (!number) return trait::kBool | trait::kSure;
  if (notation.lists(*number, true)) return trait::kMissing;
  Wide whole = 0;
  number->floor(whole);
  if (number->hasMark || number->hasExponent || (whole == 0 && number->isNegative))
    return trait::kReal | trait::kSure;
  const bool isFar = whole != static_cast<Index>(whole);
  const bool isPrecise = number->whole.size() > 30 || !mayBePrintedFloat(whole);
  return trait::kWhole | trait::kSure | (isFar ? trait::kFar : 0) | (isPrecise ? trait::kPrecise : 0) |
         (isFar || static_cast<Wide>(static_cast<double>(whole)) != whole ? trait::kLong : 0);
}

Traits traitsOf(std::string_view text, const CellReader& cells, const Notation& notation) {
  if (text.empty()) return trait::kBlank;
  if (cells.isMissing(text)) return trait::kMissing;
  if (const auto number = notation.parse(text))
    return notation.lists(*number, true) ? trait::kMissing : traitsOf(*number);
  if (isWord(text, "true") || isWord(text, "false")) return trait::kBool | trait::kSure;
  if (isWord(text, "nat")) return trait::kNotATime | trait::kSure;
  const Traits evidence = evidenceIn(text);
  if (evidence != 0 && notation.mark() == '\0') {
    const auto number =
        parseNumber(text, (evidence & (trait::kCommaFraction | trait::kCommaGroups)) != 0 ? ',' : '.');
    return number && notation.lists(*number, false) ? trait::kMissing | evidence : evidence;
  }
  if (std::none_of(text.begin(), text.end(), isDigit))
    return trait::kWord | (startsSpreadsheetError(text) ? trait::kNumberLike : 0);
  for (const bool dayFirst : {false, true}) {
    if (Moment moment; readMoment(text, dayFirst, false, moment)) return traitsOf(moment, dayFirst);
  }
  return trait::kWord | evidenceIn(undressed(text).number) |
         (startsLikeNumber(text) ? trait::kNumberLike : 0) | (isQuantity(text) ? trait::kQuantity : 0);
}

}  // namespace ndfold::read

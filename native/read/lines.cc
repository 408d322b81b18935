#include "read/lines.h"

#include <algorithm>

namespace ndfold::read {
namespace {

bool isPlainWord(Traits traits) { return (traits & (trait::kWord | trait::kNumberLike)) == trait::kWord; }

bool startsWithNumberedTag(std::string_view cell) { return cell.size() > 1 && isDigit(cell[1]); }

// What a spreadsheet shows for an error in any language, such as #NV or #WERT!.
bool isErrorCode(std::string_view cell) {
  return cell.size() > 2 && cell.size() < 16 && cell[0] == '#' &&
         std::none_of(
             cell.begin(), cell.end(),
             [](char letter) { return letter == ' ' || (letter >= 'a' && letter <= 'z'); });
}

}  // namespace

LineKind LineJudge::kindOf(const Line& line, bool endsInComment) {
  if (isBlankFrom(line, 0)) {
    if (endsInComment) return LineKind::kComment;
    const bool mayBeRow =
        line.width >= greater<Index>(1, shape_.leastWidth) && (line.width > 1 || shape_.width == 1);
    return mayBeRow && shape_.keepsBlankRows ? LineKind::kRow : LineKind::kBlank;
  }
  const Hash hash = scanner_.hashAt(line.start);
  return hash == Hash::kNone ? LineKind::kRow : kindOfHashLine(line, hash);
}

bool LineJudge::isBlankFrom(const Line& line, Index column) const {
  while (column < line.width && trimmedStart(bytesOf(scanner_.cellOf(line, column), text_)).empty()) ++column;
  return column >= line.width;
}

Traits LineJudge::traitsAt(const Line& line, Index column) {
  return traitsOf(cells_.bare(cells_.content(bytesOf(scanner_.cellOf(line, column), text_))), cells_,
                  notation_);
}

// `#12,3.5` and `#12,` are rows of any table, if perhaps wrong ones.
bool LineJudge::isSurelyRow(const Line& line, std::string_view first) {
  bool hasWords = false;
  for (Index column = 1; column < line.width; ++column) {
    if (isErrorCode(first) && isErrorCode(bytesOf(scanner_.cellOf(line, column), text_))) return true;
    const Traits traits = traitsAt(line, column);
    if (isNumeric(traits)) return true;
    hasWords = hasWords || isPlainWord(traits);
  }
  return line.width > 1 && !hasWords && startsWithNumberedTag(first);
}

// It is a comment only if it could not be a row.
LineKind LineJudge::kindOfHashLine(const Line& line, Hash hash) {
  const bool isJoined = hash == Hash::kJoined;
  const bool isWhole = shape_.width > 1 && line.width > 1 && fits(line);
  const std::string_view first = trimmed(bytesOf(scanner_.cellOf(line, 0), text_));
  if (isJoined && !dialect_.isSpaced() &&
      ((isWhole && (shape_.startsWithLabel || isErrorCode(first))) || isSurelyRow(line, first)))
    return LineKind::kRow;
  // A lone column of text may hold tags.
  if (shape_.width == 1 && shape_.mayEndInText && !shape_.holdsNumbers(0))
    return isJoined ? LineKind::kRow : LineKind::kRowOrComment;
  if (!isWhole) return LineKind::kComment;
  for (Index column = 1; column < line.width; ++column) {
    if (shape_.holdsNumbers(column) && isPlainWord(traitsAt(line, column))) return LineKind::kComment;
  }
  if (dialect_.isSpaced())
    return isJoined && shape_.startsWithLabel && first != "#" ? LineKind::kRowOrComment : LineKind::kComment;
  if (isJoined) return startsWithNumberedTag(first) ? LineKind::kRow : LineKind::kComment;
  // A spreadsheet shows ### for a number that is too wide for its cell.
  const bool isTooWide =
      first.size() > 2 && first.find_first_not_of('#') == std::string_view::npos && !isBlankFrom(line, 1);
  return shape_.startsWithLabel || isTooWide ? LineKind::kRowOrComment : LineKind::kComment;
}

}  // namespace ndfold::read

#include "read/cell.h"

#include <algorithm>

#include "read/json/tokens.h"

namespace ndfold::read {
namespace {

// No value is this long.
constexpr std::size_t kLongestValue = std::size_t{64} << 10;

bool isAscii(std::string_view text) {
  int bits = 0;
  for (const char letter : text) bits |= letter;
  return (bits & 0x80) == 0;
}

bool isWhite(char32_t point) {
  if (point < 0x80) return point == ' ' || (point >= 9 && point <= 13);
  return point == 0xA0 || point == 0x1680 || (point >= 0x2000 && point <= 0x200A) || point == 0x2028 ||
         point == 0x2029 || point == 0x202F || point == 0x205F || point == 0x3000 || point == 0xFEFF;
}

bool isCurrency(char32_t point) {
  constexpr std::u32string_view kScattered =
      U"\u058F\u060B\u07FE\u07FF\u09F2\u09F3\u09FB\u0AF1\u0BF9\u0E3F\u17DB\uA838\uFDFC\uFE69\uFF04\uFFE0"
      U"\uFFE1\uFFE5\uFFE6";
  return (point >= 0xA2 && point <= 0xA5) || (point >= 0x20A0 && point <= 0x20C0) ||
         (point >= kScattered[0] && kScattered.find(point) != std::u32string_view::npos);
}

// 0 if it has none.
char asciiFormOf(char32_t point) {
  if (isWhite(point)) return ' ';
  if (point >= 0xFF0B && point <= 0xFF19) return static_cast<char>(point - 0xFEE0);
  if (point == 0x2212) return '-';
  if (point == 0x2019) return '\'';
  if (point == 0xB1 || point == 0x2248 || point == 0x2264 || point == 0x2265) return '~';
  return isCurrency(point) ? '$' : '\0';
}

}  // namespace

bool isWord(std::string_view text, std::string_view word) {
  return text.size() == word.size() &&
         std::equal(word.begin(), word.end(), text.begin(), [](char a, char b) { return a == lowered(b); });
}

Letter firstLetter(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const int size = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || size > std::ssize(text)) return {};
  char32_t point = lead & (0x7FU >> size);
  for (int i = 1; i < size; ++i) {
    if ((text[i] & 0xC0) != 0x80) return {};
    point = (point << 6) | (text[i] & 0x3F);
  }
  constexpr char32_t kLeast[] = {0x80, 0x800, 0x10000};
  if (point < kLeast[size - 2] || point > 0x10FFFF || (point >> 11) == 0x1B) return {};
  return {point, size};
}

bool isUtf8(std::string_view text) {
  if (isAscii(text)) return true;
  for (int size = 0; !text.empty(); text.remove_prefix(size)) {
    size = firstLetter(text).size;
    if (size == 0) return false;
  }
  return true;
}

void appendLetter(std::string& text, char32_t point) {
  const int more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>((more == 0 ? 0 : 0xF80 >> more) | point >> (6 * more)));
  for (int i = more - 1; i >= 0; --i) text.push_back(static_cast<char>(0x80 | ((point >> (6 * i)) & 63)));
}

std::string_view trimmedStart(std::string_view text) {
  while (!text.empty()) {
    const Letter letter = firstLetter(text);
    if (!isWhite(letter.point)) break;
    text.remove_prefix(letter.size);
  }
  return text;
}

std::string_view trimmed(std::string_view text) {
  text = trimmedStart(text);
  while (!text.empty()) {
    std::size_t last = text.size() - 1;
    while (last > 0 && text.size() - last < 3 && (text[last] & 0xC0) == 0x80) --last;
    const Letter letter = firstLetter(text.substr(last));
    if (!isWhite(letter.point) || last + letter.size != text.size()) break;
    text.remove_suffix(letter.size);
  }
  return text;
}

bool startsSpreadsheetError(std::string_view text) {
  if (!text.starts_with('#') || text.starts_with("# ")) return false;
  std::size_t end = 1;
  while (end < lesser<std::size_t>(text.size(), 15) &&
         (isCapital(text[end]) || text[end] == '/' || text[end] == '0'))
    ++end;
  const char next = end < text.size() ? text[end] : ' ';
  const bool endsWord = !isDigit(next) && !isCapital(static_cast<char>(next ^ 32));
  return text.starts_with("#N/A") || (text.substr(0, end) == "#NA" && endsWord) ||
         (end > 1 && (next == '!' || next == '?'));
}

std::string_view CellReader::content(std::string_view cell) {
  std::string_view text = cell;
  while (!text.empty() && (text[0] == ' ' || (text[0] == '\t' && dialect_.isSpaced()))) text.remove_prefix(1);
  wasQuoted_ = !text.empty() && dialect_.isQuote(text[0]);
  if (wasQuoted_) {
    const std::size_t closing = text.rfind(text[0]);
    text = text.substr(1, closing - 1);
    return dialect_.isJson() ? json::unescaped(text, content_) : unescaped(text);
  }
  if (!dialect_.trimsStart && !dialect_.isSpaced()) text = cell;
  while (dialect_.trimsEnd && text.ends_with(' ')) text.remove_suffix(1);
  return dialect_.hasEscapes ? unescaped(text) : text;
}

std::string_view CellReader::unescaped(std::string_view text) {
  const auto isDoubled = [&](char letter) { return wasQuoted_ && dialect_.isQuote(letter); };
  const auto isEscape = [&](char letter) { return dialect_.hasEscapes && letter == '\\'; };
  if (std::none_of(text.begin(), text.end(), [&](char each) { return isDoubled(each) || isEscape(each); }))
    return text;
  content_.clear();
  for (std::size_t at = 0; at < text.size(); ++at) {
    char letter = text[at];
    if (at + 1 < text.size() && isEscape(letter)) {
      const char next = text[at + 1];
      // Databases write these for control codes. Before any other letter or digit, a backslash is itself.
      const std::size_t control = std::string_view("nrt").find(next);
      if (control != std::string_view::npos) letter = "\n\r\t"[control];
      else if (!isDigit(next) && !isCapital(static_cast<char>(next & ~32))) letter = next;
      else --at;
      ++at;
    } else if (at + 1 < text.size() && isDoubled(letter) && text[at + 1] == letter) {
      ++at;
    }
    content_.push_back(letter);
  }
  return content_;
}

std::string_view CellReader::bare(std::string_view content) {
  std::string_view text = trimmed(content);
  if (text.size() <= kLongestValue && !isAscii(text)) {
    bare_.clear();
    for (int size = 0; !text.empty(); text.remove_prefix(size)) {
      const Letter letter = firstLetter(text);
      size = greater(1, letter.size);
      if (const char ascii = size > 1 ? asciiFormOf(letter.point) : text[0]; ascii != '\0')
        bare_.push_back(ascii);
      else if (letter.point != 0x200B) bare_.append(text.substr(0, size));
    }
    text = trimmed(bare_);
  }
  const std::string_view inner = text.substr(text.starts_with('=') ? 1 : 0);
  if (inner.size() >= 2 && (inner[0] == '"' || inner[0] == '\'') && inner.back() == inner[0])
    return trimmed(inner.substr(1, inner.size() - 2));
  return text;
}

bool CellReader::isMissing(std::string_view text) const {
  constexpr std::string_view kWords[] = {"",     "na",           "n/a",         "n.a.",    "#n/a", "#n/a n/a",
                                         "#na",  "<na>",         "nan",         "-nan",    "+nan", "null",
                                         "none", "nil",          "\\n",         "missing", "?",    "-",
                                         "--",   "\xE2\x80\x93", "\xE2\x80\x94"};
  const bool mayBeUsual = text.size() <= 8 && (text.empty() || !isDigit(text.back()));
  return (mayBeUsual && std::any_of(std::begin(kWords), std::end(kWords),
                                    [&](std::string_view word) { return isWord(text, word); })) ||
         isListedAsMissing(text);
}

bool CellReader::isListedAsMissing(std::string_view text) const {
  const auto isBefore = [](std::string_view a, std::string_view b) {
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end(), [](char x, char y) {
      return static_cast<unsigned char>(lowered(x)) < static_cast<unsigned char>(lowered(y));
    });
  };
  return std::binary_search(dialect_.missing.begin(), dialect_.missing.end(), text, isBefore);
}

}  // namespace ndfold::read

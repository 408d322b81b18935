#include "text/row_parser.h"

#include <algorithm>
#include <utility>

#include "text/dates.h"
#include "text/decimal.h"

namespace ndfold::text {
namespace {

using Bytes = char __attribute__((vector_size(16)));
using Words = std::uint64_t __attribute__((vector_size(16)));

bool isSpace(char letter) { return letter == ' ' || letter == '\t'; }

std::string_view trimmed(std::string_view cell) {
  while (!cell.empty() && isSpace(cell.front())) cell.remove_prefix(1);
  while (!cell.empty() && isSpace(cell.back())) cell.remove_suffix(1);
  return cell;
}

char lowered(char letter) { return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter | 32) : letter; }

bool startsWithWord(std::string_view text, std::string_view word) {
  return text.size() >= word.size() &&
         std::equal(word.begin(), word.end(), text.begin(), [](char a, char b) { return a == lowered(b); });
}

bool isWord(std::string_view text, std::string_view word) {
  return text.size() == word.size() && startsWithWord(text, word);
}

// Not words, codes such as A12, dates or times.
bool mayBeAmount(std::string_view cell) {
  const auto* at =
      std::find_if(cell.begin(), cell.end(), [](char letter) { return isDigit(letter) || letter == '\xEF'; });
  if (cell.size() > 192 || at == cell.end() ||
      (at > cell.begin() && lowered(at[-1]) >= 'a' && lowered(at[-1]) <= 'z'))
    return false;
  at = std::find_if_not(at, cell.end(), isDigit);
  return cell.end() - at < 2 || (*at != '-' && *at != '/' && *at != ':') || !isDigit(at[1]);
}

class RowParser {
 public:
  RowParser(Part& part, const Dialect& dialect, std::span<const ColumnRule> columns,
            std::span<const Dictionary> dictionaries, const Cells& out)
      : part_(part),
        dialect_(dialect),
        columns_(columns),
        dictionaries_(dictionaries),
        out_(out),
        end_(part.end),
        spaced_(dialect.delimiter == ' '),
        orders_(columns.size(), 0) {}

  void run() {
    const char* at = part_.begin;
    Index lines = 0;
    for (; at < end_ && row_ < part_.room; lines += 1 + std::exchange(quotedLines_, 0)) {
      if (const char* afterBlank = pastLineEnd(at)) {
        at = afterBlank;
        continue;
      }
      const char* next = mayBeRow(at) ? readRow(at) : nullptr;
      part_.progress.metOddRow = next == nullptr && !ranOut_;
      if (next == nullptr) break;
      at = next;
      ++row_;
    }
    while (!part_.newTexts.empty() && part_.newTexts.back().row == row_) part_.newTexts.pop_back();
    part_.progress = {at - part_.begin, row_, lines, part_.progress.metOddRow};
  }

 private:
  struct Cell {
    std::string_view text;
    bool isQuoted = false;
    bool hasQuotes = false;
  };

  static NDFOLD_INLINE const char* pastLineEnd(const char* at) {
    if (*at == '\n') return at + 1;
    return *at == '\r' && at[1] == '\n' ? at + 2 : nullptr;
  }

  [[nodiscard]] NDFOLD_INLINE bool isDelimiter(char letter) const {
    return letter == dialect_.delimiter || (spaced_ && letter == '\t');
  }

  // False if it may be blank, a comment or a row of totals, by what it starts with.
  [[nodiscard]] NDFOLD_INLINE bool mayBeRow(const char* at) const {
    if (isDigit(*at)) return true;
    bool isQuoted = false;
    for (; isSpace(*at) || *at == dialect_.delimiter || *at == '"'; ++at) isQuoted = isQuoted || *at == '"';
    const std::string_view rest(at, end_ - at);
    if (*at == dialect_.comment && *at != '\n') return isQuoted;
    if (static_cast<unsigned char>(*at) < ' ') return isQuoted && (*at == '\n' || *at == '\r');
    if ((*at & 0x80) != 0) {
      constexpr std::string_view kWideSpaces[] = {"\xC2\xA0",     "\xE1\x9A\x80", "\xE2\x80",
                                                  "\xE2\x81\x9F", "\xE3\x80\x80", "\xEF\xBB\xBF"};
      return std::none_of(std::begin(kWideSpaces), std::end(kWideSpaces),
                          [&](std::string_view space) { return rest.starts_with(space); });
    }
    if (!dialect_.watchesTotals) return true;
    const bool isSum = startsWithWord(rest, "sum") && (lowered(at[3]) < 'a' || lowered(at[3]) > 'z');
    return !(isSum || startsWithWord(rest, "total") || startsWithWord(rest, "grand t") ||
             startsWithWord(rest, "subtot") || startsWithWord(rest, "sub-tot"));
  }

  // The next `wanted`, or byte that may end a line or start a comment.
  [[nodiscard]] NDFOLD_INLINE const char* nextStop(const char* at, char wanted) const {
    for (;; at += sizeof(Bytes)) {
      Bytes bytes;
      __builtin_memcpy(&bytes, at, sizeof bytes);
      const auto stops =
          bitCast<Words>((bytes == wanted) | (bytes == dialect_.comment) | ((bytes & '\xE0') == 0) |
                         (bytes == '\x85') | ((bytes | 1) == '\xA9'));
      if (stops[0] != 0) return at + std::countr_zero(stops[0]) / 8;
      if (stops[1] != 0) return at + 8 + std::countr_zero(stops[1]) / 8;
    }
  }

  // The line ends of old systems and of Unicode, whose last byte is at `at`.
  static bool isRareLineEnd(const char* at, const char* first) {
    const std::string_view before(first, at + 1 - first);
    return (*at == '\r' && at[1] != '\n') || *at == '\x1A' || before.ends_with("\xC2\x85") ||
           before.ends_with("\xE2\x80\xA8") || before.ends_with("\xE2\x80\xA9");
  }

  const char* findQuoted(const char* first, Cell& cell) {
    for (const char* at = first; at < end_; ++at) {
      at = nextStop(at, '"');
      if (*at == '"' && at[1] != '"') {
        cell.text = {first, static_cast<std::size_t>(at - first)};
        cell.isQuoted = true;
        return at + 1;
      }
      if (isRareLineEnd(at, first)) return nullptr;
      quotedLines_ += *at == '\n' ? 1 : 0;
      cell.hasQuotes = cell.hasQuotes || *at == '"';
      at += *at == '"' ? 1 : 0;
    }
    ranOut_ = true;
    return nullptr;
  }

  // Returns where the cell ends, or null if its row is not plain.
  NDFOLD_INLINE const char* findCell(const char* first, Cell& cell) {
    if (*first == '"') return findQuoted(first + 1, cell);
    if (*first == ' ' && *std::find_if(first, end_, [](char letter) { return letter != ' '; }) == '"')
      return nullptr;
    const char* at = nextStop(first, dialect_.delimiter);
    for (; !isDelimiter(*at) && pastLineEnd(at) == nullptr; at = nextStop(at + 1, dialect_.delimiter)) {
      const bool followsSpace = at == first ? spaced_ : isSpace(at[-1]);
      if (isRareLineEnd(at, first) ||
          (*at == dialect_.comment && (dialect_.commentsAnywhere || followsSpace)))
        return nullptr;
    }
    cell.text = {first, static_cast<std::size_t>(at - first)};
    return at;
  }

  const char* readRow(const char* at) {
    std::uint64_t* row = out_.data + (part_.firstRow + row_) * out_.rowPitch;
    while (spaced_ && isSpace(*at)) ++at;
    for (const ColumnRule& column : columns_) {
      if (&column != columns_.data()) {
        if (!isDelimiter(*at++)) return nullptr;
        while (spaced_ && isSpace(*at)) ++at;
      }
      std::uint64_t& bits = row[column.slot * out_.slotPitch];
      // A number finds its own end.
      const char* end = readNumber(at, column, bits);
      if (end == nullptr || !(isDelimiter(*end) || *end == '\n' || *end == '\r')) {
        Cell cell;
        end = findCell(at, cell);
        if (end == nullptr || (spaced_ && end == at) || !convert(cell, column, bits)) return nullptr;
      }
      at = end;
    }
    while (isDelimiter(*at)) ++at;
    return pastLineEnd(at);
  }

  NDFOLD_INLINE const char* readNumber(const char* at, const ColumnRule& column, std::uint64_t& bits) const {
    const auto isListed = [this](double value) {
      return std::find(dialect_.missingNumbers.begin(), dialect_.missingNumbers.end(), value) !=
             dialect_.missingNumbers.end();
    };
    if (column.rule == static_cast<Index>(CellRule::kFloat)) {
      double value = 0;
      at = readFloat(at, dialect_.mark, column.guessing != 0, value);
      const bool isMissing = !dialect_.missingNumbers.empty() && isListed(value);
      bits = isMissing ? column.filler : bitCast<std::uint64_t>(value);
      return isMissing && column.canFill == 0 ? nullptr : at;
    }
    if (column.rule != static_cast<Index>(CellRule::kInteger)) return nullptr;
    Index value = 0;
    at = readInteger(at, column.guessing != 0, value);
    bits = value;
    return value < column.lowest || value > column.highest ||
                   (!dialect_.missingNumbers.empty() && isListed(static_cast<double>(value)))
               ? nullptr
               : at;
  }

  [[nodiscard]] bool isMissing(std::string_view text) const {
    constexpr std::size_t kLongest = 30;
    if (text.size() > kLongest || text.find('\n') != std::string_view::npos) return false;
    char line[kLongest + 2] = {'\n'};
    *std::transform(text.begin(), text.end(), line + 1, lowered) = '\n';
    return text.empty() || dialect_.missingWords.find({line, text.size() + 2}) != std::string_view::npos;
  }

  NDFOLD_INLINE bool convertText(const Cell& cell, const ColumnRule& column, std::uint64_t& bits) {
    bits = 0;
    if (!cell.isQuoted && (cell.text.empty() || cell.text == "\\N")) return true;
    if (!cell.hasQuotes) bits = dictionaries_[column.slot].find(cell.text);
    if (bits != 0) return true;
    part_.newTexts.push_back({row_, column.slot, cell.text, cell.hasQuotes});
    return isUtf8(cell.text);
  }

  bool convertDate(std::string_view text, const ColumnRule& column, std::uint64_t& bits) {
    const auto moment = readMoment(text, column.highest != 0);
    if (!moment || (column.guessing != 0 &&
                    (moment->precision < column.lowest || moment->precision == Moment::kMonthly)))
      return false;
    const auto ticks = moment->ticksOf(column.lowest);
    bits = ticks.value_or(0);
    const Index number = &column - columns_.data();
    if ((moment->order & ~orders_[number]) != 0)
      part_.orders.emplace_back(number, orders_[number] |= moment->order);
    return ticks.has_value();
  }

  NDFOLD_INLINE bool convert(const Cell& cell, const ColumnRule& column, std::uint64_t& bits) {
    const auto rule = static_cast<CellRule>(column.rule);
    if (rule == CellRule::kSkip) return true;
    if (rule == CellRule::kText) return convertText(cell, column, bits);
    const std::string_view text = trimmed(cell.text);
    if (rule == CellRule::kBlank) return text.empty();
    if (rule == CellRule::kNoAmount) return !mayBeAmount(text);
    // A date that has been listed as missing is no date.
    if (rule == CellRule::kDate && (column.canFill < 2 || !isMissing(text)) &&
        convertDate(text, column, bits))
      return true;
    if (rule == CellRule::kBool && (isWord(text, "true") || isWord(text, "false"))) {
      bits = text.size() == 4 ? 1 : 0;
      return true;
    }
    // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the text is padded, and the end is checked
    if (readNumber(text.data(), column, bits) == text.data() + text.size()) return true;
    bits = column.filler;
    return column.canFill != 0 && (isMissing(text) || (rule == CellRule::kDate && isWord(text, "nat")));
  }

  Part& part_;
  const Dialect dialect_;
  std::span<const ColumnRule> columns_;
  std::span<const Dictionary> dictionaries_;
  const Cells out_;
  const char* end_;
  bool spaced_;
  bool ranOut_ = false;
  Index row_ = 0;
  Index quotedLines_ = 0;
  std::vector<Index> orders_;
};

}  // namespace

void parsePart(Part& part, const Dialect& dialect, std::span<const ColumnRule> columns,
               std::span<const Dictionary> dictionaries, const Cells& out) {
  RowParser(part, dialect, columns, dictionaries, out).run();
}

}  // namespace ndfold::text

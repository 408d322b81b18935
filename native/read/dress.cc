#include "read/dress.h"

#include <algorithm>

#include "simd/sixteen.h"

namespace ndfold::read {
namespace {

constexpr std::uint64_t firstBytes(std::size_t count) {
  return count == 0 ? 0 : ~std::uint64_t{0} >> (64 - 8 * count);
}

}  // namespace

bool Dress::learn(std::string_view content, const Number& number, bool takesAmounts, CellReader& cells) {
  const std::size_t first = content.find_first_of("0123456789");
  if (first == std::string_view::npos) return false;
  const Dress before = *this;
  takesAmounts_ = takesAmounts;
  if (number.groupedBy != '\0') group_ = number.groupedBy;
  for (const std::string_view space : {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89"}) {
    if (number.groupedBy == ' ' &&
        content.substr(first, 3 + space.size()).find(space) != std::string_view::npos)
      wideSpace_ = space;
  }
  std::string_view prefix = content.substr(0, first);
  std::string_view suffix = content.substr(content.find_last_of("0123456789") + 1);
  isKnown_ = isKnown_ || group_ != '\0' || prefix.find_first_not_of(" -") != std::string_view::npos ||
             !trimmed(suffix).empty();
  prefix.remove_prefix(lesser(prefix.size(), prefix.find_first_not_of(" (+-")));
  if (prefix.ends_with('-')) prefix.remove_suffix(1);
  suffix = suffix.substr(0, suffix.find_last_not_of(" )") + 1);
  if (suffix.starts_with('-')) suffix.remove_prefix(1);

  // They are used only if they leave a 1 what it is, alone and together.
  bool isPercent = false;
  const auto leaveOne = [&](std::string_view start, std::string_view end) {
    const std::string dressed = std::string(start).append("1").append(end);
    const Amount amount = undressed(cells.bare(dressed));
    isPercent = amount.isPercent;
    return amount.number == "1" && !amount.isNegative && dressed.find_first_of("+(\"'") == std::string::npos;
  };
  if (takesAmounts && prefix.size() + suffix.size() > 0 && prefix.size() <= 8 && suffix.size() <= 8 &&
      leaveOne(prefix, "") && leaveOne("", suffix) && leaveOne(prefix, suffix)) {
    setAffixes(prefix, suffix);
    places_ = isPercent ? 2 : 0;
  }
  return *this != before;
}

bool Dress::learnZeros(std::string_view content, char mark) {
  const std::string_view zeros = content.substr(lesser(content.size(), content.rfind(mark)));
  if (zeros.empty() || zeros.size() > 8 || zeros.find_first_not_of('0', 1) != std::string_view::npos)
    return false;
  const Dress before = *this;
  isKnown_ = true;
  setAffixes("", zeros);
  return *this != before;
}

void Dress::setAffixes(std::string_view prefix, std::string_view suffix) {
  prefix_ = {0, firstBytes(prefix.size()), static_cast<std::uint32_t>(prefix.size())};
  suffix_ = {0, ~firstBytes(8 - suffix.size()), static_cast<std::uint32_t>(suffix.size())};
  std::copy(prefix.begin(), prefix.end(), reinterpret_cast<char*>(&prefix_.bytes));
  std::copy(suffix.begin(), suffix.end(), reinterpret_cast<char*>(&suffix_.bytes) + 8 - suffix.size());
}

void Dress::takeOff(const char* text, std::span<const Cell> cells, Cell* digits, std::uint8_t* signs) const {
  const Affix prefix = prefix_;
  const Affix suffix = suffix_;
  const std::uint32_t takesAmounts = takesAmounts_ ? 1 : 0;
  const bool needsSuffix = places_ > 0;
  const auto has = [](const char* at, Affix affix) {
    return (sixteen::load<std::uint64_t>(at) & affix.mask) == affix.bytes;
  };
  const auto is = [](char letter, char wanted) { return static_cast<std::uint32_t>(letter == wanted); };
  for (std::size_t i = 0; i < cells.size(); ++i) {
    Index start = cells[i].start;
    Index end = cells[i].end;
    const char first = text[start];
    const std::uint32_t bracket = takesAmounts & is(first, '(') & is(text[end - 1], ')');
    const std::uint32_t minus = bracket | is(first, '-');
    const std::uint32_t plus = is(first, '+');
    start += minus | plus;
    end -= bracket;
    start += has(text + start, prefix) ? prefix.size : 0;
    const bool hasSuffix = has(text + end - 8, suffix);
    end -= hasSuffix ? suffix.size : 0;
    const std::uint32_t late = takesAmounts & is(text[end - 1], '-');
    end -= late;
    const bool isSound =
        (minus + plus + late + is(text[start], '-') < 2) & (start < end) & (hasSuffix | !needsSuffix);
    digits[i] = {static_cast<std::uint32_t>(isSound ? start : 0),
                 static_cast<std::uint32_t>(isSound ? end : 0)};
    signs[i] = minus | late | plus << 1;
  }
}

void Dress::narrowSpaces(const char* text, std::span<Cell> cells, char* copy) const {
  const auto size = static_cast<std::uint32_t>(wideSpace_.size());
  const char* space = wideSpace_.data();
  const sixteen::Bytes letters[] = {sixteen::repeated(space[0]), sixteen::repeated(space[1]),
                                    sixteen::repeated(space[size - 1])};
  std::uint32_t at = 0;
  for (Cell& cell : cells) {
    std::uint32_t length = cell.end - cell.start <= 32 ? cell.end - cell.start : 0;
    const char* from = text + cell.start;
    cell.start = at;
    for (;;) {
      const sixteen::Bytes bytes = sixteen::load(from);
      const unsigned found = sixteen::bitsOf((bytes == letters[0]) & (sixteen::load(from + 1) == letters[1]) &
                                             (sixteen::load(from + size - 1) == letters[2]));
      const std::uint32_t plain = __builtin_ctz(found | 0x10000);
      __builtin_memcpy(copy + at, from, 32);
      if (plain == 16 || plain + size > length) break;
      copy[at + plain] = ' ';
      at += plain + 1;
      from += plain + size;
      length -= plain + size;
    }
    cell.end = at += length;
    copy[at++] = '\n';
  }
}

}  // namespace ndfold::read

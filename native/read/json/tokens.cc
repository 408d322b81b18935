#include "read/json/tokens.h"

namespace ndfold::read::json {
namespace {

constexpr std::string_view kEscapes = "\"\\/bfnrt";

// -1 if it is none.
int hexDigit(char letter) {
  const int small = letter | 32;
  return isDigit(letter) ? letter - '0' : small >= 'a' && small <= 'f' ? small - 'a' + 10 : -1;
}

char32_t unitAt(std::string_view text) {
  char32_t unit = 0;
  for (const char letter : text.substr(2, 4)) unit = 16 * unit + (hexDigit(letter) & 15);
  return unit;
}

bool passDigits(const char*& at) {
  const bool hasOne = isDigit(*at);
  while (isDigit(*at)) ++at;
  return hasOne;
}

}  // namespace

bool passEscape(const char*& at) {
  const char letter = *++at;
  if (letter != 'u' && kEscapes.find(letter) == std::string_view::npos) return false;
  ++at;
  for (int i = 0; letter == 'u' && i < 4; ++i, ++at) {
    if (hexDigit(*at) < 0) return false;
  }
  return true;
}

bool passWord(const char*& at, std::string_view word) {
  for (; !word.empty() && *at == word[0]; word.remove_prefix(1)) ++at;
  return word.empty();
}

bool passAnyNumber(const char*& at) {
  if (*at == '-') ++at;
  if (*at == '0') ++at;
  else if (!passDigits(at)) return false;
  const bool hasPoint = *at == '.';
  if (hasPoint) ++at;
  if (hasPoint && !passDigits(at)) return false;
  if (lowered(*at) != 'e') return true;
  at += at[1] == '+' || at[1] == '-' ? 2 : 1;
  return passDigits(at);
}

std::string_view unescaped(std::string_view text, std::string& room) {
  std::size_t at = text.find('\\');
  if (at == std::string_view::npos) return text;
  for (room.clear(); at < text.size() - 1; at = text.find('\\')) {
    room.append(text.substr(0, at));
    text.remove_prefix(at);
    std::size_t size = 2;
    if (text[1] != 'u' || text.size() < 6) {
      room.push_back("\"\\/\b\f\n\r\t"[kEscapes.find(text[1]) & 7]);
    } else {
      char32_t point = unitAt(text);
      const char32_t next =
          text.substr(6).starts_with("\\u") && text.size() >= 12 ? unitAt(text.substr(6)) : 0;
      const bool isPair = point >> 10 == 0x36 && next >> 10 == 0x37;
      if (isPair) point = 0x10000 + ((point & 1023) << 10) + (next & 1023);
      appendLetter(room, point);
      size = isPair ? 12 : 6;
    }
    text.remove_prefix(size);
  }
  return room.append(text);
}

}  // namespace ndfold::read::json

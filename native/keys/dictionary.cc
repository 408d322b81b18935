#include "keys/dictionary.h"

#include <utility>

namespace ndfold::text {

Index Dictionary::add(std::string_view text) {
  const std::uint64_t hash = hashOf(text);
  const std::size_t at = slotOf(text, hash);
  if (slots_[at] != 0) return static_cast<std::uint32_t>(slots_[at]);
  require(count() < Index{1} << 30, "a column has too many distinct texts");
  bytes_.append(text);
  ends_.push_back(bytes_.size());
  slots_[at] = (hash << 32) | static_cast<std::uint64_t>(count());
  // Sparse while that is cheap, since each collision is a mispredicted branch.
  if (static_cast<std::size_t>(count()) * (slots_.size() < 32768 ? 8 : 2) > slots_.size()) {
    for (const std::uint64_t slot : std::exchange(slots_, std::vector<std::uint64_t>(2 * slots_.size(), 0))) {
      std::size_t place = slot >> 32;
      while (slot != 0 && slots_[place & (slots_.size() - 1)] != 0) ++place;
      if (slot != 0) slots_[place & (slots_.size() - 1)] = slot;
    }
  }
  return count();
}

bool isUtf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const auto lead = static_cast<unsigned char>(text[at++]);
    if (lead < 0x80) continue;
    const std::size_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    if (lead < 0xC2 || lead > 0xF4 || at + more > text.size()) return false;
    std::uint32_t point = lead & (0x3FU >> more);
    for (const std::size_t end = at + more; at < end; ++at) {
      if ((text[at] & 0xC0) != 0x80) return false;
      point = (point << 6) | (text[at] & 0x3F);
    }
    if (point < (more == 3   ? 0x10000U
                 : more == 2 ? 0x800U
                             : 0x80U) ||
        point > 0x10FFFF || (point >> 11) == 0x1B)
      return false;
  }
  return true;
}

}  // namespace ndfold::text

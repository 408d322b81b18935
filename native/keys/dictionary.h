// The distinct texts of a column, numbered from 1 as they come. 0 stands for a missing one.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "keys/hashing.h"

namespace ndfold::text {

class Dictionary {
 public:
  // A seed that the file's author cannot know keeps the author from choosing texts that collide.
  explicit Dictionary(std::uint64_t seed) : seed_(seed * kGolden) {}

  // 0 if it is not there. Any number of threads may ask at once.
  [[nodiscard]] NDFOLD_INLINE Index find(std::string_view text) const {
    return static_cast<std::uint32_t>(slots_[slotOf(text, hashOf(text))]);
  }
  Index add(std::string_view text);

  [[nodiscard]] Index count() const { return std::ssize(ends_) - 1; }
  [[nodiscard]] std::string_view operator[](Index number) const {
    return {bytes_.data() + ends_[number - 1], ends_[number] - ends_[number - 1]};
  }

 private:
  template <class T>
  static NDFOLD_INLINE std::uint64_t bitsAt(const char* at) {
    T bits = 0;
    __builtin_memcpy(&bits, at, sizeof bits);
    return bits;
  }

  // The last one to eight bytes, which with the length tell them all.
  static NDFOLD_INLINE std::uint64_t tailOf(const char* at, std::size_t size) {
    if (size >= 4) return (bitsAt<std::uint32_t>(at) << 32) | bitsAt<std::uint32_t>(at + size - 4);
    if (size == 0) return 0;
    return (bitsAt<std::uint8_t>(at) << 16) | (bitsAt<std::uint8_t>(at + size / 2) << 8) |
           bitsAt<std::uint8_t>(at + size - 1);
  }

  [[nodiscard]] NDFOLD_INLINE std::uint64_t hashOf(std::string_view text) const {
    std::uint64_t hash = seed_;
    std::size_t done = 0;
    for (; done + 8 < text.size(); done += 8)
      hash = mix(hash ^ bitsAt<std::uint64_t>(text.data() + done), seed_ | 1);
    return mix(mix(hash ^ tailOf(text.data() + done, text.size() - done), seed_ | 1) ^ text.size(),
               kGolden) >>
           32;
  }

  [[nodiscard]] NDFOLD_INLINE std::size_t slotOf(std::string_view text, std::uint64_t hash) const {
    for (std::size_t at = hash;; ++at) {
      at &= slots_.size() - 1;
      if (slots_[at] == 0) return at;
      if (slots_[at] >> 32 != hash) continue;
      const std::string_view known = (*this)[static_cast<std::uint32_t>(slots_[at])];
      if (known.size() != text.size()) continue;
      if (text.size() <= 8 ? tailOf(known.data(), known.size()) == tailOf(text.data(), text.size())
                           : known == text)
        return at;
    }
  }

  std::uint64_t seed_;
  std::string bytes_;
  std::vector<std::size_t> ends_{0};
  std::vector<std::uint64_t> slots_ = std::vector<std::uint64_t>(16, 0);  // Each is a hash above a number.
};

bool isUtf8(std::string_view text);

}  // namespace ndfold::text

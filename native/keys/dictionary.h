// Distinct texts, numbered from 0 as they come. A text must be followed by 32 bytes that may be read.
#pragma once

#include <string_view>

#include "keys/hashing.h"
#include "runtime/growing.h"
#include "simd/sixteen.h"

namespace ndfold {

class Dictionary {
 public:
  // A seed that the file's author cannot know keeps the author from choosing texts that collide.
  explicit Dictionary(std::uint64_t seed);

  [[nodiscard]] NDFOLD_INLINE std::uint32_t hashOf(std::string_view text) const {
    std::uint64_t hash = seed_ + text.size();
    for (; text.size() > 32; text.remove_prefix(16)) hash = mixIn(sixteen::load(text.data()), hash);
    // Up to 32 bytes take no branch on their number.
    const auto half = [&](Index at) {
      return sixteen::load(text.data() + at) & sixteen::first(std::ssize(text) - at);
    };
    return static_cast<std::uint32_t>(((mixIn(half(0), hash) ^ mixIn(half(16), ~hash)) * kGolden) >> 32);
  }

  NDFOLD_INLINE Index numberOf(std::string_view text, std::uint32_t hash) {
    for (Index at = hash >> shift_;; at = (at + 1) & (slots_.size - 1)) {
      const Slot slot = slots_[at];
      if (slot.hash == hash && slot.place != 0 && holds(slot.place, text)) [[likely]]
        return words_[slot.place];
      if (slot.place == 0) return add(text, hash, at);
    }
  }

  // Brings what these lookups will need into the cache, if it is too large to be there.
  void prepare(const std::uint32_t* hashes, Index count) const;

  [[nodiscard]] Index count() const { return places_.size; }
  [[nodiscard]] Index textBytes() const { return textBytes_; }
  [[nodiscard]] NDFOLD_INLINE std::string_view operator[](Index number) const {
    return textAt(places_[number]);
  }

 private:
  struct Slot {
    std::uint32_t hash;
    std::uint32_t place;  // In `words_`, of its number, its size and then its bytes. 0 for none.
  };

  [[nodiscard]] NDFOLD_INLINE std::uint64_t mixIn(sixteen::Bytes bytes, std::uint64_t hash) const {
    const auto words = bitCast<sixteen::Words>(bytes);
    return mix(words[0] ^ salt_, words[1] ^ hash);
  }

  [[nodiscard]] NDFOLD_INLINE std::string_view textAt(Index place) const {
    return {reinterpret_cast<const char*>(&words_[place + 2]), words_[place + 1]};
  }

  [[nodiscard]] NDFOLD_INLINE bool holds(Index place, std::string_view text) const {
    const std::string_view known = textAt(place);
    if (known.size() != text.size()) return false;
    sixteen::Bytes differences{};
    Index at = 0;
    const auto differencesAt = [&](Index from) {
      return sixteen::load(known.data() + from) ^ sixteen::load(text.data() + from);
    };
    for (; at + 32 < std::ssize(text); at += 16) differences |= differencesAt(at);
    for (const Index from : {at, at + 16})
      differences |= differencesAt(from) & sixteen::first(std::ssize(text) - from);
    return sixteen::bitsOf(differences == 0) == 0xFFFF;
  }

  Index add(std::string_view text, std::uint32_t hash, Index at);
  void resize(int bits);

  std::uint64_t seed_;
  std::uint64_t salt_;
  int shift_ = 32;
  Index textBytes_ = 0;
  Growing<Slot> slots_;
  Growing<std::uint32_t> words_;
  Growing<std::uint32_t> places_;
};

}  // namespace ndfold

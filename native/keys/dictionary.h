// Distinct texts, numbered from 0 as they come. A text must be followed by 16 bytes that may be read.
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
    for (; text.size() > 16; text.remove_prefix(16)) hash = mixIn(sixteen::load(text.data()), hash);
    const sixteen::Bytes last = sixteen::load(text.data()) & sixteen::first(std::ssize(text));
    return static_cast<std::uint32_t>((mixIn(last, hash) * kGolden) >> 32);
  }

  NDFOLD_INLINE Index numberOf(std::string_view text, std::uint32_t hash) {
    for (Index at = hash >> shift_;; at = (at + 1) & (slots_.size - 1)) {
      const Slot slot = slots_[at];
      if (slot.hash == hash && slot.place != 0 && holds(slot.place, text)) [[likely]]
        return words_[slot.place];
      if (slot.place == 0) return add(text, hash, at);
    }
  }

  // A large one is out of the cache, and is quicker if a lookup's two reads are asked for well before.
  [[nodiscard]] bool isLarge() const { return words_.size > Index{32} << 10; }
  NDFOLD_INLINE void prefetchSlot(std::uint32_t hash) const { __builtin_prefetch(&slots_[hash >> shift_]); }
  NDFOLD_INLINE void prefetchText(std::uint32_t hash) const {
    const Slot slot = slots_[hash >> shift_];
    const Slot next = slots_[((hash >> shift_) + 1) & (slots_.size - 1)];
    const std::uint32_t* place = &words_[slot.hash == hash ? slot.place : next.hash == hash ? next.place : 0];
    __builtin_prefetch(place);
    __builtin_prefetch(place + 6);
  }

  [[nodiscard]] Index count() const { return places_.size; }
  [[nodiscard]] Index textBytes() const { return textBytes_; }
  [[nodiscard]] NDFOLD_INLINE std::string_view operator[](Index number) const {
    return textAt(places_[number]);
  }

  // Frees what only lookups need. There may be none afterwards.
  void close() { slots_ = {}; }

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
    for (; at + 16 < std::ssize(text); at += 16)
      differences |= sixteen::load(&known[at]) ^ sixteen::load(&text[at]);
    differences |= (sixteen::load(known.data() + at) ^ sixteen::load(text.data() + at)) &
                   sixteen::first(std::ssize(text) - at);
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

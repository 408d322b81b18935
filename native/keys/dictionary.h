// Distinct texts, numbered from 0 as they come. A text must be followed by 32 bytes that may be read.
#pragma once

#include <string_view>

#include "keys/hashing.h"
#include "runtime/growing.h"
#include "simd/thirtytwo.h"

namespace ndfold {

class Dictionary {
  struct Slot {
    std::uint32_t hash;
    std::uint32_t place;  // In `words_`, of its number, its size and then its bytes. 0 for none.
  };

 public:
  // What a lookup reads, as values that a loop can keep in registers. It lasts until a text is added, and
  // many threads may use it at once.
  struct Finder {
    const Slot* slots;
    const std::uint32_t* words;
    std::size_t last;
    int shift;
    std::uint64_t seed;
    const std::uint64_t* salt;

    [[nodiscard]] NDFOLD_INLINE std::uint32_t hashOf(std::string_view text) const {
      std::uint64_t hash = text.size();
      for (; text.size() > 32; text.remove_prefix(32)) [[unlikely]]
        hash = mix(hash + seed + thirtytwo::hashOf(text.data(), 32, salt), kGolden);
      // Up to 32 bytes take no branch on their number.
      hash += thirtytwo::hashOf(text.data(), std::ssize(text), salt);
      return static_cast<std::uint32_t>(((hash ^ hash >> 32) * seed) >> 32);
    }

    // -1 if it is not there.
    [[nodiscard]] NDFOLD_INLINE std::int32_t find(std::string_view text, std::uint32_t hash) const {
      for (std::size_t at = hash >> shift;; at = (at + 1) & last) {
        const Slot slot = slots[at];
        if (slot.hash == hash && holds(words + slot.place, text)) [[likely]]
          return static_cast<std::int32_t>(words[slot.place]);
        if (slot.place == 0) return -1;
      }
    }

    // A lookup in three steps, for a loop that has other work to do while each waits for memory.
    NDFOLD_INLINE void fetchSlot(std::uint32_t hash) const {
      __builtin_prefetch(slots + (hash >> shift));
      __builtin_prefetch(slots + (((hash >> shift) + 3) & last));
    }

    [[nodiscard]] NDFOLD_INLINE std::uint32_t likelyPlace(std::uint32_t hash) const {
      std::uint32_t place = 0;
      for (Index probe = 3; probe >= 0; --probe) {
        const Slot slot = slots[((hash >> shift) + probe) & last];
        place ^= (place ^ slot.place) & -static_cast<std::uint32_t>(slot.hash == hash);
      }
      return place;
    }

    [[nodiscard]] NDFOLD_INLINE std::int32_t find(std::string_view text, std::uint32_t hash,
                                                  std::uint32_t likely) const {
      return holds(words + likely, text) ? static_cast<std::int32_t>(words[likely]) : find(text, hash);
    }

   private:
    static NDFOLD_INLINE bool holds(const std::uint32_t* entry, std::string_view text) {
      if (entry[1] != text.size()) return false;
      const char* known = reinterpret_cast<const char*>(entry + 2);
      for (; text.size() > 32; text.remove_prefix(32), known += 32) [[unlikely]] {
        if (!thirtytwo::startAlike(known, text.data(), 32)) return false;
      }
      return thirtytwo::startAlike(known, text.data(), std::ssize(text));
    }
  };

  // A seed that the file's author cannot know keeps the author from choosing texts that collide.
  explicit Dictionary(std::uint64_t seed);

  [[nodiscard]] NDFOLD_INLINE Finder finder() const {
    return {slots_.data(), words_.data(), static_cast<std::size_t>(slots_.size - 1), shift_, seed_, salt_};
  }

  [[nodiscard]] NDFOLD_INLINE std::uint32_t hashOf(std::string_view text) const {
    return finder().hashOf(text);
  }

  NDFOLD_INLINE Index numberOf(std::string_view text, std::uint32_t hash) {
    const Index known = finder().find(text, hash);
    return known >= 0 ? known : add(text, hash);
  }

  // Brings what these lookups will need into the cache, if it is too large to be there.
  void prepare(const std::uint32_t* hashes, Index count) const;

  [[nodiscard]] Index count() const { return places_.size; }
  [[nodiscard]] Index textBytes() const { return textBytes_; }
  [[nodiscard]] NDFOLD_INLINE std::string_view operator[](Index number) const {
    return textAt(places_[number]);
  }

 private:
  [[nodiscard]] NDFOLD_INLINE std::string_view textAt(Index place) const {
    return {reinterpret_cast<const char*>(&words_[place + 2]), words_[place + 1]};
  }

  Index add(std::string_view text, std::uint32_t hash);
  void resize(int bits);

  std::uint64_t seed_;
  std::uint64_t salt_[4] = {};
  int shift_ = 32;
  Index textBytes_ = 0;
  Growing<Slot> slots_;
  Growing<std::uint32_t> words_;
  Growing<std::uint32_t> places_;
};

}  // namespace ndfold

#include "keys/dictionary.h"

#include <new>

namespace ndfold {

Dictionary::Dictionary(std::uint64_t seed) : seed_(mix(seed | 1, kGolden) | 1) {
  for (std::uint64_t& word : salt_) word = seed = mix(seed + seed_, kGolden);
  // An empty slot leads to this entry, whose size no text has.
  words_.push(0);
  words_.push(~0U);
  resize(4);
}

Index Dictionary::add(std::string_view text, std::uint32_t hash) {
  const Index words = 2 + ceilDiv(std::ssize(text), 4);
  if (count() >= Index{1} << 30 || words_.size + words >= Index{1} << 32) throw std::bad_alloc();
  std::uint32_t* entry = words_.room(words + 10);
  const auto place = static_cast<std::uint32_t>(words_.size);
  entry[0] = count();
  entry[1] = text.size();
  sixteen::copy(entry + 2, text.data(), std::ssize(text));
  places_.push(place);
  words_.size += words;
  textBytes_ += std::ssize(text);
  Index at = hash >> shift_;
  while (slots_[at].place != 0) at = (at + 1) & (slots_.size - 1);
  slots_[at] = {hash, place};
  // Sparse while that is cheap, since each collision is a mispredicted branch.
  if (count() * (slots_.size < 8192 ? 16 : slots_.size < 131072 ? 4 : 2) > slots_.size)
    resize(32 - shift_ + (slots_.size < 4096 ? 2 : 1));
  return entry[0];
}

// These are reads, since a core drops prefetches when many are waiting. In loops this short, dozens overlap.
void Dictionary::prepare(const std::uint32_t* hashes, Index count) const {
  constexpr Index kAtOnce = 256;
  if (words_.size < Index{64} << 10) return;
  const Finder known = finder();
  std::uint32_t seen = 0;
  for (Index first = 0; first < count; first += kAtOnce, hashes += kAtOnce) {
    const Index own = lesser(kAtOnce, count - first);
    std::uint32_t places[kAtOnce];
    for (Index i = 0; i < own; ++i) seen += known.slots[hashes[i] >> known.shift].hash;
    for (Index i = 0; i < own; ++i) places[i] = known.likelyPlace(hashes[i]);
    for (Index i = 0; i < own; ++i) seen += known.words[places[i]] + known.words[places[i] + 9];
  }
  asm volatile("" : : "r"(seen));
}

// The top bits of a hash choose its slot, so the old slots are moved in order.
void Dictionary::resize(int bits) {
  Growing<Slot> slots;
  __builtin_memset(slots.room(Index{1} << bits), 0, sizeof(Slot) << bits);
  slots.size = Index{1} << bits;
  shift_ = 32 - bits;
  Index kept = 0;
  for (Index i = 0; i < slots_.size; ++i) {
    slots_[kept] = slots_[i];
    kept += slots_[i].place != 0 ? 1 : 0;
  }
  for (Index i = 0; i < kept; ++i) {
    Index at = slots_[i].hash >> shift_;
    while (slots[at].place != 0) at = (at + 1) & (slots.size - 1);
    slots[at] = slots_[i];
  }
  slots_ = std::move(slots);
}

}  // namespace ndfold

#include "keys/dictionary.h"

#include <new>

namespace ndfold {

Dictionary::Dictionary(std::uint64_t seed) : seed_(mix(seed | 1, kGolden)), salt_(mix(seed_, kGolden)) {
  words_.push(0);
  resize(4);
}

Index Dictionary::add(std::string_view text, std::uint32_t hash, Index at) {
  const Index words = 2 + ceilDiv(std::ssize(text), 4);
  if (count() >= Index{1} << 30 || words_.size + words >= Index{1} << 32) throw std::bad_alloc();
  std::uint32_t* entry = words_.room(words + 4);
  const auto place = static_cast<std::uint32_t>(words_.size);
  entry[0] = count();
  entry[1] = text.size();
  for (std::size_t done = 0; done < text.size(); done += 16)
    __builtin_memcpy(entry + 2 + done / 4, &text[done], 16);
  places_.push(place);
  words_.size += words;
  textBytes_ += std::ssize(text);
  slots_[at] = {hash, place};
  // Sparse while that is cheap, since each collision is a mispredicted branch.
  if (count() * (slots_.size < 16384 ? 8 : 2) > slots_.size)
    resize(32 - shift_ + (slots_.size < 1048576 ? 2 : 1));
  return entry[0];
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

#pragma once

#include <utility>

#include "core/base.h"

namespace ndfold {

// Bytes that keep their contents as they grow. Large ones are on the page pool, since new pages are slow.
class GrowingBytes {
 public:
  GrowingBytes() = default;
  GrowingBytes(GrowingBytes&& other) noexcept { swap(other); }
  GrowingBytes& operator=(GrowingBytes&& other) noexcept {
    swap(other);
    return *this;
  }
  ~GrowingBytes();

  [[nodiscard]] NDFOLD_INLINE char* data() const { return data_; }

  // Only the first `kept` survive a move. Throws std::bad_alloc.
  NDFOLD_INLINE void reserve(Index bytes, Index kept) {
    if (bytes > capacity_) grow(bytes, kept);
  }

 private:
  void grow(Index bytes, Index kept);
  void swap(GrowingBytes& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(capacity_, other.capacity_);
    std::swap(isPooled_, other.isPooled_);
  }

  char* data_ = nullptr;
  Index capacity_ = 0;
  bool isPooled_ = false;
};

// A list of plain values whose room is not cleared, so that a loop can write ahead of `size`.
template <class T>
struct Growing {
  Index size = 0;
  GrowingBytes bytes;

  [[nodiscard]] NDFOLD_INLINE T* data() const { return reinterpret_cast<T*>(bytes.data()); }
  NDFOLD_INLINE T& operator[](Index i) const { return data()[i]; }

  // Where `count` more can be written.
  NDFOLD_INLINE T* room(Index count) {
    bytes.reserve((size + count) * Index{sizeof(T)}, size * Index{sizeof(T)});
    return data() + size;
  }

  NDFOLD_INLINE void push(T value) {
    *room(1) = value;
    ++size;
  }
};

}  // namespace ndfold

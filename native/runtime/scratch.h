#pragma once

#include "core/base.h"

namespace ndfold {

// Uninitialised working memory, aligned for vectors. Small blocks are reused from call to call.
class Scratch {
 public:
  Scratch() = default;
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    if (data_ != nullptr) release();
  }

  // Growing loses the contents. Throws std::bad_alloc.
  char* bytes(Index count) {
    if (count > capacity_) acquire(count);
    return data_;
  }

  template <class T>
  T* items(Index count) {
    return reinterpret_cast<T*>(bytes(count * Index{sizeof(T)}));
  }

 private:
  void acquire(Index count);
  void release();

  char* data_ = nullptr;
  Index capacity_ = -1;
  bool pooled_ = false;
};

}  // namespace ndfold

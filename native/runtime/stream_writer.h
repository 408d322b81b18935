#pragma once

// Writes a result that is too large for the cache. A kernel fills a small piece in the level 1 cache, which
// then goes straight to memory. Pieces are so small that the core works on the next while the last drains.

#include "kernels/kernel_set.h"

namespace ndfold {

// A result this large is out of most caches before anyone reads it.
inline constexpr Index kStreamedBytes = Index{12} << 20;

// Makes this thread's streaming stores visible to other threads before its later stores.
void finishStreaming();

// One for each thread.
class StreamWriter {
 public:
  static constexpr Index kLargestPiece = 8192;

  StreamWriter() = default;
  StreamWriter(const StreamWriter&) = delete;
  StreamWriter& operator=(const StreamWriter&) = delete;
  ~StreamWriter();

  // Where to put the bytes that belong at `target`.
  char* open(char* target) {
    if (target != line_ + end_) moveTo(target);
    return piece_ + end_;
  }

  // `readNext` is where the kernel's reading has got to, or null.
  void commit(Index bytes, const char* readNext);

 private:
  static constexpr Index kLine = 64;

  void moveTo(char* target);

  // Mirrors the target from `line_` on. Bytes from `start_` to `end_` are still to be written.
  alignas(kLine) char piece_[kLargestPiece + 2 * kLine];
  char* line_ = nullptr;
  Index start_ = 0;
  Index end_ = 0;
};

}  // namespace ndfold

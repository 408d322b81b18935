#pragma once

// Writes a result past the cache. A kernel fills a small piece in the level 1 cache, which then goes straight
// to memory. Pieces are so small that the core works on the next while the last drains.

#include "core/view.h"
#include "kernels/kernel_set.h"

namespace ndfold {

// Says that the memory of this thread's newest result has left the cache, but for its first `cachedBytes`.
void noteUncached(Extent memory, Index cachedBytes);

// Where to start streaming a target that should be streamed. Results take turns in the same memory. If only
// the start of each is written plainly, those starts stay in the cache, which then shares the work with the
// memory bus.
const char* firstStreamed(Extent target);

// Whether to write `target` past the cache: if it is too large to stay there, or if plain stores would have
// to fetch it first. Ask once for each write, on the calling thread.
bool shouldStream(Extent target);

// Never for one with gaps.
bool shouldStream(const View& target);

// Repeats the bytes of `pattern`, on as many threads as it is worth, and past the cache if that is best.
void fillMemory(Extent target, std::uint64_t pattern);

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

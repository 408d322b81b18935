#include "runtime/stream_writer.h"

#include <cstring>
#include <functional>

#include "runtime/cpu.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// A result this large is out of most caches before anyone reads it.
constexpr Index kStreamedBytes = Index{12} << 20;

// A result may be written in parts. Once it has been, nothing is known of it.
struct Uncached {
  Extent memory;
  Index bytesLeft;
  Index cachedBytes;

  [[nodiscard]] bool holds(Extent part) const {
    return std::less_equal()(memory.begin, part.begin) && std::less_equal()(part.end, memory.end);
  }
};
thread_local Uncached uncached{};

void streamFill(char* to, std::uint64_t pattern, Index bytes) {
  constexpr Index kPiece = 4096;
  alignas(64) char piece[kPiece];
  kernels().fill(piece, pattern, kPiece);
  for (Index at = 0; at < bytes; at += kPiece)
    kernels().stream(to + at, piece, lesser(kPiece, bytes - at), nullptr);
  finishStreaming();
}

}  // namespace

void noteUncached(Extent memory, Index cachedBytes) {
  uncached = {memory, memory.end - memory.begin, cachedBytes};
}

const char* firstStreamed(Extent target) {
  const Uncached& newest = uncached;
  return newest.holds(target) ? newest.memory.begin + newest.cachedBytes : target.begin;
}

bool shouldStream(Extent target) {
  const Index bytes = target.end - target.begin;
  Uncached& newest = uncached;
  if (bytes > newest.bytesLeft || !newest.holds(target)) return bytes >= kStreamedBytes;
  newest.bytesLeft -= bytes;
  return bytes >= StreamWriter::kLargestPiece;
}

bool shouldStream(const View& target) {
  const Index bytes = target.size() * itemSize(target.dtype);
  if (bytes < StreamWriter::kLargestPiece) return false;
  const Extent memory = extentOf(target);
  return memory.end - memory.begin == bytes && shouldStream(memory);
}

void fillMemory(Extent target, std::uint64_t pattern) {
  constexpr Index kPiece = Index{64} << 10;
  const Index bytes = target.end - target.begin;
  const char* streamed = shouldStream(target) ? firstStreamed(target) : target.end;
  parallelRanges(ceilDiv(bytes, kPiece), threadsForSimple(bytes, 1), [=](Index begin, Index end) {
    for (Index at = begin * kPiece; at < end * kPiece; at += kPiece) {
      checkInterrupt();
      const Index length = lesser(kPiece, bytes - at);
      // The C library clears whole lines without fetching them, where the CPU can.
      if (target.begin + at >= streamed) streamFill(target.begin + at, pattern, length);
      else if (pattern == 0) std::memset(target.begin + at, 0, length);
      else kernels().fill(target.begin + at, pattern, length);
    }
  });
}

void finishStreaming() {
#if defined(__x86_64__)
  __asm__ volatile("sfence" ::: "memory");
#endif
}

StreamWriter::~StreamWriter() {
  if (line_ == nullptr) return;
  moveTo(nullptr);
  finishStreaming();
}

void StreamWriter::moveTo(char* target) {
  if (end_ > start_) std::memcpy(line_ + start_, piece_ + start_, end_ - start_);
  start_ = end_ = reinterpret_cast<std::intptr_t>(target) & (kLine - 1);
  line_ = target - start_;
}

// A part of a line waits for the next piece, since the cache would have to fetch that line.
void StreamWriter::commit(Index bytes, const char* readNext) {
  end_ += bytes;
  const Index whole = end_ & -kLine;
  if (whole == 0) return;
  kernels().stream(line_ + start_, piece_ + start_, whole - start_, readNext);
  line_ += whole;
  start_ = 0;
  end_ -= whole;
  if (end_ > 0) std::memcpy(piece_, piece_ + whole, kLine);
}

}  // namespace ndfold

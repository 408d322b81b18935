#include "runtime/stream_writer.h"

#include <cstring>

#include "runtime/cpu.h"

namespace ndfold {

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

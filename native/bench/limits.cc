// What the machine can do at best, for bench/run.js to print beside each row.
// Reads lines of "kind readBytes writtenBytes threads calls", and answers each with seconds a call.
//   read   only reads
//   copy   reads, and writes memory that has been written before
//   stream the same, with stores that go past the cache

#include <sys/mman.h>

#include <atomic>
#include <chrono>
#include <cstring>
#include <iostream>
#include <memory>
#include <string>

#include "runtime/system.h"
#include "runtime/thread_pool.h"
#include "simd/intrinsics.h"

namespace ndfold {
namespace {

using Line = NDFOLD_ISA::simd::Vec<std::uint64_t>;
constexpr Index kLine = sizeof(Line);

class Pages {
 public:
  // Whole huge pages, which the kernel aligns: the best case, and not one that malloc offers.
  explicit Pages(Index bytes) : bytes_(ceilDiv(bytes + 1, kHugePageBytes) * kHugePageBytes) {
    void* memory = mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    require(memory != MAP_FAILED, "out of memory");
    data_ = static_cast<char*>(memory);
    preferHugePages({data_, data_ + bytes_});
  }
  Pages(const Pages&) = delete;
  Pages& operator=(const Pages&) = delete;
  ~Pages() { munmap(data_, bytes_); }

  void touch() { std::memset(data_, 0x3F, bytes_); }
  [[nodiscard]] Line* lines() const { return reinterpret_cast<Line*>(data_); }

 private:
  Index bytes_;
  char* data_;
};

template <class T>
void keep(const T& value) {
  __asm__ volatile("" : : "m"(value) : "memory");
}

void readLines(const Line* lines, Index count) {
  Line totals[4] = {};
  for (Index i = 0; i + 4 <= count; i += 4) {
    for (Index k = 0; k < 4; ++k) totals[k] += lines[i + k];
  }
  const Line total = totals[0] + totals[1] + totals[2] + totals[3];
  keep(total);
}

// Copies what both have, then reads or fills the rest.
template <bool Streams>
void move(const Line* from, Index read, Line* to, Index written, int threads) {
  constexpr Index kParts = 64;
  parallelRanges(kParts, lesser(threads, threadsFor(read + written, kLine)), [&](Index begin, Index end) {
    const auto share = [&](Index count) { return count * end / kParts - count * begin / kParts; };
    const Line* source = from + read * begin / kParts;
    const Index both = lesser(share(read), share(written));
    if (written > 0) {
      Line* target = to + written * begin / kParts;
      for (Index i = 0; i < both; ++i) NDFOLD_ISA::simd::storeAligned<Streams>(target + i, source[i] + 1);
      for (Index i = both; i < share(written); ++i)
        NDFOLD_ISA::simd::storeAligned<Streams>(target + i, Line{} + static_cast<std::uint64_t>(i));
      if (Streams) std::atomic_thread_fence(std::memory_order_seq_cst);
    }
    readLines(source + both, share(read) - both);
  });
}

void serve() {
  std::unique_ptr<Pages> source;
  std::unique_ptr<Pages> target;
  Index held[2] = {-1, -1};
  std::string kind;
  Index read = 0;
  Index written = 0;
  int threads = 1;
  for (Index calls = 0; std::cin >> kind >> read >> written >> threads >> calls;) {
    setThreadLimit(threads);
    if (held[0] != read || held[1] != written) {
      (source = std::make_unique<Pages>(held[0] = read))->touch();
      (target = std::make_unique<Pages>(held[1] = written))->touch();
    }
    const auto start = std::chrono::steady_clock::now();
    for (Index call = 0; call < calls; ++call) {
      (kind == "stream" ? move<true> : move<false>)(source->lines(), read / kLine, target->lines(),
                                                    written / kLine, threads);
    }
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    std::cout << elapsed.count() / static_cast<double>(calls) << '\n' << std::flush;
  }
}

}  // namespace
}  // namespace ndfold

int main() { ndfold::serve(); }

#include "runtime/system.h"

#if defined(_WIN32)
#include <windows.h>
#else
#include <dlfcn.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>
#endif

namespace ndfold {

void keepThisLibraryLoaded() {
  [[maybe_unused]] static const char kAnchor = 0;
#if defined(_WIN32)
  HMODULE module = nullptr;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &kAnchor,
                     &module);
#elif !defined(__linux__)  // There the linker's -z nodelete does it, with no need of libdl.
  Dl_info info;
  if (dladdr(&kAnchor, &info) != 0) dlopen(info.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
#endif
}

void pauseCpu() {
#if defined(__x86_64__)
  __asm__ volatile("pause");
#elif defined(__aarch64__)
  __asm__ volatile("isb");
#endif
}

#if defined(__linux__)

namespace {

Index pageBytes() {
  static const auto kBytes = static_cast<Index>(sysconf(_SC_PAGESIZE));
  return kBytes;
}

// The pages that `memory` touches. Advice changes no contents, so it may spill onto a neighbour.
Extent pagesOf(Extent memory) {
  const Index mask = pageBytes() - 1;
  return {memory.begin - (reinterpret_cast<std::intptr_t>(memory.begin) & mask),
          memory.end + (-reinterpret_cast<std::intptr_t>(memory.end) & mask)};
}

bool advise(Extent memory, int advice) {
  const Extent pages = pagesOf(memory);
  return madvise(pages.begin, pages.end - pages.begin, advice) == 0;
}

}  // namespace

char* reservePages(Index bytes) {
  void* mapped = mmap(nullptr, bytes + kHugePageBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapped == MAP_FAILED) return nullptr;
  const Index skipped = -reinterpret_cast<std::intptr_t>(mapped) & (kHugePageBytes - 1);
  char* begin = static_cast<char*>(mapped) + skipped;
  if (skipped > 0) munmap(mapped, skipped);
  munmap(begin + bytes, kHugePageBytes - skipped);
  preferHugePages({begin, begin + bytes});
  return begin;
}

void unreservePages(Extent memory) { munmap(memory.begin, memory.end - memory.begin); }

void discardPages(Extent memory) { advise(memory, MADV_DONTNEED); }

void lendPages(Extent memory) {
  constexpr int kFree = 8;  // MADV_FREE, which older headers lack.
  if (memory.end > memory.begin) advise(memory, kFree);
}

bool preferHugePages(Extent memory) { return advise(memory, MADV_HUGEPAGE); }

bool isResident(Extent memory) {
  if (memory.end - memory.begin < 2 * pageBytes()) return true;
  unsigned char state = 0;
  return mincore(pagesOf(memory).end - 2 * pageBytes(), 1, &state) != 0 || (state & 1) != 0;
}

bool populatePages(Extent memory) {
  constexpr int kPopulateWrite = 23;  // MADV_POPULATE_WRITE, which older headers lack.
  return advise(memory, kPopulateWrite);
}

bool readFileAt(int descriptor, Extent into, Index position, bool onlyCached) {
  for (char* next = into.begin; next < into.end;) {
    // By number, since not every C library has preadv2.
    constexpr long kNoWait = 8;
    const iovec rest{next, static_cast<std::size_t>(into.end - next)};
    const Index at = position + (next - into.begin);
    const auto count = onlyCached ? syscall(SYS_preadv2, long{descriptor}, &rest, 1L, at, 0L, kNoWait)
                                  : pread(descriptor, next, rest.iov_len, at);
    if (count <= 0) return false;
    next += count;
  }
  return true;
}

#else

char* reservePages(Index /*bytes*/) { return nullptr; }
void unreservePages(Extent /*memory*/) {}
void discardPages(Extent /*memory*/) {}
void lendPages(Extent /*memory*/) {}
bool preferHugePages(Extent /*memory*/) { return false; }
bool isResident(Extent /*memory*/) { return true; }
bool populatePages(Extent /*memory*/) { return false; }
bool readFileAt(int /*descriptor*/, Extent /*into*/, Index /*position*/, bool /*onlyCached*/) {
  return false;
}

#endif

}  // namespace ndfold

#include "runtime/system.h"

#if defined(_WIN32)
#include <windows.h>
#else
#include <dlfcn.h>
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace ndfold {
namespace {

#if defined(__linux__)
// Advice applies to whole pages, so the partial ones at both ends are left alone.
bool advise(Extent memory, int advice) {
  static const auto kPage = static_cast<Index>(sysconf(_SC_PAGESIZE));
  const Index skipped = -reinterpret_cast<std::intptr_t>(memory.begin) & (kPage - 1);
  const Index bytes = (memory.end - memory.begin - skipped) / kPage * kPage;
  return bytes <= 0 || madvise(memory.begin + skipped, bytes, advice) == 0;
}
#endif

}  // namespace

void keepThisLibraryLoaded() {
  static const char kAnchor = 0;
#if defined(_WIN32)
  HMODULE module = nullptr;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN, &kAnchor,
                     &module);
#else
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

void preferHugePages([[maybe_unused]] Extent memory) {
#if defined(__linux__)
  advise(memory, MADV_HUGEPAGE);
#endif
}

bool populatePages([[maybe_unused]] Extent memory) {
#if defined(__linux__)
  constexpr int kPopulateWrite = 23;  // MADV_POPULATE_WRITE, which older headers lack.
  return advise(memory, kPopulateWrite);
#else
  return false;
#endif
}

}  // namespace ndfold

#include "runtime/cpu.h"

#include <atomic>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace ndfold {

// clang-format off
namespace baseline { extern const KernelSet kKernels; }
namespace avx2 { extern const KernelSet kKernels; }
namespace avx512 { extern const KernelSet kKernels; }
// clang-format on

namespace {

#if defined(__x86_64__)

constexpr Isa kIsas[] = {
    {"baseline", &baseline::kKernels}, {"avx2", &avx2::kKernels}, {"avx512", &avx512::kKernels}};

bool hasAll(unsigned flags, unsigned wanted) { return (flags & wanted) == wanted; }

// The CPU must have the instructions, and the system must save their registers.
std::size_t countUsableIsas() {
  unsigned a = 0;
  unsigned b = 0;
  unsigned c = 0;
  unsigned d = 0;
  if (__get_cpuid(1, &a, &b, &c, &d) == 0 || !hasAll(c, bit_OSXSAVE | bit_AVX | bit_FMA | bit_PCLMUL))
    return 1;
  if (__get_cpuid(0x80000001, &a, &b, &c, &d) == 0 || !hasAll(c, bit_LZCNT)) return 1;
  unsigned saved = 0;
  __asm__("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  constexpr unsigned kYmmState = 0x06;
  constexpr unsigned kZmmState = 0xE6;
  if (__get_cpuid_count(7, 0, &a, &b, &c, &d) == 0 || !hasAll(saved, kYmmState) ||
      !hasAll(b, bit_AVX2 | bit_BMI | bit_BMI2)) {
    return 1;
  }
  return hasAll(saved, kZmmState) && hasAll(b, bit_AVX512F | bit_AVX512DQ | bit_AVX512BW | bit_AVX512VL) ? 3
                                                                                                         : 2;
}

#else

// Every arm64 CPU has NEON, so there the baseline kernels are the NEON ones.
constexpr Isa kIsas[] = {
    {"baseline", &baseline::kKernels},
#if defined(__aarch64__)
    {"neon", &baseline::kKernels},
#endif
};

std::size_t countUsableIsas() { return std::size(kIsas); }

#endif

std::atomic<const Isa*> selected{nullptr};

}  // namespace

std::span<const Isa> availableIsas() {
  static const std::size_t kCount = countUsableIsas();
  return {kIsas, kCount};
}

const Isa& activeIsa() {
  const Isa* isa = selected.load(std::memory_order_relaxed);
  if (isa != nullptr) [[likely]]
    return *isa;
  selected.compare_exchange_strong(isa, &availableIsas().back());
  return *selected.load();
}

bool selectIsa(std::string_view name) {
  for (const Isa& isa : availableIsas()) {
    if (name == isa.name) {
      selected.store(&isa, std::memory_order_relaxed);
      return true;
    }
  }
  return false;
}

}  // namespace ndfold

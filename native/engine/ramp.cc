#include "engine/generate.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// Not a lambda's body: a store might change what that had captured, which stops vectorising.
template <class T, class Wide>
void fillRamp(T* values, Index begin, Index end, Wide start, Wide step) {
  constexpr Index kBlock = Index{1} << 16;
  // A double holds every position exactly, and only 32-bit integers convert a vector at a time.
  using Position = std::conditional_t<kIsFloat<T>, double, Index>;
  for (Index first = begin; first < end; first += kBlock) {
    const auto length = static_cast<std::int32_t>(lesser(kBlock, end - first));
    for (std::int32_t i = 0; i < length; ++i)
      values[first + i] = static_cast<T>(start + static_cast<Wide>(static_cast<Position>(first) + i) * step);
  }
}

}  // namespace

void ramp(const View& out) {
  require(out.isRun(), "the output must be packed");
  const Index count = out.shape[0];
  if (count <= 2) return;
  withType(out.dtype, [&]<class Stored>(Stored) {
    using T = Signless<Stored>;
    using Wide = std::conditional_t<kIsFloat<T>, T, std::uint64_t>;
    T* values = out.as<T>();
    const Wide start = values[0];
    const Wide step = values[1] - start;
    parallelRanges(count - 2, threadsFor(count, 8),
                   [=](Index begin, Index end) { fillRamp(values, begin + 2, end + 2, start, step); });
  });
}

}  // namespace ndfold

#include "engine/generate.h"
#include "runtime/thread_pool.h"

namespace ndfold {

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
    parallelRanges(count - 2, threadsFor(count, 8), [=](Index begin, Index end) {
      for (Index i = begin + 2; i < end + 2; ++i)
        values[i] = static_cast<T>(start + static_cast<Wide>(i) * step);
    });
  });
}

}  // namespace ndfold

#include "engine/generating/generate.h"
#include "runtime/stream_writer.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

// Not a lambda's body: a store might change what that had captured, which stops vectorising.
template <class T, class Wide>
void fillRamp(T* values, Index first, std::int32_t count, Wide start, Wide step) {
  // A double holds every position exactly, and only 32-bit integers convert a vector at a time.
  using Position = std::conditional_t<kIsFloat<T>, double, Index>;
  for (std::int32_t i = 0; i < count; ++i)
    values[i] = static_cast<T>(start + static_cast<Wide>(static_cast<Position>(first) + i) * step);
}

void continueRamp(const View& out, bool secondIsStep) {
  require(out.isRun(), "the output must be packed");
  const Index count = out.shape[0];
  const Index first = secondIsStep ? 0 : 2;
  if (count < 2) return;
  const bool streams = shouldStream(out);
  withType(out.dtype, [&]<class Stored>(Stored) {
    using T = Signless<Stored>;
    using Wide = std::conditional_t<kIsFloat<T>, T, std::uint64_t>;
    constexpr Index kPiece = StreamWriter::kLargestPiece / 4 / sizeof(T);
    T* values = out.as<T>();
    const Wide start = values[0];
    const Wide step = secondIsStep ? values[1] : values[1] - start;
    parallelRanges(count - first, threadsFor(count, 8), [=](Index begin, Index end) {
      StreamWriter writer;
      for (Index at = begin + first; at < end + first; at += kPiece) {
        const Index length = lesser(kPiece, end + first - at);
        T* target =
            streams ? reinterpret_cast<T*>(writer.open(reinterpret_cast<char*>(values + at))) : values + at;
        fillRamp(target, at, static_cast<std::int32_t>(length), start, step);
        if (streams) writer.commit(length * Index{sizeof(T)}, nullptr);
      }
    });
  });
}

}  // namespace

void ramp(const View& out) { continueRamp(out, false); }

void rampByStep(const View& out) { continueRamp(out, true); }

}  // namespace ndfold

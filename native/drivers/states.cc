#include "drivers/states.h"

#include <atomic>

#include "drivers/fold_table.h"
#include "keys/groups.h"
#include "runtime/cpu.h"

namespace ndfold {
namespace {

void checkStates(Index fold, bool lasts, const View& states) {
  const FoldKernel& kernel = checkedKernel(fold, lasts, states);
  for (Index i = 0; kernel.isSound != nullptr && i < states.shape[0]; ++i)
    require(kernel.isSound(states.data + i * kernel.stateSize), "a state is damaged");
}

}  // namespace

const FoldKernel& checkedKernel(Index fold, bool lasts, const View& states) {
  require(fold >= 0 && fold < std::ssize(allFolds()), "there is no such fold");
  const FoldKernel& kernel = (lasts ? lastingFolds() : allFolds())[fold];
  const Index words = kernel.stateSize / 8;
  require(states.dtype == DType::kUint64 && states.ndim == 2 && states.shape[1] == words &&
              (states.shape[0] == 0 || words == 1 || states.strides[1] == 1) &&
              (states.shape[0] <= 1 || states.strides[0] == words),
          "the states are not those of this fold");
  return kernel;
}

void startStates(Index fold, bool lasts, const View& states) {
  const FoldKernel& kernel = checkedKernel(fold, lasts, states);
  parallelRanges(states.shape[0], threadsFor(states.size(), 8), [&](Index begin, Index end) {
    kernel.start(states.data + begin * kernel.stateSize, end - begin);
  });
}

void absorbStates(Index fold, const View& states, const View& plain) {
  checkStates(fold, false, plain);
  checkStates(fold, true, states);
  require(!mayOverlap(states, plain) && plain.shape[0] == states.shape[0], "the states do not match");
  absorberOf(fold)(states.data, plain.data, plain.shape[0]);
}

void mergeStates(Index fold, bool lasts, const View& states, const View& others,
                 const std::optional<View>& places) {
  const FoldKernel& kernel = checkedKernel(fold, lasts, states);
  const Index count = others.shape[0];
  checkStates(fold, lasts, others);
  checkStates(fold, lasts, states);
  require(!mayOverlap(states, others) && (places || count <= states.shape[0]), "the states do not match");
  if (!places) return kernel.mergeInto(states.data, nullptr, others.data, count);
  // All are checked first, so that a bad one changes nothing.
  Scratch memory;
  auto* checked = memory.items<std::uint32_t>(count);
  const Codes codes(places, states.shape[0], count);
  if (count > 0) codes.read(checked, {0, count});
  kernel.mergeInto(states.data, checked, others.data, count);
}

bool finishStates(Index fold, bool lasts, DType work, bool skipsNan, double option, const View& out,
                  const View& states, const std::optional<View>& initial) {
  const FoldKernel& kernel = checkedKernel(fold, lasts, states);
  checkStates(fold, lasts, states);
  require(out.isRun() && out.size() == states.shape[0] && itemSize(out.dtype) == 8 &&
              isFloat(out.dtype) == isFloat(kernel.result),
          "the output's shape does not match");
  std::uint64_t first = 0;
  if (initial) {
    require(initial->ndim == 0, "the initial value must be a scalar");
    castElement(&first, kernel.input, initial->data, initial->dtype);
  }
  std::atomic<bool> complete{true};
  parallelRanges(out.size(), threadsFor(states.size(), 16), [&](Index begin, Index end) {
    Ending ending{commonLimits(work, work), option, skipsNan, work == DType::kFloat32};
    kernel.finish(out.data + 8 * begin, states.data + begin * kernel.stateSize, end - begin,
                  initial ? &first : nullptr, ending);
    if (ending.failed) complete.store(false);
  });
  return complete;
}

}  // namespace ndfold

#include "drivers/states.h"

#include "drivers/fold_table.h"
#include "keys/groups.h"
#include "runtime/cpu.h"

namespace ndfold {
namespace {

FoldKernel kernelFor(Index fold, const View& states) {
  const FoldKernel kernel = foldKernel(fold, *kernels().folds);
  const Index words = kernel.stateSize / 8;
  require(states.dtype == DType::kUint64 && states.ndim == 2 && states.shape[1] == words &&
              (states.shape[0] == 0 || words == 1 || states.strides[1] == 1) &&
              (states.shape[0] <= 1 || states.strides[0] == words),
          "the states are not those of this fold");
  return kernel;
}

void checkSound(const FoldKernel& kernel, const View& states) {
  for (Index i = 0; kernel.isSound != nullptr && i < states.shape[0]; ++i)
    require(kernel.isSound(states.data + i * kernel.stateSize), "a state is damaged");
}

}  // namespace

void startStates(Index fold, const View& states) {
  kernelFor(fold, states).start(states.data, states.shape[0]);
}

void mergeStates(Index fold, const View& states, const View& others, const std::optional<View>& places) {
  const FoldKernel kernel = kernelFor(fold, states);
  const Index count = others.shape[0];
  checkSound(kernelFor(fold, others), others);
  checkSound(kernel, states);
  require(!mayOverlap(states, others) && (places || count <= states.shape[0]), "the states do not match");
  if (!places) return kernel.mergeInto(states.data, nullptr, others.data, count);
  // All are checked first, so that a bad one changes nothing.
  Scratch memory;
  auto* checked = memory.items<std::uint32_t>(count);
  const Codes codes(places, states.shape[0], count);
  if (count > 0) codes.read(checked, {0, count});
  kernel.mergeInto(states.data, checked, others.data, count);
}

bool finishStates(Index fold, DType work, bool skipsNan, double option, const View& out, const View& states) {
  const FoldKernel kernel = kernelFor(fold, states);
  checkSound(kernel, states);
  require(out.isRun() && out.size() == states.shape[0] && itemSize(out.dtype) == 8 &&
              isFloat(out.dtype) == isFloat(kernel.result),
          "the output's shape does not match");
  Ending ending{commonLimits(work, work), option, skipsNan, work == DType::kFloat32};
  kernel.finish(out.data, states.data, out.size(), nullptr, ending);
  return !ending.failed;
}

}  // namespace ndfold

// Calls on a chain. Its part of a message is the number of leaves, each leaf, the number of steps, and for
// each its op, work, secondWork, result and three inputs. Each call returns false if a checked step wrapped,
// or a lane has no result.
#include "binding/arguments.h"
#include "binding/exports.h"
#include "drivers/accumulate.h"
#include "drivers/axis.h"
#include "drivers/keyed.h"
#include "drivers/window.h"

namespace ndfold::binding {
namespace {

void readChain(CallReader& in, Chain& chain) {
  chain.leaves.resize(in.below(Chain::kMostLeaves + 1));
  for (View& leaf : chain.leaves) in.read(leaf);
  chain.steps.resize(in.below(Chain::kMostSteps + 1));
  require(!chain.steps.empty(), "the chain has no steps");
  for (ChainStep& step : chain.steps)
    step = {
        in.choice<MapOp>(), in.dtype(), in.dtype(), in.dtype(), {in.integer(), in.integer(), in.integer()}};
}

Napi::Value evaluateChain(const Napi::CallbackInfo& info) {
  CallReader in(info);
  Chain chain;
  readChain(in, chain);
  evaluate(chain, in.view());
  return Napi::Boolean::New(info.Env(), !chain.wrapped);
}

// The layout that the chain's value would have had decides the order of the terms.
void readLayout(CallReader& in, View& layout) {
  const bool fortran = in.flag();
  layout.ndim = static_cast<int>(in.below(kMaxDims + 1));
  for (int axis = 0; axis < layout.ndim; ++axis) layout.shape[axis] = in.integer();
  Index size = 1;
  for (int i = 0; i < layout.ndim; ++i) {
    const int axis = fortran ? i : layout.ndim - 1 - i;
    layout.strides[axis] = layout.shape[axis] == 1 ? 0 : size;
    require(layout.shape[axis] > 0 && !__builtin_mul_overflow(size, layout.shape[axis], &size) &&
                size < Index{1} << 53,
            "an array's size is out of range");
  }
}

Napi::Value reduceChain(const Napi::CallbackInfo& info) {
  CallReader in(info);
  Chain chain;
  readChain(in, chain);
  ReduceCall call;
  call.terms.chain = &chain;
  call.terms.values.dtype = chain.steps.back().result;
  readLayout(in, call.terms.values);
  call.op = in.choice<ReduceOp>();
  call.work = in.dtype();
  call.terms.skipsNan = in.flag();
  call.axes = in.axisBits();
  in.read(call.out);
  in.read(call.terms.mask);
  in.read(call.terms.center);
  in.read(call.initial);
  return Napi::Boolean::New(info.Env(), reduce(call) && !chain.wrapped);
}

// Goes on as `Driver` does, with one job, whose values are a stand-in.
template <auto Driver, class First, class Second>
Napi::Value foldChain(const Napi::CallbackInfo& info) {
  CallReader in(info);
  Chain chain;
  readChain(in, chain);
  View layout;
  layout.dtype = chain.steps.back().result;
  readLayout(in, layout);
  std::vector<FoldJob> jobs(1);
  First first{};
  Second second{};
  readFields(in, jobs[0], first, second);
  jobs[0].values = layout;
  jobs[0].chain = &chain;
  Index outcome = kComplete;
  if constexpr (std::is_same_v<Second, WindowSpec>) outcome = Driver(jobs[0], first, second);
  else if constexpr (std::is_same_v<First, Keys>) outcome = Driver(jobs, first, second);
  else Driver(jobs, first, second);
  return Napi::Boolean::New(info.Env(), outcome == kComplete && !chain.wrapped);
}

}  // namespace

void exportChains(Napi::Object exports) {
  exportFunction<evaluateChain>(exports, "evaluateChain");
  exportFunction<reduceChain>(exports, "reduceChain");
  exportFunction<foldChain<foldByKey, Keys, AxisSet>>(exports, "foldChainByKey");
  exportFunction<foldChain<foldWindows, Keys, WindowSpec>>(exports, "foldChainWindows");
  exportFunction<foldChain<accumulate, std::optional<View>, Index>>(exports, "accumulateChain");
}

}  // namespace ndfold::binding

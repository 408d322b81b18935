// One function for each engine call. types/addon.ts lists what each message holds.

#include <tuple>

#include "binding/call_reader.h"
#include "binding/exports.h"
#include "drivers/axis.h"
#include "drivers/scan.h"
#include "engine/elementwise/map.h"
#include "engine/generating/generate.h"
#include "engine/indexing/join.h"
#include "engine/indexing/splice.h"
#include "engine/numeric/tally.h"
#include "engine/ordering/order.h"

namespace ndfold::binding {
namespace {

bool reduceCall(CallReader& in) {
  ReduceCall call;
  call.op = in.choice<ReduceOp>();
  call.work = in.dtype();
  call.terms.skipsNan = in.flag();
  call.axes = in.axisBits();
  in.read(call.out);
  in.read(call.terms.values);
  in.read(call.terms.mask);
  in.read(call.terms.center);
  in.read(call.initial);
  return reduce(call);
}

bool reduceAtCall(CallReader& in) {
  const auto op = in.choice<ReduceOp>();
  const DType work = in.dtype();
  const int axis = in.axis();
  const View out = in.view();
  const View values = in.view();
  reduceAt(op, work, values, axis, in.view(), out);
  return true;
}

bool scanCall(CallReader& in) {
  ScanCall call;
  call.op = in.choice<ScanOp>();
  call.work = in.dtype();
  call.skipsNan = in.flag();
  call.dryRun = in.flag();
  call.axis = in.flag() ? in.axis() : -1;
  in.read(call.out);
  in.read(call.values);
  return scan(call);
}

bool mapCall(CallReader& in) {
  MapCall call;
  call.op = in.choice<MapOp>();
  call.work = in.dtype();
  call.secondWork = in.dtype();
  in.read(call.out);
  in.read(call.mask);
  while (call.arity < 3 && in.hasView()) in.read(call.inputs[call.arity++]);
  return map(call);
}

bool insertCall(CallReader& in) {
  const int axis = in.axis();
  const View views[] = {in.view(), in.view(), in.view(), in.view()};
  return insert(views[0], views[1], axis, views[2], views[3]);
}

bool removeCall(CallReader& in) {
  const int axis = in.axis();
  const View views[] = {in.view(), in.view(), in.view()};
  remove(views[0], views[1], axis, views[2]);
  return true;
}

bool joinRowsCall(CallReader& in) {
  const int axis = in.axis();
  const View out = in.view();
  View parts[kMostJoinedParts];
  std::size_t count = 0;
  while (count < kMostJoinedParts && in.hasView()) in.read(parts[count++]);
  joinRows(out, axis, {parts, count});
  return true;
}

bool markCall(CallReader& in) {
  const View flags = in.view();
  return mark(flags, in.view());
}

bool takeCall(CallReader& in) {
  const int axis = in.axis();
  const auto mode = in.choice<IndexMode>();
  const View views[] = {in.view(), in.view(), in.view()};
  return take(views[0], views[1], axis, views[2], mode);
}

bool searchSortedCall(CallReader& in) {
  const bool right = in.flag();
  const View views[] = {in.view(), in.view(), in.view()};
  searchSorted(views[0], views[1], views[2], right);
  return true;
}

bool tallyCall(CallReader& in) {
  const View views[] = {in.view(), in.view()};
  std::optional<View> edges;
  std::optional<View> weights;
  in.read(edges);
  in.read(weights);
  if (edges) histogram(views[0], views[1], *edges, weights);
  else bincount(views[0], views[1], weights);
  return true;
}

bool seedCall(CallReader& in) {
  const bool isList = in.flag();
  const View state = in.view();
  seedRandom(state, in.view(), isList);
  return true;
}

bool overlapsCall(CallReader& in) {
  const View first = in.view();
  return mayOverlap(first, in.view());
}

// For engine calls that take nothing but arrays.
template <auto Engine>
bool arraysCall(CallReader& in) {
  [&]<class... Views>(void (*engine)(Views...)) {
    // Braces read the arrays in order, which a call's arguments would not.
    std::apply(engine,
               std::tuple<std::remove_cvref_t<Views>...>{(static_cast<void>(sizeof(Views)), in.view())...});
  }(Engine);
  return true;
}

template <bool (*Call)(CallReader&)>
Napi::Value withMessage(const Napi::CallbackInfo& info) {
  CallReader in(info);
  return Napi::Boolean::New(info.Env(), Call(in));
}

Napi::Object codesOf(Napi::Env env, std::initializer_list<const char*> names) {
  Napi::Object codes = Napi::Object::New(env);
  int code = 0;
  for (const char* name : names) codes.Set(name, code++);
  return codes;
}

}  // namespace

void exportComputations(Napi::Object exports) {
  exportFunction<withMessage<reduceCall>>(exports, "reduce");
  exportFunction<withMessage<reduceAtCall>>(exports, "reduceAt");
  exportFunction<withMessage<scanCall>>(exports, "scan");
  exportFunction<withMessage<mapCall>>(exports, "map");
  exportFunction<withMessage<insertCall>>(exports, "insert");
  exportFunction<withMessage<removeCall>>(exports, "remove");
  exportFunction<withMessage<joinRowsCall>>(exports, "joinRows");
  exportFunction<withMessage<markCall>>(exports, "mark");
  exportFunction<withMessage<takeCall>>(exports, "take");
  exportFunction<withMessage<searchSortedCall>>(exports, "searchSorted");
  exportFunction<withMessage<tallyCall>>(exports, "tally");
  exportFunction<withMessage<overlapsCall>>(exports, "overlaps");
  exportFunction<withMessage<seedCall>>(exports, "seedRandom");
  exportFunction<withMessage<arraysCall<nonzero>>>(exports, "nonzero");
  exportFunction<withMessage<arraysCall<ramp>>>(exports, "ramp");
  exportFunction<withMessage<arraysCall<rampByStep>>>(exports, "rampByStep");
  exportFunction<withMessage<arraysCall<fillUniform>>>(exports, "fillUniform");
  exportFunction<withMessage<arraysCall<fillNormal>>>(exports, "fillNormal");
  exportFunction<withMessage<arraysCall<fillIntegers>>>(exports, "fillIntegers");

#define NDFOLD_NAME(name) #name,
  exports.Set("reduceOps", codesOf(exports.Env(), {NDFOLD_REDUCE_OPS(NDFOLD_NAME)}));
  exports.Set("scanOps", codesOf(exports.Env(), {NDFOLD_SCAN_OPS(NDFOLD_NAME)}));
  exports.Set("mapOps", codesOf(exports.Env(), {NDFOLD_MAP_OPS(NDFOLD_NAME)}));
#undef NDFOLD_NAME
  exports.Set("twisterWords", kTwisterWords);
  exports.Set("pcgWords", kPcgWords);
  exports.Set("mostJoinedParts", kMostJoinedParts);
}

}  // namespace ndfold::binding

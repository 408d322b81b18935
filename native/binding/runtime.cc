// Settings, which are shared by every thread of the process, and stopping.

#include "binding/call_reader.h"
#include "binding/exports.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold::binding {
namespace {

Napi::Value getIsa(const Napi::CallbackInfo& info) { return Napi::String::New(info.Env(), activeIsa().name); }

Napi::Value setIsa(const Napi::CallbackInfo& info) {
  require(info[0].IsString(), "expected a name");
  return Napi::Boolean::New(info.Env(), selectIsa(info[0].As<Napi::String>().Utf8Value()));
}

Napi::Value getThreads(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), threadLimit());
}

Napi::Value setThreads(const Napi::CallbackInfo& info) {
  require(info[0].IsNumber(), "expected a number");
  setThreadLimit(info[0].As<Napi::Number>().Int32Value());
  return {};
}

thread_local napi_env watchingEnv = nullptr;

// Node waits for a worker's native call before it ends the worker or the process. From the moment
// that it wants to, it refuses even this comparison, which runs no JavaScript.
bool isEnding() {
  napi_value nothing = nullptr;
  bool equal = false;
  napi_get_undefined(watchingEnv, &nothing);
  return napi_strict_equals(watchingEnv, nothing, nothing, &equal) != napi_ok;
}

Napi::Value watchFlag(const Napi::CallbackInfo& info) {
  const Storage flag = storageOf(info.Env(), info[0]);
  requireStores(flag, DType::kInt32);
  require(flag.length == 1, "expected one flag");
  // Never released, so that the flag lasts as long as the thread.
  napi_ref kept = nullptr;
  require(napi_create_reference(info.Env(), info[0], 1, &kept) == napi_ok, "could not keep the flag");
  watchStopFlag(static_cast<StopFlag>(flag.data));
  watchingEnv = info.Env();
  stopWhen(isEnding);
  return {};
}

}  // namespace

void exportRuntime(Napi::Object exports) {
  Napi::Array names = Napi::Array::New(exports.Env());
  for (const Isa& isa : availableIsas()) names.Set(names.Length(), isa.name);
  exports.Set("availableIsas", names);
  exports.Set("maxThreads", kMaxThreads);
  exportFunction<getIsa>(exports, "getIsa");
  exportFunction<setIsa>(exports, "setIsa");
  exportFunction<getThreads>(exports, "getThreads");
  exportFunction<setThreads>(exports, "setThreads");
  exportFunction<watchFlag>(exports, "watchStopFlag");
}

}  // namespace ndfold::binding

// Settings, which are shared by every thread of the process, and memory advice.

#include "binding/call_reader.h"
#include "binding/exports.h"
#include "runtime/cpu.h"
#include "runtime/new_memory.h"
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

Napi::Value prepareMemory(const Napi::CallbackInfo& info) {
  CallReader in(info);
  const bool willFill = in.flag();
  prepareNewMemory(extentOf(in.view()), willFill);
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
  exportFunction<prepareMemory>(exports, "prepareMemory");
}

}  // namespace ndfold::binding

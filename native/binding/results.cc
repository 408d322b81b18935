// Buffers for results, on the page pool. V8 frees them, and can transfer them, like any of its own.

#include "binding/backing_store.h"
#include "binding/call_reader.h"
#include "binding/exports.h"
#include "runtime/new_memory.h"
#include "runtime/page_pool.h"

namespace ndfold::binding {
namespace {

// V8's sandbox, where it is on, would abort at memory from outside.
bool hostTakesOurMemory(napi_env env) {
  static char byte = 0;
  napi_value probe = nullptr;
  return hostSharesBackingStores() &&
         napi_create_external_arraybuffer(env, &byte, 1, nullptr, nullptr, &probe) == napi_ok;
}

Napi::Value pooledBuffer(const Napi::CallbackInfo& info) {
  static const bool kWorks = hostTakesOurMemory(info.Env());
  const Index bytes = wholeArgument(info, 0);
  const bool zeroed = wholeArgument(info, 1) != 0;
  require(bytes > 0, "expected a size");
  char* block = kWorks ? takePooled(bytes) : nullptr;
  if (block == nullptr) return {};
  const auto release = [](void* data, std::size_t length, void* /*context*/) {
    releasePooled(static_cast<char*>(data), static_cast<Index>(length));
  };
  // The store owns the block first, since clearing it may be interrupted.
  BackingStore store = backingStoreOver(block, bytes, release);
  if (zeroed) clearMemory(block, bytes);
  return {info.Env(), bufferOver(std::move(store))};
}

Napi::Value awaitPoolRelease(const Napi::CallbackInfo& /*info*/) {
  awaitRelease();
  return {};
}

Napi::Value prepareMemory(const Napi::CallbackInfo& info) {
  CallReader in(info);
  const bool willFill = in.flag();
  prepareNewMemory(extentOf(in.view()), willFill);
  return {};
}

// WebAssembly's memory refuses, and is left to the collector.
Napi::Value detach(const Napi::CallbackInfo& info) {
  napi_detach_arraybuffer(info.Env(), info[0]);
  return {};
}

}  // namespace

void exportResults(Napi::Object exports) {
  exportFunction<pooledBuffer>(exports, "pooledBuffer");
  exportFunction<awaitPoolRelease>(exports, "awaitRelease");
  exportFunction<prepareMemory>(exports, "prepareMemory");
  exportFunction<detach>(exports, "detach");
}

}  // namespace ndfold::binding

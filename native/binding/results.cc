// Buffers for results, on the page pool. V8 frees them, and can transfer them, like any of its own.

#include "binding/backing_store.h"
#include "binding/call_reader.h"
#include "binding/exports.h"
#include "binding/uncounted.h"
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

OwnedBlock takeCounted(Index bytes) {
  char* block = takePooled(bytes);
  if (block == nullptr) return {};
  const auto release = [](void* data, std::size_t length, void* /*context*/) {
    releasePooled(static_cast<char*>(data), static_cast<Index>(length));
  };
  return {block, backingStoreOver(block, bytes, release)};
}

Napi::Value pooledBuffer(const Napi::CallbackInfo& info) {
  static const bool kWorks = hostTakesOurMemory(info.Env());
  const Index bytes = wholeArgument(info, 0);
  const bool zeroed = wholeArgument(info, 1) != 0;
  const bool counted = wholeArgument(info, 2) != 0;
  require(bytes > 0, "expected a size");
  if (!kWorks) return {};
  // The store owns the block first, since clearing it may be interrupted.
  OwnedBlock block = counted ? takeCounted(bytes) : takeUncounted(bytes);
  if (block.data == nullptr) return {};
  if (zeroed) clearMemory(block.data, bytes);
  napi_value buffer = bufferOver(std::move(block.store));
  if (!counted) holdUncounted(info.Env(), buffer);
  return {info.Env(), buffer};
}

Napi::Value uncountedRoomCall(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(),
                           static_cast<double>(uncountedRoom(info.Env(), wholeArgument(info, 0))));
}

Napi::Value awaitUncountedCall(const Napi::CallbackInfo& info) {
  awaitUncounted(info.Env());
  return {};
}

Napi::Value holdUncountedCall(const Napi::CallbackInfo& info) {
  require(info[0].IsArrayBuffer(), "expected an ArrayBuffer");
  return Napi::Boolean::New(info.Env(), holdUncounted(info.Env(), info[0]));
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
  exportFunction<uncountedRoomCall>(exports, "uncountedRoom");
  exportFunction<awaitUncountedCall>(exports, "awaitUncounted");
  exportFunction<holdUncountedCall>(exports, "holdUncounted");
  exportFunction<awaitPoolRelease>(exports, "awaitRelease");
  exportFunction<prepareMemory>(exports, "prepareMemory");
  exportFunction<detach>(exports, "detach");
}

}  // namespace ndfold::binding

// Buffers for results, on the page pool. V8 counts them, frees them and can transfer them, like its own.

#include <atomic>

#include "binding/backing_store.h"
#include "binding/call_reader.h"
#include "binding/exports.h"
#include "binding/slabs.h"
#include "runtime/new_memory.h"
#include "runtime/page_pool.h"
#include "runtime/system.h"

namespace ndfold::binding {
namespace {

// The system grants any mapping and fails only at its use, so what may not fit is left to V8.
constexpr Index kLargestMappedBytes = Index{2} << 30;

std::atomic<Index> bufferBytes{0};

// V8's sandbox, where it is on, would abort at memory from outside.
bool hostTakesOurMemory(napi_env env) {
  static const bool kTakes = [env] {
    static char byte = 0;
    napi_value probe = nullptr;
    return hostSharesBackingStores() &&
           napi_create_external_arraybuffer(env, &byte, 1, nullptr, nullptr, &probe) == napi_ok;
  }();
  return kTakes;
}

Index mappedBytes(Index bytes) { return ceilDiv(bytes, kHugePageBytes) * kHugePageBytes; }

void release(void* data, std::size_t length, void* /*context*/) {
  auto* block = static_cast<char*>(data);
  const auto bytes = static_cast<Index>(length);
  bufferBytes -= bytes;
  if (bytes <= kLargestPooledBytes) releasePooled(block, bytes);
  else unreservePages({block, block + mappedBytes(bytes)});
}

Napi::Value pooledBuffer(const Napi::CallbackInfo& info) {
  const Index bytes = wholeArgument(info, 0);
  const bool zeroed = wholeArgument(info, 1) != 0;
  require(bytes > 0, "expected a size");
  if (!hostTakesOurMemory(info.Env()) || bytes > kLargestMappedBytes || spareLimit() == 0) return {};
  char* block = bytes <= kLargestPooledBytes ? takePooled(bytes) : reservePages(mappedBytes(bytes));
  if (block == nullptr) return {};
  bufferBytes += bytes;
  // The store owns the block first, since clearing it may be interrupted.
  BackingStore store = backingStoreOver(block, bytes, release, nullptr);
  if (zeroed) clearMemory(block, bytes);
  return {info.Env(), bufferOver(std::move(store))};
}

Napi::Value newSlabCall(const Napi::CallbackInfo& info) {
  if (!hostTakesOurMemory(info.Env())) return {};
  return {info.Env(), newSlab(wholeArgument(info, 0))};
}

Index resultBytes() { return bufferBytes.load() + slabBytes(); }

template <Index (*Read)()>
Napi::Value reading(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), static_cast<double>(Read()));
}

template <void (*Act)(Index)>
Napi::Value withBytes(const Napi::CallbackInfo& info) {
  const Index bytes = wholeArgument(info, 0);
  require(bytes >= 0, "expected a size");
  Act(bytes);
  return {};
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
  exports.Set("takesOurMemory", hostTakesOurMemory(exports.Env()));
  exportFunction<pooledBuffer>(exports, "pooledBuffer");
  exportFunction<newSlabCall>(exports, "newSlab");
  exportFunction<reading<resultBytes>>(exports, "resultBytes");
  exportFunction<reading<idlePooledBytes>>(exports, "pooledBytes");
  exportFunction<reading<spareLimit>>(exports, "spareLimit");
  exportFunction<withBytes<setSpareLimit>>(exports, "setSpareLimit");
  exportFunction<withBytes<expectTake>>(exports, "expectTake");
  exportFunction<awaitPoolRelease>(exports, "awaitRelease");
  exportFunction<prepareMemory>(exports, "prepareMemory");
  exportFunction<detach>(exports, "detach");
}

}  // namespace ndfold::binding

// Buffers for results, on the page pool. V8 frees them and can transfer them, like its own.

#include <atomic>
#include <map>
#include <mutex>
#include <set>

#include "binding/backing_store.h"
#include "binding/call_reader.h"
#include "binding/exports.h"
#include "binding/slabs.h"
#include "runtime/new_memory.h"
#include "runtime/page_pool.h"

namespace ndfold::binding {
namespace {

std::atomic<Index> bufferBytes{0};

// V8's sandbox, where it is on, would abort at memory from outside.
bool hostTakesOurMemory(napi_env env) {
  static const bool kTakes = [env] {
    static char byte = 0;
    napi_value probe = nullptr;
    return hostSharesBackingStores(env) &&
           napi_create_external_arraybuffer(env, &byte, 1, nullptr, nullptr, &probe) == napi_ok;
  }();
  return kTakes;
}

// The blocks that V8 does not count. Each has a serial number, since its address may be used again.
class UncountedBlocks {
 public:
  // Never destroyed: V8 frees buffers until the very end of the process.
  static UncountedBlocks& all() {
    static auto* const kBlocks = new UncountedBlocks;
    return *kBlocks;
  }

  void add(const void* block, Index bytes) {
    const std::lock_guard lock(mutex_);
    serials_.emplace(block, ++lastSerial_);
    live_.insert(lastSerial_);
    bytes_ += bytes;
  }

  void remove(const void* block, Index bytes) {
    const std::lock_guard lock(mutex_);
    const auto entry = serials_.extract(block);
    if (!entry.empty() && live_.erase(entry.mapped()) > 0) bytes_ -= bytes;
  }

  // Zero for any other memory.
  Index serialOf(const void* block) {
    const std::lock_guard lock(mutex_);
    const auto entry = serials_.find(block);
    return entry == serials_.end() ? 0 : entry->second;
  }

  bool isLive(Index serial) {
    const std::lock_guard lock(mutex_);
    return live_.contains(serial);
  }

  [[nodiscard]] Index bytes() const { return bytes_.load(); }

 private:
  std::mutex mutex_;
  std::map<const void*, Index> serials_;
  std::set<Index> live_;
  Index lastSerial_ = 0;
  std::atomic<Index> bytes_{0};
};

void release(void* data, std::size_t length, void* /*context*/) {
  bufferBytes -= static_cast<Index>(length);
  releasePooled(static_cast<char*>(data), static_cast<Index>(length));
}

void releaseUncounted(void* data, std::size_t length, void* context) {
  UncountedBlocks::all().remove(data, static_cast<Index>(length));
  release(data, length, context);
}

Napi::Value pooledBuffer(const Napi::CallbackInfo& info) {
  const Index bytes = wholeArgument(info, 0);
  const bool zeroed = wholeArgument(info, 1) != 0;
  const bool counted = wholeArgument(info, 2) != 0;
  require(bytes > 0, "expected a size");
  char* block = hostTakesOurMemory(info.Env()) ? takePooled(bytes) : nullptr;
  if (block == nullptr) return {};
  bufferBytes += bytes;
  // The store owns the block first, since what follows may fail or be interrupted.
  BackingStore store =
      counted ? backingStoreOver(block, bytes, release, nullptr) : uncountedStoreOver(block, bytes, releaseUncounted);
  if (!counted) UncountedBlocks::all().add(block, bytes);
  if (zeroed) clearMemory(block, bytes);
  return {info.Env(), bufferOver(std::move(store))};
}

Napi::Value uncountedSerial(const Napi::CallbackInfo& info) {
  void* data = nullptr;
  require(napi_get_arraybuffer_info(info.Env(), info[0], &data, nullptr) == napi_ok, "expected an ArrayBuffer");
  return Napi::Number::New(info.Env(), static_cast<double>(UncountedBlocks::all().serialOf(data)));
}

Napi::Value isUncountedLive(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), UncountedBlocks::all().isLive(wholeArgument(info, 0)));
}

Napi::Value adjustCount(const Napi::CallbackInfo& info) {
  std::int64_t total = 0;
  napi_adjust_external_memory(info.Env(), wholeArgument(info, 0), &total);
  return {};
}

Napi::Value newSlabCall(const Napi::CallbackInfo& info) {
  if (!hostTakesOurMemory(info.Env())) return {};
  return {info.Env(), newSlab(wholeArgument(info, 0))};
}

Index resultBytes() { return bufferBytes.load() + slabBytes(); }

Index countedResultBytes() { return resultBytes() - UncountedBlocks::all().bytes(); }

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
  exportFunction<uncountedSerial>(exports, "uncountedSerial");
  exportFunction<isUncountedLive>(exports, "isUncountedLive");
  exportFunction<adjustCount>(exports, "adjustCount");
  exportFunction<reading<countedResultBytes>>(exports, "countedResultBytes");
  exportFunction<newSlabCall>(exports, "newSlab");
  exportFunction<reading<resultBytes>>(exports, "resultBytes");
  exportFunction<reading<idlePooledBytes>>(exports, "pooledBytes");
  exportFunction<reading<spareLimit>>(exports, "spareLimit");
  exportFunction<withBytes<setSpareLimit>>(exports, "setSpareLimit");
  exportFunction<withBytes<expectTake>>(exports, "expectTake");
  exportFunction<withBytes<prepareTake>>(exports, "prepareTake");
  exportFunction<withBytes<awaitRelease>>(exports, "awaitRelease");
  exportFunction<prepareMemory>(exports, "prepareMemory");
  exportFunction<detach>(exports, "detach");
}

}  // namespace ndfold::binding

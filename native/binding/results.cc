// Buffers for results, on the page pool. V8 frees them and can transfer them, like its own.

#include <atomic>
#include <map>
#include <mutex>

#include "binding/backing_store.h"
#include "binding/call_reader.h"
#include "binding/exports.h"
#include "binding/slabs.h"
#include "binding/young_buffers.h"
#include "runtime/new_memory.h"
#include "runtime/page_pool.h"
#include "runtime/stream_writer.h"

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

// The blocks whose lives lib/memory follows. Each has a serial number, since its address may be used again.
class FollowedBlocks {
 public:
  // Never destroyed: V8 frees buffers until the very end of the process.
  static FollowedBlocks& all() {
    static auto* const kBlocks = new FollowedBlocks;
    return *kBlocks;
  }

  // `bytes` are those that V8 does not count.
  void add(const void* block, Index bytes) {
    const std::lock_guard lock(mutex_);
    serials_.emplace(block, ++lastSerial_);
    live_.emplace(lastSerial_, bytes);
    bytes_ += bytes;
  }

  void remove(const void* block) {
    const std::lock_guard lock(mutex_);
    const auto entry = serials_.extract(block);
    if (entry.empty()) return;
    if (const auto life = live_.extract(entry.mapped())) bytes_ -= life.mapped();
  }

  // Zero for any other memory.
  Index serialOf(const void* block) {
    const std::lock_guard lock(mutex_);
    const auto entry = serials_.find(block);
    return entry == serials_.end() ? 0 : entry->second;
  }

  // -1 once it has been freed.
  Index bytesOf(Index serial) {
    const std::lock_guard lock(mutex_);
    const auto life = live_.find(serial);
    return life == live_.end() ? -1 : life->second;
  }

  [[nodiscard]] Index bytes() const { return bytes_.load(); }

 private:
  std::mutex mutex_;
  std::map<const void*, Index> serials_;
  std::map<Index, Index> live_;
  Index lastSerial_ = 0;
  std::atomic<Index> bytes_{0};
};

void release(Extent block, void* /*context*/) {
  bufferBytes -= block.end - block.begin;
  releasePooled(block.begin, block.end - block.begin);
}

void releaseFollowed(Extent block, void* context) {
  FollowedBlocks::all().remove(block.begin);
  release(block, context);
}

// BufferFlag in lib/memory/collecting.ts.
enum BufferFlag : std::uint8_t { kZeroed = 1, kCounted = 2, kFollowed = 4 };

Napi::Value pooledBuffer(const Napi::CallbackInfo& info) {
  const Index bytes = wholeArgument(info, 0);
  const auto has = [flags = wholeArgument(info, 1)](BufferFlag flag) { return (flags & flag) != 0; };
  const Index cachedBytes = wholeArgument(info, 2);
  require(bytes > 0 && cachedBytes >= 0, "expected a size");
  char* block = hostTakesOurMemory(info.Env()) ? takePooled(bytes) : nullptr;
  if (block == nullptr) return {};
  bufferBytes += bytes;
  // The buffer owns the block first, since what follows may fail or be interrupted.
  napi_value buffer = newYoungBuffer(info.Env(), {block, block + bytes},
                                     has(kFollowed) ? releaseFollowed : release, nullptr, has(kCounted));
  if (has(kFollowed)) FollowedBlocks::all().add(block, has(kCounted) ? 0 : bytes);
  noteUncached({block, block + (cachedBytes < bytes ? bytes : 0)}, lesser(cachedBytes, bytes));
  if (has(kZeroed)) fillMemory({block, block + bytes}, 0);
  return {info.Env(), buffer};
}

// The new buffer keeps the old one's memory alive, and takes its place in V8's count.
Napi::Value shortenBuffer(const Napi::CallbackInfo& info) {
  const auto* start = static_cast<const char*>(bufferArgument(info, 0));
  const Index bytes = wholeArgument(info, 1);
  require(bytes > 0 && bytes <= static_cast<Index>(info[0].As<Napi::ArrayBuffer>().ByteLength()),
          "expected a size");
  if (!hostTakesOurMemory(info.Env())) return {};
  auto whole = std::make_unique<BackingStore>(backingStoreOf(info[0]));
  if (napi_detach_arraybuffer(info.Env(), info[0]) != napi_ok) return {};
  const bool isCounted = FollowedBlocks::all().bytesOf(FollowedBlocks::all().serialOf(start)) <= 0;
  char* block = const_cast<char*>(start);  // NOLINT(cppcoreguidelines-pro-type-const-cast)
  const Release letGo = [](Extent /*block*/, void* held) { delete static_cast<BackingStore*>(held); };
  return {info.Env(), newYoungBuffer(info.Env(), {block, block + bytes}, letGo, whole.release(), isCounted)};
}

Napi::Value serialOf(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(),
                           static_cast<double>(FollowedBlocks::all().serialOf(bufferArgument(info, 0))));
}

Napi::Value uncountedBytes(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(),
                           static_cast<double>(FollowedBlocks::all().bytesOf(wholeArgument(info, 0))));
}

Napi::Value adjustCount(const Napi::CallbackInfo& info) {
  std::int64_t total = 0;
  napi_adjust_external_memory(info.Env(), wholeArgument(info, 0), &total);
  return {};
}

Napi::Value newSlabCall(const Napi::CallbackInfo& info) {
  if (!hostTakesOurMemory(info.Env())) return {};
  return {info.Env(), newSlab(info.Env(), wholeArgument(info, 0))};
}

Index resultBytes() { return bufferBytes.load() + slabBytes(); }

Index countedResultBytes() { return resultBytes() - FollowedBlocks::all().bytes(); }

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
  exportFunction<shortenBuffer>(exports, "shortenBuffer");
  exportFunction<serialOf>(exports, "serialOf");
  exportFunction<uncountedBytes>(exports, "uncountedBytes");
  exportFunction<adjustCount>(exports, "adjustCount");
  exportFunction<reading<countedResultBytes>>(exports, "countedResultBytes");
  exportFunction<newSlabCall>(exports, "newSlab");
  exportFunction<reading<resultBytes>>(exports, "resultBytes");
  exportFunction<reading<idlePooledBytes>>(exports, "pooledBytes");
  exportFunction<reading<spareLimit>>(exports, "spareLimit");
  exportFunction<withBytes<setSpareLimit>>(exports, "setSpareLimit");
  exportFunction<withBytes<expectTake>>(exports, "expectTake");
  exportFunction<withBytes<prepareTake>>(exports, "prepareTake");
  exportFunction<prepareMemory>(exports, "prepareMemory");
  exportFunction<detach>(exports, "detach");
}

}  // namespace ndfold::binding

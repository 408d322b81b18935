#include "binding/slabs.h"

#include <atomic>
#include <cstring>
#include <mutex>
#include <new>
#include <vector>

#include "binding/young_buffers.h"
#include "runtime/page_pool.h"

namespace ndfold::binding {
namespace {

constexpr Index kMostSlabs = 4096;
constexpr std::align_val_t kAlignment{64};

struct Entry {
  Extent memory;
  bool pooled;
};

// An entry is written before its number is given out, and cleared once no thread has its buffer.
Entry table[kMostSlabs];
std::atomic<Index> liveBytes{0};

class Numbers {
 public:
  // Never destroyed: V8 frees buffers until the very end of the process.
  static Numbers& all() {
    static auto* const kNumbers = new Numbers;
    return *kNumbers;
  }

  // Zero if none is left.
  std::int32_t take() {
    const std::lock_guard lock(mutex_);
    if (freed_.empty()) return next_ < kMostSlabs ? next_++ : 0;
    const std::int32_t number = freed_.back();
    freed_.pop_back();
    return number;
  }

  void give(std::int32_t number) {
    const std::lock_guard lock(mutex_);
    freed_.push_back(number);
  }

 private:
  Numbers() { freed_.reserve(kMostSlabs); }

  std::mutex mutex_;
  std::vector<std::int32_t> freed_;
  std::int32_t next_ = 1;
};

void releaseSlab(Extent memory, void* context) {
  auto* entry = static_cast<Entry*>(context);
  const bool pooled = entry->pooled;
  *entry = {};
  Numbers::all().give(static_cast<std::int32_t>(entry - table));
  liveBytes -= memory.end - memory.begin;
  if (pooled) releasePooled(memory.begin, memory.end - memory.begin);
  else ::operator delete(memory.begin, kAlignment);
}

}  // namespace

napi_value newSlab(napi_env env, Index bytes) {
  require(bytes >= 64 && bytes <= kLargestPooledBytes, "expected a slab's size");
  if (liveBytes.load() + bytes > spareLimit() / 2) return nullptr;
  const std::int32_t number = Numbers::all().take();
  if (number == 0) return nullptr;
  char* data = takePooled(bytes);
  const bool pooled = data != nullptr;
  if (!pooled) data = static_cast<char*>(::operator new(bytes, kAlignment));
  std::memcpy(data, &number, sizeof number);
  table[number] = {{data, data + bytes}, pooled};
  liveBytes += bytes;
  return newYoungBuffer(env, {data, data + bytes}, releaseSlab, table + number, true);
}

Extent slabNumbered(Index number) {
  require(number > 0 && number < kMostSlabs && table[number].memory.begin != nullptr,
          "there is no such slab");
  return table[number].memory;
}

Index slabBytes() { return liveBytes.load(); }

}  // namespace ndfold::binding

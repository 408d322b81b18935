#include "binding/uncounted.h"

#include <atomic>
#include <chrono>
#include <list>
#include <map>
#include <mutex>
#include <thread>

#include "runtime/page_pool.h"
#include "runtime/system.h"

namespace ndfold::binding {
namespace {

// Every uncounted block of the process. One is in doubt, and uses up allowance, unless a thread vouches
// for it. So a block that has gone to a thread that knows nothing of ndfold stays in doubt until it is freed.
class Ledger {
 public:
  // Never destroyed: V8 frees buffers until the very end of the process.
  static Ledger& instance() {
    static auto* const kLedger = new Ledger;
    return *kLedger;
  }

  [[nodiscard]] Index room() const { return room_.load(); }
  void allow(Index bytes) { room_ += bytes; }

  void add(const void* block, Index bytes) {
    const std::lock_guard lock(mutex_);
    blocks_.emplace(block, Entry{bytes, nullptr});
    room_ -= bytes;
  }

  // Under the lock, so that a block that is not listed is surely free, and one that is listed is not.
  template <class Free>
  void remove(const void* block, const Free& free) {
    const std::lock_guard lock(mutex_);
    free();
    const auto entry = blocks_.extract(block);
    if (!entry.empty() && entry.mapped().voucher == nullptr) room_ += entry.mapped().bytes;
  }

  // Zero if it is not listed.
  Index bytesOf(const void* block) {
    const std::lock_guard lock(mutex_);
    const auto found = blocks_.find(block);
    return found == blocks_.end() ? 0 : found->second.bytes;
  }

  // Does nothing unless the voucher is `from`: the block may have been freed and taken again.
  void changeVoucher(const void* block, napi_ref from, napi_ref to) {
    const std::lock_guard lock(mutex_);
    const auto found = blocks_.find(block);
    if (found == blocks_.end() || found->second.voucher != from) return;
    found->second.voucher = to;
    room_ += to == nullptr ? -found->second.bytes : found->second.bytes;
  }

 private:
  struct Entry {
    Index bytes;
    napi_ref voucher;
  };

  std::mutex mutex_;
  std::map<const void*, Entry> blocks_;
  std::atomic<Index> room_{0};
};

// One thread's uncounted buffers, by weak reference. It vouches for those that outlive a collection of
// the whole heap, for as long as it has them.
class Holder {
 public:
  explicit Holder(napi_env env) : env_(env) {}

  static Holder& of(napi_env env) {
    void* holder = nullptr;
    napi_get_instance_data(env, &holder);
    if (holder == nullptr) {
      holder = new Holder(env);
      napi_set_instance_data(env, holder, nullptr, nullptr);
      napi_add_env_cleanup_hook(env, [](void* ended) { delete static_cast<Holder*>(ended); }, holder);
    }
    return *static_cast<Holder*>(holder);
  }

  Holder(const Holder&) = delete;
  Holder& operator=(const Holder&) = delete;
  ~Holder() {
    setShare(0);
    for (const Held& held : recent_) letGo(held);
    for (const Held& held : proven_) letGo(held);
    if (witness_ != nullptr) napi_delete_reference(env_, witness_);
  }

  void setShare(Index share) {
    Ledger::instance().allow(share - share_);
    share_ = share;
  }

  void hold(napi_value buffer, const void* block) {
    if (napi_ref reference = weakly(buffer)) recent_.push_back({reference, block});
  }

  void review() {
    const bool collected = wholeHeapWasCollected();
    for (std::size_t left = recent_.size(); left > 0; --left) {
      if (!move(recent_, collected ? proven_ : recent_) || !collected) continue;
      Ledger::instance().changeVoucher(proven_.back().block, nullptr, proven_.back().buffer);
    }
    // A few at a time, since a program may keep thousands.
    for (auto left = lesser<std::size_t>(proven_.size(), 8); left > 0; --left) move(proven_, proven_);
  }

  void awaitSweep() {
    constexpr Index kBytesANanosecond = 32;
    const auto start = std::chrono::steady_clock::now();
    for (const Held& held : recent_) {
      if (valueOf(held.buffer) != nullptr) continue;
      while (std::chrono::nanoseconds(Ledger::instance().bytesOf(held.block) / kBytesANanosecond) >
             std::chrono::steady_clock::now() - start)
        std::this_thread::yield();
    }
  }

 private:
  struct Held {
    napi_ref buffer;
    const void* block;
  };

  napi_ref weakly(napi_value value) {
    napi_ref reference = nullptr;
    napi_create_reference(env_, value, 0, &reference);
    return reference;
  }

  napi_value valueOf(napi_ref reference) {
    napi_value value = nullptr;
    napi_get_reference_value(env_, reference, &value);
    return value;
  }

  // Since the last look. V8 makes symbols in its old generation, so no lesser collection frees one.
  bool wholeHeapWasCollected() {
    const bool watched = witness_ != nullptr;
    if (watched && valueOf(witness_) != nullptr) return false;
    if (watched) napi_delete_reference(env_, witness_);
    napi_value symbol = nullptr;
    witness_ = napi_create_symbol(env_, nullptr, &symbol) == napi_ok ? weakly(symbol) : nullptr;
    return watched;
  }

  // From the front to the back. False if it was collected, transferred or disposed of, and so is dropped.
  bool move(std::list<Held>& from, std::list<Held>& to) {
    const Held held = from.front();
    napi_value buffer = valueOf(held.buffer);
    bool gone = true;
    if (buffer != nullptr) napi_is_detached_arraybuffer(env_, buffer, &gone);
    if (gone) {
      letGo(held);
      from.pop_front();
    } else {
      to.splice(to.end(), from, from.begin());
    }
    return !gone;
  }

  void letGo(const Held& held) {
    Ledger::instance().changeVoucher(held.block, held.buffer, nullptr);
    napi_delete_reference(env_, held.buffer);
  }

  napi_env env_;
  Index share_ = 0;
  napi_ref witness_ = nullptr;
  std::list<Held> recent_;
  std::list<Held> proven_;
};

// The system grants any mapping and fails only at its use, so what may not fit is left to V8.
constexpr Index kLargestBytes = Index{2} << 30;

Index mappedBytes(Index bytes) { return ceilDiv(bytes, kHugePageBytes) * kHugePageBytes; }

void release(void* data, std::size_t length, void* /*context*/) {
  auto* block = static_cast<char*>(data);
  const auto bytes = static_cast<Index>(length);
  Ledger::instance().remove(block, [=] {
    if (bytes <= kLargestPooledBytes) releasePooled(block, bytes);
    else unreservePages({block, block + mappedBytes(bytes)});
  });
}

}  // namespace

Index uncountedRoom(napi_env env, Index share) {
  Holder& holder = Holder::of(env);
  holder.setShare(share);
  holder.review();
  return Ledger::instance().room();
}

void awaitUncounted(napi_env env) { Holder::of(env).awaitSweep(); }

OwnedBlock takeUncounted(Index bytes) {
  if (bytes > kLargestBytes) return {};
  char* block = bytes <= kLargestPooledBytes ? takePooled(bytes) : reservePages(mappedBytes(bytes));
  if (block == nullptr) return {};
  OwnedBlock owned{block, uncountedStoreOver(block, bytes, release)};
  Ledger::instance().add(block, bytes);
  return owned;
}

bool holdUncounted(napi_env env, napi_value buffer) {
  void* block = nullptr;
  napi_get_arraybuffer_info(env, buffer, &block, nullptr);
  if (Ledger::instance().bytesOf(block) == 0) return false;
  Holder::of(env).hold(buffer, block);
  return true;
}

}  // namespace ndfold::binding

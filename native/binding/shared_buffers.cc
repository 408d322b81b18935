// Sharing an ArrayBuffer's memory with another thread, with no copy. The owner gets a handle, and
// whoever opens it gets a buffer of their own over that memory, which lives until both have let go.

#include <map>
#include <mutex>
#include <set>
#include <utility>

#include "binding/backing_store.h"
#include "binding/call_reader.h"
#include "binding/exports.h"

namespace ndfold::binding {
namespace {

class Shares {
 public:
  // Never destroyed: workers may still be ending while the process exits.
  static Shares& all() {
    static auto* const kShares = new Shares;
    return *kShares;
  }

  Index add(napi_env owner, BackingStore store) {
    const std::lock_guard lock(mutex_);
    if (owners_.insert(owner).second) napi_add_env_cleanup_hook(owner, forgetOwner, owner);
    open_.emplace(++lastHandle_, Share{owner, std::move(store)});
    return lastHandle_;
  }

  // Null if the handle has been used.
  BackingStore take(Index handle) {
    const std::lock_guard lock(mutex_);
    auto share = open_.extract(handle);
    return share.empty() ? nullptr : std::move(share.mapped().store);
  }

 private:
  struct Share {
    napi_env owner;
    BackingStore store;
  };

  // A worker that is ended never cancels its shares.
  static void forgetOwner(void* owner) {
    Shares& shares = all();
    const std::lock_guard lock(shares.mutex_);
    shares.owners_.erase(static_cast<napi_env>(owner));
    std::erase_if(shares.open_, [=](const auto& entry) { return entry.second.owner == owner; });
  }

  std::mutex mutex_;
  std::map<Index, Share> open_;
  std::set<napi_env> owners_;
  Index lastHandle_ = 0;
};

Napi::Value shareBuffer(const Napi::CallbackInfo& info) {
  require(info[0].IsArrayBuffer(), "expected an ArrayBuffer");
  BackingStore store = hostSharesBackingStores(info.Env()) ? backingStoreOf(info[0]) : nullptr;
  if (store == nullptr) return {};
  return Napi::Number::New(info.Env(), static_cast<double>(Shares::all().add(info.Env(), std::move(store))));
}

Napi::Value openShared(const Napi::CallbackInfo& info) {
  BackingStore store = Shares::all().take(wholeArgument(info, 0));
  require(store != nullptr, "the share has ended");
  return {info.Env(), bufferOver(std::move(store))};
}

Napi::Value cancelShare(const Napi::CallbackInfo& info) {
  Shares::all().take(wholeArgument(info, 0));
  return {};
}

}  // namespace

void exportSharedBuffers(Napi::Object exports) {
  exportFunction<shareBuffer>(exports, "shareBuffer");
  exportFunction<openShared>(exports, "openShared");
  exportFunction<cancelShare>(exports, "cancelShare");
}

}  // namespace ndfold::binding

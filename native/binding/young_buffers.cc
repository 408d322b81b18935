#include "binding/young_buffers.h"

#include <atomic>
#include <map>
#include <mutex>
#include <vector>

#include "binding/call_reader.h"
#include "binding/exports.h"

namespace ndfold::binding {
namespace {

// One buffer's hold on its memory. V8 or we end it, whoever is first.
struct Lease {
  Extent memory;
  Release release;
  void* context;
  std::atomic<bool> hasEnded{false};
  std::atomic<bool> isInTransit{false};
};
using SharedLease = std::shared_ptr<Lease>;

// The leases of buffers that are on their way to another thread, by address.
class Transit {
 public:
  // Never destroyed: V8 frees buffers until the very end of the process.
  static Transit& all() {
    static auto* const kTransit = new Transit;
    return *kTransit;
  }

  void add(const SharedLease& lease) {
    const std::lock_guard lock(mutex_);
    leases_[lease->memory.begin] = lease;
    lease->isInTransit.store(true);
  }

  SharedLease take(const void* address) {
    const std::lock_guard lock(mutex_);
    auto entry = leases_.extract(address);
    if (entry.empty()) return nullptr;
    entry.mapped()->isInTransit.store(false);
    return std::move(entry.mapped());
  }

 private:
  std::mutex mutex_;
  std::map<const void*, SharedLease> leases_;
};

void end(Lease& lease) {
  if (lease.hasEnded.exchange(true)) return;
  if (lease.isInTransit.load()) Transit::all().take(lease.memory.begin);
  lease.release(lease.memory, lease.context);
}

// The buffers of one thread that a young collection could still free.
class YoungBuffers {
 public:
  static YoungBuffers& of(Napi::Env env) { return *env.GetInstanceData<YoungBuffers>(); }

  void add(napi_env env, napi_value buffer, SharedLease lease) {
    // Buffers that are disposed of never meet a collection.
    if (buffers_.size() >= pruneAt_) {
      std::erase_if(buffers_, [](const Watched& each) { return each.lease->hasEnded.load(); });
      pruneAt_ = 2 * buffers_.size() + 16;
    }
    buffers_.push_back({Napi::Weak(Napi::ArrayBuffer(env, buffer)), std::move(lease)});
  }

  SharedLease remove(const void* address) {
    for (auto each = buffers_.rbegin(); each != buffers_.rend(); ++each) {
      if (each->lease->memory.begin != address || each->lease->hasEnded.load()) continue;
      SharedLease lease = std::move(each->lease);
      buffers_.erase(std::next(each).base());
      return lease;
    }
    return nullptr;
  }

  // A dead buffer's memory may live on: in the buffer that it was transferred to, or with a thread that
  // shares it. So we take back only what had no other owner just before, when no JavaScript could give it
  // one. Returns the bytes of those that have now grown old.
  Index collect(Napi::Env env, Napi::Function collector) {
    for (Watched& each : buffers_) {
      const Napi::HandleScope scope(env);
      const Napi::ArrayBuffer buffer = each.buffer.Value();
      each.isSoleOwner = !buffer.IsEmpty() && !buffer.IsDetached() && ownersOf(buffer) == 1;
    }
    // It fails only in a worker that is being stopped.
    if (napi_call_function(env, env.Undefined(), collector, 0, nullptr, nullptr) != napi_ok) return 0;
    Index agedBytes = 0;
    std::erase_if(buffers_, [&](Watched& each) {
      const Napi::HandleScope scope(env);
      const bool isDead = each.buffer.Value().IsEmpty();
      if (isDead && each.isSoleOwner) end(*each.lease);
      const bool hasAged = !isDead && ++each.age == kOldAge;
      if (hasAged && each.isSoleOwner) agedBytes += each.lease->memory.end - each.lease->memory.begin;
      return isDead || hasAged;
    });
    return agedBytes;
  }

 private:
  // V8 moves an object to its old generation when it survives this many collections.
  static constexpr int kOldAge = 2;

  // NOLINTNEXTLINE(bugprone-exception-escape): deleting a reference that we hold cannot fail
  struct Watched {
    Napi::Reference<Napi::ArrayBuffer> buffer;
    SharedLease lease;
    int age = 0;
    bool isSoleOwner = false;
  };

  static long ownersOf(napi_value buffer) { return backingStoreOf(buffer).use_count() - 1; }

  std::vector<Watched> buffers_;
  std::size_t pruneAt_ = 0;
};

Napi::Value collectYoung(const Napi::CallbackInfo& info) {
  require(info[0].IsFunction(), "expected a function");
  const Index agedBytes = YoungBuffers::of(info.Env()).collect(info.Env(), info[0].As<Napi::Function>());
  return Napi::Number::New(info.Env(), static_cast<double>(agedBytes));
}

Napi::Value handOver(const Napi::CallbackInfo& info) {
  if (const SharedLease lease = YoungBuffers::of(info.Env()).remove(bufferArgument(info, 0)))
    Transit::all().add(lease);
  return {};
}

Napi::Value takeOver(const Napi::CallbackInfo& info) {
  if (SharedLease lease = Transit::all().take(bufferArgument(info, 0)))
    YoungBuffers::of(info.Env()).add(info.Env(), info[0], std::move(lease));
  return {};
}

}  // namespace

napi_value newYoungBuffer(napi_env env, Extent memory, Release release, void* context, bool counted) {
  // std::make_shared would need a newer libstdc++ than Node does.
  SharedLease lease = std::make_unique<Lease>();
  lease->memory = memory;
  lease->release = release;
  lease->context = context;
  napi_value buffer = bufferOver(
      backingStoreOver(memory, counted, [](void* freed) { end(*static_cast<Lease*>(freed)); }, lease));
  YoungBuffers::of(env).add(env, buffer, std::move(lease));
  return buffer;
}

void exportYoungBuffers(Napi::Object exports) {
  exports.Env().SetInstanceData(new YoungBuffers);
  exportFunction<collectYoung>(exports, "collectYoung");
  exportFunction<handOver>(exports, "handOver");
  exportFunction<takeOver>(exports, "takeOver");
}

}  // namespace ndfold::binding

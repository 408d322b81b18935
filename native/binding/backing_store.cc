#include "binding/backing_store.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#if defined(_WIN32)

namespace ndfold::binding {

bool hostSharesBackingStores(napi_env /*env*/) { return false; }
BackingStore backingStoreOf(napi_value /*buffer*/) { return {}; }
BackingStore backingStoreOver(Extent /*memory*/, bool /*counted*/, OnFree /*onFree*/,
                              std::shared_ptr<void> /*context*/) {
  return {};
}
napi_value bufferOver(BackingStore /*store*/) { return nullptr; }

}  // namespace ndfold::binding

#else

// Declared here and weakly, so that the addon needs no V8 header and loads on any host. The name that
// `New` links by spells out std::shared_ptr, so it is found only if the host's is the same type as ours.
#define NDFOLD_IF_PRESENT __attribute__((weak, visibility("default")))
#define NDFOLD_TEXT(name) #name
#define NDFOLD_TEXT_OF(macro) NDFOLD_TEXT(macro)

#if defined(__GLIBC__)
// std::shared_ptr reads this, and glibc has it only from 2.32. Zero is always a safe answer.
extern "C" {
char __libc_single_threaded = 0;  // NOLINT(bugprone-reserved-identifier, readability-identifier-naming)
}
#endif

// NOLINTBEGIN(readability-identifier-naming): V8's names
namespace v8 {

class BackingStore {
 public:
  NDFOLD_IF_PRESENT ~BackingStore();
  NDFOLD_IF_PRESENT static void EmptyDeleter(void* data, std::size_t bytes, void* context);

  // Its true size is V8's secret, so the sized form must not be called.
  void operator delete(void* memory) { ::operator delete(memory); }  // NOLINT(misc-new-delete-overloads)
};

class Isolate {
 public:
  NDFOLD_IF_PRESENT static Isolate* GetCurrent();
};

class ArrayBuffer {
 public:
  // It returns a Local<ArrayBuffer>, which is what a napi_value is.
  NDFOLD_IF_PRESENT static napi_value New(Isolate* isolate, std::shared_ptr<BackingStore> store);
  NDFOLD_IF_PRESENT static std::unique_ptr<BackingStore> NewBackingStore(
      void* data, std::size_t bytes, void (*deleter)(void*, std::size_t, void*), void* context);
};

// ArrayBuffer::GetBackingStore, by its linker name: a method's address cannot be tested for null.
// NOLINTNEXTLINE(misc-use-internal-linkage): V8 defines it
NDFOLD_IF_PRESENT std::shared_ptr<BackingStore> GetBackingStore(napi_value buffer) __asm__(
    NDFOLD_TEXT_OF(__USER_LABEL_PREFIX__) "_ZN2v811ArrayBuffer15GetBackingStoreEv");

}  // namespace v8
// NOLINTEND(readability-identifier-naming)

namespace ndfold::binding {

bool hostSharesBackingStores(napi_env env) {
  // scripts/test-package.sh runs each of these.
  constexpr std::uint32_t kTestedMajors[] = {20, 22, 24};
  const napi_node_version* version = nullptr;
  return napi_get_node_version(env, &version) == napi_ok &&
         std::ranges::count(kTestedMajors, version->major) > 0 && &v8::Isolate::GetCurrent != nullptr &&
         &v8::ArrayBuffer::New != nullptr && &v8::ArrayBuffer::NewBackingStore != nullptr &&
         &v8::GetBackingStore != nullptr && &v8::BackingStore::EmptyDeleter != nullptr;
}

BackingStore backingStoreOf(napi_value buffer) { return v8::GetBackingStore(buffer); }

BackingStore backingStoreOver(Extent memory, bool counted, OnFree onFree, std::shared_ptr<void> context) {
  // V8 counts all but the memory that has its own empty deleter. Either way, the store's last owner frees it.
  const auto deleter = counted ? +[](void*, std::size_t, void*) {} : v8::BackingStore::EmptyDeleter;
  return {
      v8::ArrayBuffer::NewBackingStore(memory.begin, memory.end - memory.begin, deleter, nullptr).release(),
      [onFree, context = std::move(context)](const v8::BackingStore* store) {
        delete store;
        onFree(context.get());
      }};
}

napi_value bufferOver(BackingStore store) {
  return v8::ArrayBuffer::New(v8::Isolate::GetCurrent(), std::move(store));
}

}  // namespace ndfold::binding

#endif

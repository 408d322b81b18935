#pragma once

// Node-API cannot keep an ArrayBuffer's memory alive once the buffer is transferred, nor make a buffer
// of our memory that can be transferred. V8 can do both. This is the addon's only use of V8, and it is
// optional. It is off on a Node that we have not tested, since a name may stay while its meaning changes, and
// where the host lacks the functions or was built on another C++ library.

#include <napi.h>

#include <memory>

namespace v8 {
class BackingStore;
}

namespace ndfold::binding {

using BackingStore = std::shared_ptr<v8::BackingStore>;

bool hostSharesBackingStores(napi_env env);

// `buffer` is an ArrayBuffer.
BackingStore backingStoreOf(napi_value buffer);

// V8 calls `release` as it frees the last buffer, on any thread. Node-API's finalizers wait for the event
// loop.
using Release = void (*)(void* data, std::size_t bytes, void* context);
BackingStore backingStoreOver(void* data, std::size_t bytes, Release release, void* context);

// The same, but V8 leaves it out of the count by which it decides to collect its whole heap.
BackingStore uncountedStoreOver(void* data, std::size_t bytes, Release release);

// A new ArrayBuffer, on the calling thread, over the same memory.
napi_value bufferOver(BackingStore store);

}  // namespace ndfold::binding

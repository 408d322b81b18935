#pragma once

// Node-API cannot keep an ArrayBuffer's memory alive once the buffer is transferred, nor make a buffer
// of our memory that can be transferred. V8 can do both. This is the addon's only use of V8, and it is
// optional. It is off on a Node that we have not tested, since a name may stay while its meaning changes, and
// where the host lacks the functions or was built on another C++ library.

#include <napi.h>

#include <memory>

#include "core/view.h"

namespace v8 {
class BackingStore;
}

namespace ndfold::binding {

using BackingStore = std::shared_ptr<v8::BackingStore>;

bool hostSharesBackingStores(napi_env env);

// `buffer` is an ArrayBuffer.
BackingStore backingStoreOf(napi_value buffer);

// V8 calls `onFree` as it frees the last buffer, on any thread. Node-API's finalizers wait for the event
// loop. V8 decides when to collect its whole heap by the memory that is `counted`.
using OnFree = void (*)(void* context);
BackingStore backingStoreOver(Extent memory, bool counted, OnFree onFree, std::shared_ptr<void> context);

// A new ArrayBuffer, on the calling thread, over the same memory.
napi_value bufferOver(BackingStore store);

}  // namespace ndfold::binding

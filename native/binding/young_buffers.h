#pragma once

// Buffers over our memory, which we take back as soon as a collection of ours finds them dead. V8 would free
// them a little later on another thread, and the next result would have to wait or take new pages.

#include "binding/backing_store.h"
#include "core/view.h"

namespace ndfold::binding {

using Release = void (*)(Extent memory, void* context);

// `release` is called once, from any thread. `counted` is as for backingStoreOver.
napi_value newYoungBuffer(napi_env env, Extent memory, Release release, void* context, bool counted);

}  // namespace ndfold::binding

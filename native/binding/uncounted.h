#pragma once

// V8 collects the whole heap whenever buffers have grown by 64 MiB, which can cost many times the call
// that made them. So large results are buffers that it does not count, as long as those that may be dead
// stay within an allowance. Past that, results count again, and V8 collects as it would.

#include "binding/backing_store.h"
#include "core/base.h"

namespace ndfold::binding {

struct OwnedBlock {
  char* data = nullptr;
  BackingStore store;
};

// Sets this thread's share of the allowance, and returns how much of all the shares is unused.
Index uncountedRoom(napi_env env, Index share);

// Waits for V8's sweeper to free what has been collected since the last `uncountedRoom`, but not for as long
// as new pages would take.
void awaitUncounted(napi_env env);

// The memory holds whatever was there before. Empty if it is too large or the system refuses.
OwnedBlock takeUncounted(Index bytes);

// Notes that this thread holds `buffer`, so that it can be seen to be in use. False if V8 counts it.
bool holdUncounted(napi_env env, napi_value buffer);

}  // namespace ndfold::binding

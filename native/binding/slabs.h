#pragma once

// A slab is one buffer from which many small results are cut. Calls name it by its number, which is far
// quicker than asking Node-API about a typed array.

#include <napi.h>

#include "core/view.h"

namespace ndfold::binding {

// A buffer whose first four bytes hold its number. Null if the slabs of the process have used their share of
// the spare limit: one result that lives on keeps its whole slab.
napi_value newSlab(napi_env env, Index bytes);

// Refuses a number that no slab has.
Extent slabNumbered(Index number);

Index slabBytes();

}  // namespace ndfold::binding

#pragma once

#include <napi.h>

#include <optional>

#include "core/view.h"

namespace ndfold::binding {

// A typed array's memory as it is right now.
struct Storage {
  void* data;
  Index length;
  napi_typedarray_type type;
};

Storage storageOf(napi_env env, napi_value value);

// Refuses a dtype that this typed array cannot hold.
void requireStores(const Storage& storage, DType dtype);

// The memory of a typed array that should hold this dtype. It is quicker than the two above, since it checks
// only what keeps reads and writes within that memory.
Extent memoryOf(napi_env env, napi_value value, DType dtype);

// Refuses anything but a whole number of magnitude up to 2^53.
Index wholeNumber(double value);
Index wholeArgument(const Napi::CallbackInfo& info, std::size_t index);

// The address of an ArrayBuffer's memory.
const void* bufferArgument(const Napi::CallbackInfo& info, std::size_t index);

// Unpacks a call written by lib/addon/message.ts: f(message, ...typedArrays). The message is a
// Float64Array. An array in it is ndim, dtype, offset, shape and strides, and owns
// the next typed array; an ndim of -1 is an absent one. One in a slab has 16 times the slab's number added
// to its dtype, and its typed array is not looked at.
//
// Nothing here runs JavaScript, so no buffer can detach or shrink between a check and its use.
class CallReader {
 public:
  explicit CallReader(const Napi::CallbackInfo& info);

  Index integer();
  // From 0 up to but not including `limit`.
  Index below(Index limit);
  double real();
  bool flag() { return integer() != 0; }
  int axis();
  // A count, then that many axes.
  std::uint64_t axisBits();
  DType dtype() { return static_cast<DType>(below(kDTypeCount)); }

  template <class Enum>
  Enum choice() {
    return static_cast<Enum>(below(static_cast<Index>(Enum::kCount)));
  }

  View view();
  void read(View& view);
  void read(std::optional<View>& view);
  // Whether another array follows, taking the mark of an absent one if not.
  bool hasView();

 private:
  const Napi::CallbackInfo& info_;
  const double* next_;
  const double* end_;
  std::size_t argument_ = 1;
};

}  // namespace ndfold::binding

#include "binding/call_reader.h"

#include <bit>
#include <cmath>

#include "binding/backing_store.h"
#include "binding/slabs.h"

namespace ndfold::binding {

Storage storageOf(napi_env env, napi_value value) {
  Storage storage{};
  std::size_t length = 0;
  // One call in place of Napi::TypedArray's three: it is most of a small reduction's time.
  require(napi_get_typedarray_info(env, value, &storage.type, &length, &storage.data, nullptr, nullptr) ==
              napi_ok,
          "expected a typed array");
  storage.length = storage.data == nullptr ? 0 : static_cast<Index>(length);
  return storage;
}

void requireStores(const Storage& storage, DType dtype) {
  constexpr napi_typedarray_type kTypes[kDTypeCount] = {
      napi_uint8_array,     napi_int8_array,    napi_int16_array,   napi_int32_array,
      napi_bigint64_array,  napi_uint8_array,   napi_uint16_array,  napi_uint32_array,
      napi_biguint64_array, napi_float32_array, napi_float64_array, napi_uint16_array};
  const auto type = storage.type == napi_uint8_clamped_array ? napi_uint8_array : storage.type;
  require(type == kTypes[static_cast<int>(dtype)], "a typed array does not match its dtype");
}

Extent memoryOf(napi_env env, napi_value value, DType dtype) {
  // Asking for a typed array's type is a fifth of a short call. Node-API promises the bytes of a
  // Uint8Array alone, but the Nodes that we test give those of any.
  static const bool kGivesBytes = hostSharesBackingStores(env);
  Extent memory{};
  if (kGivesBytes) {
    bool isTypedArray = false;
    void* data = nullptr;
    std::size_t bytes = 0;
    require(napi_is_typedarray(env, value, &isTypedArray) == napi_ok && isTypedArray &&
                napi_get_buffer_info(env, value, &data, &bytes) == napi_ok,
            "expected a typed array");
    require((reinterpret_cast<std::intptr_t>(data) & (itemSize(dtype) - 1)) == 0,
            "a typed array does not match its dtype");
    if (data != nullptr) memory = {static_cast<char*>(data), static_cast<char*>(data) + bytes};
  } else {
    const Storage storage = storageOf(env, value);
    requireStores(storage, dtype);
    memory = {static_cast<char*>(storage.data),
              static_cast<char*>(storage.data) + storage.length * itemSize(dtype)};
  }
  return memory;
}

Index wholeNumber(double value) {
  require(std::abs(value) <= 0x1p53 && static_cast<double>(static_cast<Index>(value)) == value,
          "expected a whole number");
  return static_cast<Index>(value);
}

Index wholeArgument(const Napi::CallbackInfo& info, std::size_t index) {
  double value = 0;
  require(napi_get_value_double(info.Env(), info[index], &value) == napi_ok, "expected a number");
  return wholeNumber(value);
}

const void* bufferArgument(const Napi::CallbackInfo& info, std::size_t index) {
  void* data = nullptr;
  require(napi_get_arraybuffer_info(info.Env(), info[index], &data, nullptr) == napi_ok,
          "expected an ArrayBuffer");
  return data;
}

CallReader::CallReader(const Napi::CallbackInfo& info) : info_(info) {
  const Extent message = memoryOf(info.Env(), info[0], DType::kFloat64);
  next_ = reinterpret_cast<const double*>(message.begin);
  end_ = next_ + (message.end - message.begin) / Index{sizeof(double)};
}

Index CallReader::integer() { return wholeNumber(real()); }

double CallReader::real() {
  require(next_ != end_, "the message is too short");
  return *next_++;
}

Index CallReader::below(Index limit) {
  const Index value = integer();
  require(value >= 0 && value < limit, "a number in the message is out of range");
  return value;
}

int CallReader::axis() { return static_cast<int>(below(kMaxDims)); }

std::uint64_t CallReader::axisBits() {
  std::uint64_t bits = 0;
  for (Index count = below(kMaxDims + 1); count > 0; --count) bits |= std::uint64_t{1} << axis();
  return bits;
}

void CallReader::read(View& view) {
  view.ndim = static_cast<int>(below(kMaxDims + 1));
  const Index source = integer();
  require((source & 15) < kDTypeCount, "a number in the message is out of range");
  view.dtype = static_cast<DType>(source & 15);
  const Index offset = integer();
  for (int i = 0; i < view.ndim; ++i) view.shape[i] = integer();
  for (int i = 0; i < view.ndim; ++i) view.strides[i] = integer();
  const std::size_t argument = argument_++;
  const Extent memory =
      (source >> 4) != 0 ? slabNumbered(source >> 4) : memoryOf(info_.Env(), info_[argument], view.dtype);
  const int shift = std::countr_zero(static_cast<std::uint64_t>(itemSize(view.dtype)));
  bindToBuffer(view, memory.begin, (memory.end - memory.begin) >> shift, offset);
}

View CallReader::view() {
  View view;
  read(view);
  return view;
}

bool CallReader::hasView() {
  if (next_ == end_ || *next_ != -1) return true;
  ++next_;
  ++argument_;
  return false;
}

void CallReader::read(std::optional<View>& view) {
  if (hasView()) read(view.emplace());
}

}  // namespace ndfold::binding

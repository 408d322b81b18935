// Elementwise calls on short runs, where reading a general message would cost more than the work.
// lib/addon/message.ts writes the message: op, work, secondWork, count and the number of inputs; then, for
// `out` and each input, its slab, dtype, offset and step. Slab 0 means the typed array that is its argument.

#include "binding/call_reader.h"
#include "binding/exports.h"
#include "binding/slabs.h"
#include "engine/short_map.h"

namespace ndfold::binding {
namespace {

constexpr std::size_t kHeading = 5;
constexpr std::size_t kPerArray = 4;
constexpr std::size_t kMostArrays = 4;

ShortRun readRun(napi_env env, const std::uint32_t* fields, napi_value argument, Index count) {
  require(fields[1] < kDTypeCount, "no such dtype");
  const auto dtype = static_cast<DType>(fields[1]);
  const Index bytes = itemSize(dtype);
  Extent memory{};
  if (fields[0] != 0) {
    memory = slabNumbered(fields[0]);
  } else {
    const Storage storage = storageOf(env, argument);
    requireStores(storage, dtype);
    memory = {static_cast<char*>(storage.data), static_cast<char*>(storage.data) + storage.length * bytes};
  }
  const bool repeats = fields[3] == 0;
  require((fields[2] + (repeats ? 1 : count)) * bytes <= memory.end - memory.begin,
          "an array reaches outside its buffer (detached or shrunk?)");
  return {memory.begin + fields[2] * bytes, dtype, repeats};
}

// Undefined if it is done and nothing wrapped, which is the quickest value to return.
napi_value mapShortCall(napi_env env, napi_callback_info info) {
  void* data = nullptr;
  napi_get_cb_info(env, info, nullptr, nullptr, nullptr, &data);
  const auto* message = static_cast<const std::uint32_t*>(data);
  return catching(env, [=]() -> napi_value {
    require(message[0] < static_cast<std::uint32_t>(MapOp::kCount) && message[1] < kDTypeCount &&
                message[2] < kDTypeCount && message[4] < kMostArrays,
            "a number in the message is out of range");
    const Index count = message[3];
    const std::size_t arrays = message[4] + 1;
    napi_value arguments[kMostArrays] = {};
    ShortRun runs[kMostArrays];
    for (std::size_t i = 0; i < arrays; ++i) {
      const std::uint32_t* fields = message + kHeading + i * kPerArray;
      if (fields[0] == 0 && arguments[0] == nullptr) {
        std::size_t given = arrays;
        napi_get_cb_info(env, info, &given, arguments, nullptr, nullptr);
      }
      runs[i] = readRun(env, fields, arguments[i], count);
    }
    const ShortOutcome outcome = mapShort(static_cast<MapOp>(message[0]), static_cast<DType>(message[1]),
                                          static_cast<DType>(message[2]), {runs, arrays}, count);
    return outcome == ShortOutcome::kDone ? nullptr
                                          : napi_value{Napi::Number::New(env, static_cast<int>(outcome))};
  });
}

// Each copy of the TypeScript layer gets a message and a function of its own.
Napi::Value newShortMapper(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  auto message = Napi::Uint32Array::New(env, kHeading + kMostArrays * kPerArray);
  napi_value function = nullptr;
  require(napi_create_function(env, "mapShort", NAPI_AUTO_LENGTH, mapShortCall, message.Data(), &function) ==
              napi_ok,
          "could not make a function");
  // The property can be neither changed nor deleted, so the message lasts as long as the function.
  Napi::Object mapper(env, function);
  mapper.DefineProperty(Napi::PropertyDescriptor::Value("message", message));
  return mapper;
}

}  // namespace

void exportShortMaps(Napi::Object exports) { exportFunction<newShortMapper>(exports, "newShortMapper"); }

}  // namespace ndfold::binding

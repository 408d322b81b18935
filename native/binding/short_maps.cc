// Calls on runs of adjacent elements. For a short one, reading a general message would cost more than the
// work. lib/addon/short-calls.ts writes the message: the number of inputs, op, work and secondWork; then, for
// `out` and each input, its slab, dtype, offset, length and stretch. Slab 0 means the typed array that is its
// argument, and slab -1 the one element that ends the message. The ops of maps come first, then the moves,
// and then the reductions.

#include "binding/call_reader.h"
#include "binding/exports.h"
#include "binding/slabs.h"
#include "engine/elementwise/short_map.h"

namespace ndfold::binding {
namespace {

constexpr std::size_t kHeading = 4;
constexpr std::size_t kPerArray = 5;
constexpr std::size_t kMostArrays = 4;
constexpr std::size_t kNumberAt = kHeading + kMostArrays * kPerArray;
constexpr auto kInMessage = ~std::uint32_t{0};

ShortRun readRun(napi_env env, std::uint32_t* message, std::size_t array, napi_value argument) {
  const std::uint32_t* fields = message + kHeading + array * kPerArray;
  require(fields[1] < kDTypeCount, "no such dtype");
  const auto dtype = static_cast<DType>(fields[1]);
  if (fields[0] == kInMessage) return {reinterpret_cast<char*>(message + kNumberAt), dtype, 1, 1};
  const Index bytes = itemSize(dtype);
  const Extent memory = fields[0] != 0 ? slabNumbered(fields[0]) : memoryOf(env, argument, dtype);
  const Index length = fields[3];
  require((fields[2] + length) * bytes <= memory.end - memory.begin,
          "an array reaches outside its buffer (detached or shrunk?)");
  return {memory.begin + fields[2] * bytes, dtype, length, fields[4]};
}

Index runOp(std::uint32_t op, DType work, DType secondWork, std::span<ShortRun> runs) {
  constexpr auto kFirstMove = static_cast<std::uint32_t>(MapOp::kCount);
  constexpr auto kFirstFold = kFirstMove + static_cast<std::uint32_t>(ShortMove::kCount);
  if (op < kFirstMove) return static_cast<Index>(mapShort(static_cast<MapOp>(op), work, secondWork, runs));
  if (op < kFirstFold) return moveShort(static_cast<ShortMove>(op - kFirstMove), runs);
  require(op - kFirstFold < static_cast<std::uint32_t>(ReduceOp::kCount), "no such operation");
  return static_cast<Index>(foldShort(static_cast<ReduceOp>(op - kFirstFold), work, runs));
}

// The outcome goes in the message's first place, since returning a value would cost more.
napi_value shortCall(napi_env env, napi_callback_info info) {
  void* data = nullptr;
  napi_value arguments[kMostArrays];
  std::size_t given = kMostArrays;
  napi_get_cb_info(env, info, &given, arguments, nullptr, &data);
  auto* message = static_cast<std::uint32_t*>(data);
  return catching(env, [&]() -> napi_value {
    require(message[0] < kMostArrays && message[2] < kDTypeCount && message[3] < kDTypeCount,
            "a number in the message is out of range");
    const std::size_t arrays = message[0] + 1;
    ShortRun runs[kMostArrays];
    for (std::size_t i = 0; i < arrays; ++i) runs[i] = readRun(env, message, i, arguments[i]);
    message[0] = static_cast<std::uint32_t>(
        runOp(message[1], static_cast<DType>(message[2]), static_cast<DType>(message[3]), {runs, arrays}));
    return nullptr;
  });
}

// Each copy of the TypeScript layer gets a message and a function of its own.
Napi::Value newShortCaller(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  auto message = Napi::Int32Array::New(env, kNumberAt + 2);
  napi_value function = nullptr;
  require(napi_create_function(env, "shortCall", NAPI_AUTO_LENGTH, shortCall, message.Data(), &function) ==
              napi_ok,
          "could not make a function");
  // The property can be neither changed nor deleted, so the message lasts as long as the function.
  Napi::Object caller(env, function);
  caller.DefineProperty(Napi::PropertyDescriptor::Value("message", message));
  return caller;
}

}  // namespace

void exportShortMaps(Napi::Object exports) { exportFunction<newShortCaller>(exports, "newShortCaller"); }

}  // namespace ndfold::binding

// Reads an engine function's arguments from a message, in order, by their types.
#pragma once

#include <tuple>

#include "binding/call_reader.h"
#include "engine/quantile.h"

namespace ndfold::binding {

inline void readArgument(CallReader& in, Index& value) { value = in.integer(); }
inline void readArgument(CallReader& in, bool& value) { value = in.flag(); }
inline void readArgument(CallReader& in, double& value) { value = in.real(); }
inline void readArgument(CallReader& in, DType& value) { value = in.dtype(); }
inline void readArgument(CallReader& in, AxisSet& value) { value.bits = in.axisBits(); }
inline void readArgument(CallReader& in, View& value) { in.read(value); }
inline void readArgument(CallReader& in, std::optional<View>& value) { in.read(value); }

template <class Enum>
  requires requires { Enum::kCount; }
void readArgument(CallReader& in, Enum& value) {
  value = in.choice<Enum>();
}

template <class... Fields>
void readFields(CallReader& in, Fields&... fields) {
  (readArgument(in, fields), ...);
}

inline void readArgument(CallReader& in, Keys& keys) { readFields(in, keys.axis, keys.groups, keys.codes); }
inline void readArgument(CallReader& in, KeyedFold& fold) {
  readFields(in, fold.op, fold.work, fold.skipsNan, fold.ddof, fold.mask, fold.initial);
}
inline void readArgument(CallReader& in, WindowSpec& window) {
  readFields(in, window.before, window.after, window.minCount, window.over, window.span);
}
inline void readArgument(CallReader& in, Quantiles& wanted) {
  readFields(in, wanted.method, wanted.skipsNan, wanted.fractions, wanted.mask);
}

// Gives JavaScript the function's result as a number, or 0 if it has none.
template <auto Engine>
Napi::Value withArguments(const Napi::CallbackInfo& info) {
  return [&]<class Result, class... Parameters>(Result (*engine)(Parameters...)) {
    CallReader in(info);
    std::tuple<std::remove_cvref_t<Parameters>...> arguments;
    std::apply([&](auto&... each) { (readArgument(in, each), ...); }, arguments);
    double result = 0;
    if constexpr (std::is_void_v<Result>) std::apply(engine, arguments);
    else result = static_cast<double>(std::apply(engine, arguments));
    return Napi::Number::New(info.Env(), result);
  }(Engine);
}

}  // namespace ndfold::binding

// Reads an engine function's arguments from a message, in order, by their types.
#pragma once

#include <tuple>

#include "binding/call_reader.h"
#include "drivers/fold_job.h"
#include "engine/series/series.h"
#include "folds/quantile.h"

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

inline void readArgument(CallReader& in, Keys& keys) {
  readFields(in, keys.axis, keys.groups, keys.lowest, keys.codes);
}
inline void readArgument(CallReader& in, FoldJob& job) {
  readFields(in, job.fold, job.work, job.skipsNan, job.option, job.keepsStates, job.out, job.values,
             job.second, job.mask, job.initial);
}

inline void readArgument(CallReader& in, Carried& carried) { readFields(in, carried.known, carried.states); }

inline void readArgument(CallReader& in, WindowSpec& window) {
  readFields(in, window.before, window.after, window.minCount, window.takesEdge, window.over, window.span);
}
inline void readArgument(CallReader& in, Quantiles& wanted) {
  readFields(in, wanted.method, wanted.skipsNan, wanted.arePoints, wanted.fractions, wanted.mask);
}

inline constexpr Index kMostListed = 256;

// A count, and then that many.
template <class Item>
void readArgument(CallReader& in, std::vector<Item>& items) {
  items.resize(in.below(kMostListed + 1));
  for (Item& item : items) readArgument(in, item);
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

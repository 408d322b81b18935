// The reader's descriptions cross the binding as plain objects, by name. types/text.ts declares them.
#pragma once

#include "binding/call_reader.h"
#include "read/converter.h"

namespace ndfold::binding {

// An absent field keeps its default. A getter could run here, so memory is looked up only afterwards.
class Fields {
 public:
  explicit Fields(Napi::Value value) {
    require(value.IsObject(), "expected an object");
    object_ = value.As<Napi::Object>();
  }

  template <class T>
  const Fields& operator()(const char* name, T& field) const {
    if (const Napi::Value value = object_.Get(name); !value.IsUndefined()) take(value, field);
    return *this;
  }

 private:
  static void take(Napi::Value value, bool& field) { field = value.ToBoolean(); }
  static void take(Napi::Value value, Napi::Value& field) { field = value; }
  static void take(Napi::Value value, std::string& field);
  static void take(Napi::Value value, std::vector<std::string>& field);
  static void take(Napi::Value value, Index& field);
  static void take(Napi::Value value, std::uint64_t& field);
  template <class Enum>
    requires std::is_enum_v<Enum>
  static void take(Napi::Value value, Enum& field) {
    Index number = 0;
    take(value, number);
    field = static_cast<Enum>(static_cast<std::underlying_type_t<Enum>>(number));
  }

  Napi::Object object_;
};

read::Dialect toDialect(Napi::Value value);
read::Shape toShape(Napi::Value value);
read::Rule toRule(Napi::Value value);

// The names of the traits, the faults, the conversions, JSON's kinds and Parquet's readings, in the order of
// their numbers.
Napi::Value textNames(const Napi::CallbackInfo& info);

}  // namespace ndfold::binding

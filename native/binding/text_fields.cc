#include "binding/text_fields.h"

#include "read/parquet/format.h"

namespace ndfold::binding {

void Fields::take(Napi::Value value, std::string& field) {
  require(value.IsString(), "expected a string");
  field = value.As<Napi::String>().Utf8Value();
}

void Fields::take(Napi::Value value, std::vector<std::string>& field) {
  require(value.IsArray(), "expected a list");
  const auto list = value.As<Napi::Array>();
  for (std::uint32_t i = 0; i < list.Length(); ++i) take(list.Get(i), field.emplace_back());
}

void Fields::take(Napi::Value value, Index& field) {
  require(value.IsNumber(), "expected a number");
  field = wholeNumber(value.As<Napi::Number>().DoubleValue());
}

void Fields::take(Napi::Value value, std::uint64_t& field) {
  require(value.IsBigInt(), "expected a bigint");
  bool isExact = false;
  field = value.As<Napi::BigInt>().Uint64Value(&isExact);
}

read::Dialect toDialect(Napi::Value value) {
  read::Dialect own;
  Fields{value}("delimiter", own.delimiter)("quote", own.quote)("hasEscapes", own.hasEscapes)(
      "newline", own.newline)("comments", own.comments)("hasHashComments", own.hasHashComments)(
      "trimsStart", own.trimsStart)("trimsEnd", own.trimsEnd)("missing", own.missing);
  const std::string lineEnds = "\r\n\x1A";
  require(own.delimiter.size() <= kLongestDelimiter && own.quote.size() <= 1 &&
              own.delimiter.find_first_of(lineEnds + own.quote + (own.hasEscapes ? "\\" : "")) ==
                  std::string::npos &&
              own.quote.find_first_of(lineEnds + " \t\\") == std::string::npos,
          "the dialect is not valid");
  return own;
}

read::Shape toShape(Napi::Value value) {
  read::Shape own;
  Fields{value}("width", own.width)("leastWidth", own.leastWidth)("padsShortRows", own.padsShortRows)(
      "keepsBlankRows", own.keepsBlankRows)("startsWithLabel", own.startsWithLabel)(
      "mayEndInText", own.mayEndInText)("numberColumns", own.numberColumns);
  require(own.leastWidth >= 0 && own.leastWidth <= own.width && own.width <= kHighest<std::int32_t>,
          "the shape is not valid");
  return own;
}

read::Rule toRule(Napi::Value value) {
  read::Rule own;
  Index conversion = 0;
  auto dtype = static_cast<Index>(own.dtype);
  Index refused = 0;
  Index kinds = own.kinds;
  Fields{value}("conversion", conversion)("column", own.column)("count", own.count)("dtype", dtype)(
      "refused", refused)("kinds", kinds)("takesAmounts", own.takesAmounts)("canFill", own.canFill)(
      "filler", own.filler)("tick", own.unit.length)("countsMonths", own.unit.isCalendar)(
      "dayFirst", own.dayFirst)("format", own.format)("wantsOnlyZoned", own.wantsOnlyZoned);
  require(conversion >= 0 && conversion <= static_cast<Index>(read::Conversion::kText) && dtype >= 0 &&
              dtype < kDTypeCount,
          "a column's rule is out of range");
  own.conversion = static_cast<read::Conversion>(conversion);
  own.dtype = static_cast<DType>(dtype);
  own.kinds = static_cast<read::json::Kinds>(kinds);
  own.refused = static_cast<read::Traits>(refused);
  return own;
}

Napi::Value textNames(const Napi::CallbackInfo& info) {
#define NDFOLD_NAME(name) #name " "
  return Napi::String::New(
      info.Env(), NDFOLD_TRAITS(NDFOLD_NAME) "," NDFOLD_FAULTS(NDFOLD_NAME) "," NDFOLD_CONVERSIONS(
                      NDFOLD_NAME) "," NDFOLD_JSON_KINDS(NDFOLD_NAME) "," NDFOLD_READINGS(NDFOLD_NAME));
#undef NDFOLD_NAME
}

}  // namespace ndfold::binding

// The reader of delimited text. types/addon.ts describes these functions.
#include <memory>
#include <utility>

#include "binding/call_reader.h"
#include "binding/exports.h"
#include "text/dates.h"
#include "text/table.h"

namespace ndfold::binding {
namespace {

using Dictionaries = std::vector<text::Dictionary>;
constexpr napi_type_tag kTag{0x6E64666F6C647465, 0x7874646963747331};

Dictionaries& dictionariesOf(Napi::Value value) {
  require(value.IsExternal() && value.As<Napi::External<Dictionaries>>().CheckTypeTag(&kTag),
          "expected dictionaries");
  return *value.As<Napi::External<Dictionaries>>().Data();
}

text::Dictionary& dictionaryOf(const Napi::CallbackInfo& info) {
  Dictionaries& all = dictionariesOf(info[0]);
  const Index slot = wholeArgument(info, 1);
  require(slot >= 0 && slot < std::ssize(all), "no such dictionary");
  return all[slot];
}

std::string stringOf(Napi::Value value) {
  require(value.IsString(), "expected a string");
  return value.As<Napi::String>().Utf8Value();
}

Napi::Value newDictionaries(const Napi::CallbackInfo& info) {
  const Index count = wholeArgument(info, 0);
  require(count >= 0 && count <= Index{1} << 20, "too many dictionaries");
  auto all = std::make_unique<Dictionaries>(count, text::Dictionary(wholeArgument(info, 1)));
  const auto external = Napi::External<Dictionaries>::New(
      info.Env(), all.get(), [](Napi::Env /*env*/, Dictionaries* gone) { delete gone; });
  static_cast<void>(all.release());  // NOLINT(bugprone-unused-return-value): the external owns it now
  external.TypeTag(&kTag);
  return external;
}

Napi::Value addText(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), static_cast<double>(dictionaryOf(info).add(stringOf(info[2]))));
}

Napi::Value textsSize(const Napi::CallbackInfo& info) {
  const text::Dictionary& dictionary = dictionaryOf(info);
  Index bytes = 0;
  for (Index number = 1; number <= dictionary.count(); ++number)
    bytes += 128 + 2 * std::ssize(dictionary[number]);
  return Napi::Number::New(info.Env(), static_cast<double>(bytes));
}

Napi::Value takeTexts(const Napi::CallbackInfo& info) {
  const text::Dictionary dictionary =
      std::exchange(dictionaryOf(info), text::Dictionary(wholeArgument(info, 2)));
  auto texts = Napi::Array::New(info.Env());
  for (std::uint32_t i = 0; wholeArgument(info, 3) != 0 && i < dictionary.count(); ++i) {
    const Napi::HandleScope scope(info.Env());
    texts.Set(i, Napi::String::New(info.Env(), dictionary[i + 1].data(), dictionary[i + 1].size()));
  }
  return texts;
}

Napi::Value readMoment(const Napi::CallbackInfo& info) {
  const auto moment = text::readMoment(stringOf(info[0]), wholeArgument(info, 1) != 0);
  if (!moment) return info.Env().Undefined();
  auto fields = Napi::Array::New(info.Env());
  std::uint32_t next = 0;
  for (const Index field : {moment->seconds, moment->nanoseconds, moment->precision, moment->order})
    fields.Set(next++, static_cast<double>(field));
  return fields;
}

void checkRules(std::span<const text::ColumnRule> columns, Index slots, Index dictionaries) {
  for (const text::ColumnRule& column : columns) {
    const auto rule = static_cast<text::CellRule>(column.rule);
    require(column.rule >= 0 && column.rule <= static_cast<Index>(text::CellRule::kText) &&
                column.slot >= 0 && column.slot < slots &&
                (rule != text::CellRule::kText || column.slot < dictionaries) &&
                (rule != text::CellRule::kDate || column.lowest > 0),
            "a column's rule is out of range");
  }
}

Napi::Value readRows(const Napi::CallbackInfo& info) {
  CallReader in(info);
  const View views[] = {in.view(), in.view(), in.view(), in.view(), in.view(), in.view()};
  const auto& [bytes, rules, numbers, words, out, progress] = views;
  const auto isRunOf = [](const View& view, DType dtype) { return view.isRun() && view.dtype == dtype; };
  constexpr Index kFields = sizeof(text::ColumnRule) / sizeof(Index);
  require(isRunOf(bytes, DType::kUint8) && bytes.size() >= text::kTextPadding &&
              isRunOf(rules, DType::kInt64) && rules.size() >= kFields && isRunOf(numbers, DType::kFloat64) &&
              isRunOf(words, DType::kUint8) && out.ndim == 2 && itemSize(out.dtype) == 8 && out.size() > 0 &&
              isRunOf(progress, DType::kFloat64) && progress.size() == 4,
          "the arrays do not match");
  const text::Dialect dialect{static_cast<char>(in.below(128)),
                              static_cast<int>(in.below(257)),
                              static_cast<char>(in.below(128)),
                              in.flag(),
                              in.flag(),
                              {numbers.as<double>(), static_cast<std::size_t>(numbers.size())},
                              {words.data, static_cast<std::size_t>(words.size())}};
  require(dialect.delimiter != '\n' && dialect.delimiter != '"' && dialect.mark != '\n',
          "the dialect is not valid");
  const std::span columns(rules.as<text::ColumnRule>(), rules.size() / kFields);
  Dictionaries& dictionaries = dictionariesOf(info[7]);
  checkRules(columns, out.shape[1], std::ssize(dictionaries));

  const text::Progress done = text::readRows(
      {bytes.data, static_cast<std::size_t>(bytes.size() - text::kTextPadding)}, dialect, columns,
      dictionaries, {out.as<std::uint64_t>(), out.shape[0], out.strides[0], out.strides[1]});
  auto* fields = progress.as<double>();
  for (const Index field : {done.bytes, done.rows, done.lines, Index{done.metOddRow}})
    *fields++ = static_cast<double>(field);
  return {};
}

}  // namespace

void exportTables(Napi::Object exports) {
  exportFunction<newDictionaries>(exports, "newDictionaries");
  exportFunction<addText>(exports, "addText");
  exportFunction<textsSize>(exports, "textsSize");
  exportFunction<takeTexts>(exports, "takeTexts");
  exportFunction<readMoment>(exports, "readMoment");
  exportFunction<readRows>(exports, "readRows");
}

}  // namespace ndfold::binding

// Key tables that outlive a call. types/addon.ts describes these functions.

#include <memory>

#include "binding/arguments.h"
#include "binding/exports.h"
#include "keys/dictionary.h"
#include "keys/key_table.h"

namespace ndfold::binding {
namespace {

// Text enters the table as its number in the dictionary. That holds UTF-16, since a JS string need not be
// valid Unicode.
struct HeldTable {
  KeyTable table;
  Dictionary texts;
  Index countedBytes = 0;

  // V8 collects sooner the more memory it knows of.
  void recount(Napi::Env env) {
    const Index bytes = table.bytes() + texts.textBytes() + 32 * texts.count();
    Napi::MemoryManagement::AdjustExternalMemory(env, bytes - std::exchange(countedBytes, bytes));
  }
};

constexpr napi_type_tag kTableTag{0x6E64666F6C646B65, 0x797461626C653031};

HeldTable& heldBy(Napi::Value value) {
  require(value.IsExternal() && value.As<Napi::External<HeldTable>>().CheckTypeTag(&kTableTag),
          "expected a key table");
  return *value.As<Napi::External<HeldTable>>().Data();
}

Napi::Value newKeyTable(const Napi::CallbackInfo& info) {
  const Index width = wholeArgument(info, 0);
  require(width > 0 && width <= kMostListed, "a key has too many columns");
  auto held = std::make_unique<HeldTable>(HeldTable{KeyTable(width), Dictionary(wholeArgument(info, 1))});
  const auto external =
      Napi::External<HeldTable>::New(info.Env(), held.get(), [](Napi::Env env, HeldTable* gone) {
        std::int64_t total = 0;
        napi_adjust_external_memory(env, -gone->countedBytes, &total);
        delete gone;
      });
  static_cast<void>(held.release());  // NOLINT(bugprone-unused-return-value): the external owns it now
  external.TypeTag(&kTableTag);
  return external;
}

Napi::Value numberKeys(const Napi::CallbackInfo& info) {
  HeldTable& held = heldBy(info[info.Length() - 1]);
  CallReader in(info);
  const View numbers = in.view();
  std::vector<View> columns;
  readArgument(in, columns);
  const KeyColumns keys(columns);
  require(numbers.isRun() && numbers.dtype == DType::kInt32 && numbers.size() == keys.rows(),
          "the arrays do not match");
  held.table.number(numbers.as<std::int32_t>(), keys, {0, keys.rows()});
  held.recount(info.Env());
  return Napi::Number::New(info.Env(), static_cast<double>(held.table.count()));
}

Napi::Value copyKeys(const Napi::CallbackInfo& info) {
  const auto words = heldBy(info[info.Length() - 1]).table.words();
  const View out = CallReader(info).view();
  require(out.isRun() && out.dtype == DType::kUint64 && out.size() <= std::ssize(words),
          "the arrays do not match");
  std::copy_n(words.data(), out.size(), out.as<std::uint64_t>());
  return {};
}

Napi::Value numberText(const Napi::CallbackInfo& info) {
  HeldTable& held = heldBy(info[0]);
  require(info[1].IsString(), "expected a string");
  std::u16string units = info[1].As<Napi::String>().Utf16Value();
  const std::size_t bytes = 2 * units.size();
  units.append(16, 0);
  const std::string_view text(reinterpret_cast<const char*>(units.data()), bytes);
  return Napi::Number::New(info.Env(),
                           static_cast<double>(1 + held.texts.numberOf(text, held.texts.hashOf(text))));
}

Napi::Value textOf(const Napi::CallbackInfo& info) {
  const Dictionary& texts = heldBy(info[0]).texts;
  const Index number = wholeArgument(info, 1);
  require(number > 0 && number <= texts.count(), "there is no such text");
  return Napi::String::New(info.Env(), reinterpret_cast<const char16_t*>(texts[number - 1].data()),
                           texts[number - 1].size() / 2);
}

}  // namespace

void exportKeyTables(Napi::Object exports) {
  exportFunction<newKeyTable>(exports, "newKeyTable");
  exportFunction<numberKeys>(exports, "numberKeys");
  exportFunction<copyKeys>(exports, "copyKeys");
  exportFunction<numberText>(exports, "numberText");
  exportFunction<textOf>(exports, "textOf");
}

}  // namespace ndfold::binding

// Key tables that outlive a call. types/addon.ts describes these functions.

#include <memory>

#include "binding/arguments.h"
#include "binding/exports.h"
#include "keys/key_table.h"
#include "keys/text_table.h"

namespace ndfold::binding {
namespace {

// It is used for words or for texts.
struct HeldTable {
  KeyTable table;
  TextTable texts;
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
  auto held = std::make_unique<HeldTable>(HeldTable{KeyTable(width), TextTable(wholeArgument(info, 1))});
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
  const bool adds = in.flag();
  const View numbers = in.view();
  std::vector<View> columns;
  readArgument(in, columns);
  const KeyColumns keys(columns);
  require(numbers.isRun() && numbers.dtype == DType::kInt32 && numbers.size() == keys.rows(),
          "the arrays do not match");
  if (adds) held.table.number(numbers.as<std::int32_t>(), keys, {0, keys.rows()});
  else held.table.find(numbers.as<std::int32_t>(), keys);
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

bool isListing(const View& bytes, const View& bounds) {
  return bytes.isRun() && bytes.dtype == DType::kUint8 && bounds.isRun() && bounds.dtype == DType::kUint32;
}

Napi::Value numberTexts(const Napi::CallbackInfo& info) {
  HeldTable& held = heldBy(info[info.Length() - 1]);
  CallReader in(info);
  const bool adds = in.flag();
  const View numbers = in.view();
  const View codes = in.view();
  const View bytes = in.view();
  const View bounds = in.view();
  const View table = in.view();
  require(table.isRun() && table.dtype == DType::kInt32 &&
              (table.size() == 0 || table.size() == bounds.size() / 2),
          "the arrays do not match");
  require(numbers.isRun() && numbers.dtype == DType::kInt32 && codes.isRun() &&
              codes.dtype == DType::kInt32 && codes.size() == numbers.size() && isListing(bytes, bounds),
          "the arrays do not match");
  const std::span results(numbers.as<std::int32_t>(), numbers.size());
  const TextListing list{{bytes.data, static_cast<std::size_t>(bytes.size())},
                         {bounds.as<TextBounds>(), static_cast<std::size_t>(bounds.size() / 2)}};
  if (adds)
    held.texts.number(results, codes.as<std::uint32_t>(), list,
                      std::span(table.as<std::int32_t>(), table.size()));
  else held.texts.find(results, codes.as<std::uint32_t>(), list);
  held.recount(info.Env());
  return Napi::Number::New(info.Env(), static_cast<double>(held.texts.count()));
}

Napi::Value copyTexts(const Napi::CallbackInfo& info) {
  const TextTable& texts = heldBy(info[info.Length() - 1]).texts;
  CallReader in(info);
  std::optional<View> bytes;
  std::optional<View> bounds;
  readFields(in, bytes, bounds);
  if (bytes && bounds) {
    require(isListing(*bytes, *bounds) && bytes->size() >= texts.textBytes() &&
                bytes->size() <= kHighest<std::uint32_t> && bounds->size() == 2 * texts.count(),
            "the arrays do not match");
    texts.list(bytes->data, bounds->as<TextBounds>());
  }
  return Napi::Number::New(info.Env(), static_cast<double>(texts.textBytes()));
}

Napi::Value emptyKeyTable(const Napi::CallbackInfo& info) {
  HeldTable& held = heldBy(info[0]);
  held.table = KeyTable(held.table.width());
  held.texts = TextTable(0);
  held.recount(info.Env());
  return {};
}

}  // namespace

void exportKeyTables(Napi::Object exports) {
  exportFunction<newKeyTable>(exports, "newKeyTable");
  exportFunction<numberKeys>(exports, "numberKeys");
  exportFunction<copyKeys>(exports, "copyKeys");
  exportFunction<numberTexts>(exports, "numberTexts");
  exportFunction<copyTexts>(exports, "copyTexts");
  exportFunction<emptyKeyTable>(exports, "emptyKeyTable");
}

}  // namespace ndfold::binding

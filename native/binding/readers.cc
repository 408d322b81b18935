#include "binding/readers.h"

namespace ndfold::binding {
namespace {

// Empty once it has been closed.
using HeldReader = std::unique_ptr<Reader>;
constexpr napi_type_tag kReaderTag{0x6E64666F6C647465, 0x7874726561646572};

HeldReader& holderOf(Napi::Value value) {
  require(value.IsExternal() && value.As<Napi::External<HeldReader>>().CheckTypeTag(&kReaderTag),
          "expected a reader");
  return *value.As<Napi::External<HeldReader>>().Data();
}

}  // namespace

Napi::Value handleOf(Napi::Env env, std::unique_ptr<Reader> reader) {
  auto held = std::make_unique<HeldReader>(std::move(reader));
  const auto external = Napi::External<HeldReader>::New(
      env, held.get(), [](Napi::Env /*env*/, HeldReader* gone) { delete gone; });
  static_cast<void>(held.release());  // NOLINT(bugprone-unused-return-value): the external owns it now
  external.TypeTag(&kReaderTag);
  return external;
}

Reader& readerOf(const Napi::CallbackInfo& info) {
  require(holderOf(info[0]) != nullptr, "the reader is closed");
  return *holderOf(info[0]);
}

Napi::Value closeReader(const Napi::CallbackInfo& info) {
  holderOf(info[0]).reset();
  return {};
}

std::string_view paddedText(Napi::Value value) {
  const std::span bytes = itemsOf<std::uint8_t>(value);
  require(std::ssize(bytes) >= 2 * read::kTextPadding && std::ssize(bytes) < Index{1} << 31,
          "expected a padded text");
  return {reinterpret_cast<const char*>(bytes.data()) + read::kTextPadding,
          bytes.size() - 2 * read::kTextPadding};
}

Napi::Object recordOf(Napi::Env env, std::initializer_list<std::pair<const char*, Index>> fields) {
  auto record = Napi::Object::New(env);
  for (const auto& [name, value] : fields) record.Set(name, static_cast<double>(value));
  return record;
}

}  // namespace ndfold::binding

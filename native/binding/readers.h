// A reader as JavaScript holds it, and the arguments that the readers of all formats take.
#pragma once

#include <initializer_list>

#include "binding/exports.h"
#include "binding/text_fields.h"
#include "read/json/objects.h"
#include "read/parquet/decoder.h"
#include "read/rows.h"

namespace ndfold::binding {

template <class Part>
Part& partOf(const std::unique_ptr<Part>& part) {
  require(part != nullptr, "the reader is for another format");
  return *part;
}

struct Reader {
  Reader(read::Dialect dialect, std::uint64_t seed) : table(std::move(dialect), seed) {}

  [[nodiscard]] const read::Cells& cells() const {
    if (objects) return *objects;
    return partOf(rows);
  }

  read::Table table;
  // It has one of these.
  std::unique_ptr<read::Rows> rows;
  std::unique_ptr<read::json::Objects> objects;
  std::unique_ptr<read::parquet::Decoder> pages;
};

Napi::Value handleOf(Napi::Env env, std::unique_ptr<Reader> reader);
// From a call's first argument.
Reader& readerOf(const Napi::CallbackInfo& info);
Napi::Value closeReader(const Napi::CallbackInfo& info);

template <class T>
std::span<T> itemsOf(Napi::Value value) {
  const Storage storage = storageOf(value.Env(), value);
  requireStores(storage, kDTypeOf<T>);
  return {static_cast<T*>(storage.data), static_cast<std::size_t>(storage.length)};
}

// Without its padding.
std::string_view paddedText(Napi::Value value);

Napi::Object recordOf(Napi::Env env, std::initializer_list<std::pair<const char*, Index>> fields);

void exportJson(Napi::Object exports);
void exportParquet(Napi::Object exports);

}  // namespace ndfold::binding

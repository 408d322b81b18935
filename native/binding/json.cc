// The reader of JSON. types/json.ts describes these functions.
#include "binding/readers.h"

namespace ndfold::binding {
namespace {

Napi::Value openJson(const Napi::CallbackInfo& info) {
  read::Dialect dialect;
  dialect.spelling = read::Spelling::kJson;
  dialect.quote = "\"";
  std::vector<std::string> names;
  bool takesAll = false;
  bool isList = false;
  Fields{info[0]}("names", names)("takesAll", takesAll)("isList", isList)("missing", dialect.missing);
  const Index seed = wholeArgument(info, 1);
  auto reader = std::make_unique<Reader>(std::move(dialect), seed);
  reader->table.setMark('.');
  reader->objects =
      std::make_unique<read::json::Objects>(names, takesAll, isList, reader->table.lanes(), seed);
  return handleOf(info.Env(), std::move(reader));
}

Napi::Value scanObjects(const Napi::CallbackInfo& info) {
  read::json::Objects& objects = partOf(readerOf(info).objects);
  const std::string_view text = paddedText(info[1]);
  require(*(text.data() + text.size()) == '\0', "expected a NUL after the text");
  objects.scan(text);
  const read::json::Part& last = objects.lastPart();
  const std::vector<read::json::Sighting> sightings = objects.newFields();
  const bool isClosed =
      last.last == read::json::Expecting::kLine || last.last == read::json::Expecting::kNothing;
  // A setter could run from here on, and close the reader.
  Napi::Object result = recordOf(info.Env(), {{"rows", objects.count()},
                                              {"end", last.end},
                                              {"lines", objects.lines()},
                                              {"isClosed", Index{isClosed}},
                                              {"fault", static_cast<Index>(last.flaw.fault)},
                                              {"faultAt", last.flaw.at},
                                              {"parent", last.flaw.parent},
                                              {"key", last.flaw.key}});
  auto list = Napi::Array::New(info.Env());
  std::uint32_t next = 0;
  for (const auto [field, row, at] : sightings)
    list.Set(next++, recordOf(info.Env(), {{"field", field}, {"row", row}, {"at", at}}));
  result.Set("sightings", list);
  return result;
}

Napi::Value nameOfField(const Napi::CallbackInfo& info) {
  const read::json::Fields& fields = partOf(readerOf(info).objects).fields();
  const Index field = wholeArgument(info, 1);
  require(field >= 0 && field < fields.count(), "there is no such field");
  const std::string& name = fields.nameOf(field);
  return Napi::Buffer<char>::Copy(info.Env(), name.data(), name.size());
}

Napi::Value placeOfValue(const Napi::CallbackInfo& info) {
  const Cell cell = partOf(readerOf(info).objects).cellAt(wholeArgument(info, 1), wholeArgument(info, 2));
  return recordOf(info.Env(), {{"start", cell.start}, {"end", cell.end}});
}

}  // namespace

void exportJson(Napi::Object exports) {
  exportFunction<openJson>(exports, "openJson");
  exportFunction<scanObjects>(exports, "scanObjects");
  exportFunction<nameOfField>(exports, "nameOfField");
  exportFunction<placeOfValue>(exports, "placeOfValue");
}

}  // namespace ndfold::binding

// The reader of delimited text, and what all readers share. types/text.ts describes these functions.
#include "binding/readers.h"
#include "read/sample.h"

namespace ndfold::binding {
namespace {

Napi::Value passLines(const Napi::CallbackInfo& info) {
  const read::Dialect dialect = toDialect(info[1]);
  Index count = wholeArgument(info, 2);
  const Index end = read::passLines(paddedText(info[0]), dialect, count);
  return recordOf(info.Env(), {{"end", end}, {"lacking", count}});
}

Napi::Value findSampleExtent(const Napi::CallbackInfo& info) {
  const read::Dialect dialect = toDialect(info[1]);
  const read::SampleExtent extent = read::findSampleExtent(paddedText(info[0]), dialect);
  return recordOf(info.Env(), {{"start", extent.start},
                               {"linesBefore", extent.linesBefore},
                               {"end", extent.end},
                               {"isEnough", extent.isEnough}});
}

Napi::Value takeSample(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const read::Dialect dialect = toDialect(info[1]);
  const read::Shape shape = toShape(info[2]);
  const read::Sample sample = read::takeSample(paddedText(info[0]), dialect, shape, wholeArgument(info, 3));
  std::vector<std::int32_t> lines;
  for (const auto& [kind, hash, hasStrayQuote, line, number, nextNumber, end] : sample.lines) {
    for (const Index field :
         {static_cast<Index>(kind), static_cast<Index>(hash), Index{hasStrayQuote}, Index{line.start}, end,
          Index{line.firstCell}, Index{line.width}, number, nextNumber})
      lines.push_back(static_cast<std::int32_t>(field));
  }
  // One buffer, since making each costs more than a few lines do.
  const std::int32_t head[] = {static_cast<std::int32_t>(sample.end), static_cast<std::int32_t>(lines.size()),
                               static_cast<std::int32_t>(sample.traits.size())};
  const std::span<const std::byte> parts[] = {std::as_bytes(std::span(head)), std::as_bytes(std::span(lines)),
                                              std::as_bytes(std::span(sample.contentEnds)),
                                              std::as_bytes(std::span(sample.traits)),
                                              std::as_bytes(std::span(sample.contents))};
  std::size_t size = sample.traits.size();
  for (const auto part : parts) size += part.size();
  auto buffer = Napi::ArrayBuffer::New(env, size);
  auto* next = static_cast<std::byte*>(buffer.Data());
  for (const auto part : parts) next = std::copy(part.begin(), part.end(), next);
  return buffer;
}

Napi::Value readAmount(const Napi::CallbackInfo& info) {
  require(info[0].IsString(), "expected a string");
  const read::Dialect dialect;
  read::CellReader cells(dialect);
  const std::string content = info[0].As<Napi::String>().Utf8Value();
  const read::Amount amount = read::undressed(cells.bare(content));
  const auto number = read::parseNumber(amount.number, wholeArgument(info, 1) == ',' ? ',' : '.');
  return Napi::Number::New(
      info.Env(), number ? number->toDouble() / (amount.isPercent ? 100 : 1) * (amount.isNegative ? -1 : 1)
                         : kNan<double>);
}

Napi::Value openReader(const Napi::CallbackInfo& info) {
  auto reader = std::make_unique<Reader>(toDialect(info[0]), wholeArgument(info, 2));
  reader->rows = std::make_unique<read::Rows>(reader->table.dialect(), toShape(info[1]));
  return handleOf(info.Env(), std::move(reader));
}

Napi::Value setMark(const Napi::CallbackInfo& info) {
  readerOf(info).table.setMark(wholeArgument(info, 1) == ',' ? ',' : '.');
  return {};
}

Napi::Value setRule(const Napi::CallbackInfo& info) {
  read::Rule rule = toRule(info[2]);
  require(!readerOf(info).pages, "the reader is for another format");
  readerOf(info).table.setRule(wholeArgument(info, 1), std::move(rule));
  return {};
}

Napi::Value scanRows(const Napi::CallbackInfo& info) {
  read::Rows& rows = partOf(readerOf(info).rows);
  rows.scan(paddedText(info[1]));
  Index comments = 0;
  Index fault = 0;
  Index faultyRow = 0;
  for (const read::Part* part : rows.parts()) {
    comments |= Index{part->hasComments};
    if (fault != 0) continue;
    fault = static_cast<Index>(part->fault);
    faultyRow = part->firstRow + part->faultyRow;
  }
  return recordOf(
      info.Env(),
      {{"rows", rows.count()}, {"comments", comments}, {"fault", fault}, {"faultyRow", faultyRow}});
}

Napi::Value placeOfRow(const Napi::CallbackInfo& info) {
  const read::Place place = partOf(readerOf(info).rows).placeOf(paddedText(info[1]), wholeArgument(info, 2));
  return recordOf(info.Env(), {{"start", place.start}, {"line", place.line}});
}

Napi::Value rowsHaveHash(const Napi::CallbackInfo& info) {
  return Napi::Boolean::New(info.Env(), partOf(readerOf(info).rows).contain(paddedText(info[1]), '#'));
}

Napi::Value convertRows(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  require(info[4].IsArray(), "expected a list of jobs");
  struct Given {
    Index slot = 0;
    Index offset = 0;
    Index pitch = 1;
    Napi::Value target;
    Napi::Value sums;
  };
  const auto list = info[4].As<Napi::Array>();
  std::vector<Given> given(list.Length());
  for (std::uint32_t i = 0; i < given.size(); ++i) {
    Given& each = given[i];
    Fields{list.Get(i)}("slot", each.slot)("offset", each.offset)("pitch", each.pitch)("target", each.target)(
        "sums", each.sums);
  }

  read::Table& table = readerOf(info).table;
  const Index count = wholeArgument(info, 3);
  std::vector<read::Job> jobs;
  for (const auto& [slot, offset, pitch, target, sums] : given) {
    const read::Rule& rule = table.ruleAt(slot);
    require(jobs.empty() || slot > jobs.back().slot, "the jobs are out of order");
    read::Job& job = jobs.emplace_back(read::Job{slot, nullptr, pitch, {}, nullptr});
    if (!target.IsEmpty() && count > 0) {
      const Extent memory = memoryOf(env, target, rule.dtype);
      const Index room = (memory.end - memory.begin) / itemSize(rule.dtype) - offset - rule.count;
      require(offset >= 0 && pitch >= rule.count && room >= 0 && room / pitch >= count - 1,
              "a target is too small");
      job.target = memory.begin + offset * itemSize(rule.dtype);
    }
    if (!sums.IsEmpty()) {
      require(std::ssize(itemsOf<double>(sums)) == rule.count, "the arrays do not match");
      job.sums = itemsOf<double>(sums).data();
    }
  }
  const std::span outcomes = itemsOf<std::int32_t>(info[5]);
  require(outcomes.size() >= 4 * jobs.size(), "the arrays do not match");
  table.convert(readerOf(info).cells(), paddedText(info[1]), wholeArgument(info, 2), count, jobs);
  std::int32_t* next = outcomes.data();
  for (const read::Job& job : jobs) {
    const read::Findings& found = job.findings;
    for (const Index field : {Index{found.traits}, static_cast<Index>(found.fault), found.row, found.column})
      *next++ = static_cast<std::int32_t>(field);
  }
  return {};
}

Napi::Value measureTexts(const Napi::CallbackInfo& info) {
  const read::TextColumn& texts = readerOf(info).table.textsAt(wholeArgument(info, 1));
  return recordOf(info.Env(), {{"count", texts.count()}, {"bytes", texts.bytes()}});
}

Napi::Value listTexts(const Napi::CallbackInfo& info) {
  read::Table& table = readerOf(info).table;
  read::TextColumn& texts = table.textsAt(wholeArgument(info, 1));
  const std::span bytes = itemsOf<std::uint8_t>(info[2]);
  const std::span bounds = itemsOf<std::uint32_t>(info[3]);
  require(std::ssize(bytes) >= texts.bytes() && bytes.size() <= kHighest<std::uint32_t> &&
              std::ssize(bounds) == 2 * texts.count(),
          "the arrays do not match");
  texts.list(table.dialect(), wholeArgument(info, 4) != 0, wholeArgument(info, 5) != 0,
             reinterpret_cast<char*>(bytes.data()), reinterpret_cast<TextBounds*>(bounds.data()));
  return {};
}

Napi::Value recodeTexts(const Napi::CallbackInfo& info) {
  const Storage target = storageOf(info.Env(), info[2]);
  const DType dtype = target.type == napi_uint8_array    ? DType::kUint8
                      : target.type == napi_uint16_array ? DType::kUint16
                                                         : DType::kInt32;
  requireStores(target, dtype);
  readerOf(info)
      .table.textsAt(wholeArgument(info, 1))
      .recode(View::run(target.data, dtype, target.length), itemsOf<std::int32_t>(info[3]),
              itemsOf<std::int32_t>(info[4]));
  return {};
}

// They are made on first use, since most programs read no text.
Napi::Value textFunctions(const Napi::CallbackInfo& info) {
  auto exports = Napi::Object::New(info.Env());
// NOLINTNEXTLINE(bugprone-macro-parentheses): a template argument
#define NDFOLD_EXPORT(name) exportFunction<name>(exports, #name)
  NDFOLD_EXPORT(textNames);
  NDFOLD_EXPORT(passLines);
  NDFOLD_EXPORT(findSampleExtent);
  NDFOLD_EXPORT(takeSample);
  NDFOLD_EXPORT(readAmount);
  NDFOLD_EXPORT(openReader);
  NDFOLD_EXPORT(closeReader);
  NDFOLD_EXPORT(setMark);
  NDFOLD_EXPORT(setRule);
  NDFOLD_EXPORT(scanRows);
  NDFOLD_EXPORT(placeOfRow);
  NDFOLD_EXPORT(rowsHaveHash);
  NDFOLD_EXPORT(convertRows);
  NDFOLD_EXPORT(measureTexts);
  NDFOLD_EXPORT(listTexts);
  NDFOLD_EXPORT(recodeTexts);
#undef NDFOLD_EXPORT
  exportJson(exports);
  exportParquet(exports);
  return exports;
}

}  // namespace

void exportText(Napi::Object exports) { exportFunction<textFunctions>(exports, "textFunctions"); }

}  // namespace ndfold::binding

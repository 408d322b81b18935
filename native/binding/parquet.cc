// The decoder of Parquet's pages. types/parquet.ts describes these functions.
#include "binding/readers.h"

namespace ndfold::binding {
namespace {

namespace parquet = read::parquet;

Napi::Value openParquet(const Napi::CallbackInfo& info) {
  read::Dialect dialect;
  dialect.spelling = read::Spelling::kPlain;
  auto reader = std::make_unique<Reader>(std::move(dialect), wholeArgument(info, 0));
  reader->pages = std::make_unique<parquet::Decoder>(reader->table);
  return handleOf(info.Env(), std::move(reader));
}

Napi::Value setColumn(const Napi::CallbackInfo& info) {
  parquet::Column own;
  Fields{info[2]}("reading", own.reading)("width", own.width)("depth", own.depth)("scale", own.scale)(
      "isBigEndian", own.isBigEndian)("isUnsigned", own.isUnsigned)("filler", own.filler)("mostBytes",
                                                                                          own.mostBytes);
  partOf(readerOf(info).pages).setColumn(wholeArgument(info, 1), own);
  return {};
}

// The parts of a page that are JavaScript's memory.
struct PageArrays {
  Napi::Value bytes;
  Napi::Value levels;
  Napi::Value checked;
  Napi::Value target;
  Napi::Value gaps;
  Index row = 0;
};

void attachArrays(parquet::Page& page, const PageArrays& arrays, const parquet::Column& column) {
  require(!arrays.bytes.IsEmpty(), "a page has no bytes");
  page.bytes = paddedText(arrays.bytes);
  if (!arrays.levels.IsEmpty()) page.levels = paddedText(arrays.levels);
  if (!arrays.checked.IsEmpty()) page.checked = paddedText(arrays.checked);
  if (page.codec == parquet::Codec::kNone) page.size = std::ssize(page.bytes);
  require(
      page.size >= 0 && page.taken >= 0 && page.taken <= page.count && (page.size | page.count) >> 31 == 0,
      "a page is out of range");
  if (page.isDictionary) return;
  const auto rowsIn = [&](Napi::Value array, Index width) {
    require(!array.IsEmpty(), "a page has no target");
    const std::span bytes = itemsOf<std::uint8_t>(array);
    require(arrays.row >= 0 && arrays.row + page.taken <= std::ssize(bytes) / width &&
                reinterpret_cast<std::uintptr_t>(bytes.data()) % width == 0,
            "a target is too small");
    return bytes.data() + arrays.row * width;
  };
  page.target = reinterpret_cast<char*>(rowsIn(arrays.target, column.resultWidth()));
  if (!arrays.gaps.IsEmpty()) page.gaps = rowsIn(arrays.gaps, 1);
}

Napi::Value decodePages(const Napi::CallbackInfo& info) {
  require(info[1].IsArray(), "expected a list of pages");
  const auto list = info[1].As<Napi::Array>();
  std::vector<parquet::Page> pages(list.Length());
  std::vector<PageArrays> arrays(pages.size());
  for (std::uint32_t i = 0; i < pages.size(); ++i) {
    parquet::Page& page = pages[i];
    PageArrays& own = arrays[i];
    Fields{list.Get(i)}("slot", page.slot)("startsChunk", page.startsChunk)(
        "isDictionary", page.isDictionary)("codec", page.codec)("encoding", page.encoding)(
        "levelEncoding", page.levelEncoding)("count", page.count)("taken", page.taken)("size", page.size)(
        "crc", page.crc)("bytes", own.bytes)("levels", own.levels)("checked", own.checked)(
        "target", own.target)("gaps", own.gaps)("row", own.row);
  }
  parquet::Decoder& decoder = partOf(readerOf(info).pages);
  for (std::size_t i = 0; i < pages.size(); ++i)
    attachArrays(pages[i], arrays[i], decoder.columnAt(pages[i].slot));
  const std::span findings = itemsOf<std::int32_t>(info[2]);
  require(findings.size() == pages.size(), "the arrays do not match");
  const std::optional<parquet::Failure> failure = decoder.decode(pages, findings);
  if (!failure) return {};
  Napi::Object result = recordOf(info.Env(), {{"page", failure->page}});
  result.Set("reason", failure->reason);
  return result;
}

}  // namespace

void exportParquet(Napi::Object exports) {
  exportFunction<openParquet>(exports, "openParquet");
  exportFunction<setColumn>(exports, "setColumn");
  exportFunction<decodePages>(exports, "decodePages");
}

}  // namespace ndfold::binding

#include "read/parquet/decoder.h"

#include <atomic>
#include <utility>

#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold::read::parquet {
namespace {

bool suitsWidth(const Column& column) {
  const Index width = column.width;
  switch (column.reading) {
    case Reading::kCopy: return width == 2 || width == 4 || width == 8;
    case Reading::kBool: return width == 1;
    case Reading::kDay: return width == 4;
    case Reading::kJulianTime: return width == 12 && column.scale > 0;
    case Reading::kDecimalFloat:
    case Reading::kDecimalInteger:
    case Reading::kDecimalText: return column.isBigEndian || width == 4 || width == 8;
    default: return true;
  }
}

}  // namespace

void Decoder::setColumn(Index slot, const Column& column) {
  const auto isWithin = [](Index value, Index most) { return value >= 0 && value <= most; };
  require(isWithin(slot, std::ssize(columns_)) && isWithin(column.width, kHighest<std::int32_t>) &&
              isWithin(column.depth, 255) && isWithin(column.scale, 1000) && suitsWidth(column),
          "a column is out of range");
  Rule rule;
  if (column.givesTexts()) rule.conversion = Conversion::kText;
  rule.dtype = DType::kInt32;
  table_.setRule(slot, rule);
  columns_.resize(greater(slot + 1, std::ssize(columns_)));
  dictionaries_.resize(columns_.size());
  columns_[slot] = column;
  dictionaries_[slot] = nullptr;
}

const Column& Decoder::columnAt(Index slot) const {
  require(slot >= 0 && slot < std::ssize(columns_), "there is no such column");
  return columns_[slot];
}

std::optional<Failure> Decoder::decode(std::span<const Page> pages, std::span<std::int32_t> findings) {
  checkInterrupt();
  std::vector<std::shared_ptr<PageDictionary>> dictionaries;
  std::vector<const char*> reasons(pages.size());
  // A dictionary that is not read to its end is never used.
  auto latest = std::exchange(dictionaries_, decltype(dictionaries_)(columns_.size()));
  for (const Page& page : pages) {
    // std::make_shared would need a newer libstdc++ than Node does.
    if (page.startsChunk || page.isDictionary)
      latest[page.slot] = page.isDictionary ? std::make_unique<PageDictionary>() : nullptr;
    dictionaries.push_back(latest[page.slot]);
  }
  for (const bool areDictionaries : {true, false}) {
    std::vector<Index> tasks;
    Index work = 0;
    for (Index i = 0; i < std::ssize(pages); ++i) {
      if (pages[i].isDictionary != areDictionaries) continue;
      tasks.push_back(i);
      work += pages[i].size + 4 * pages[i].taken;
    }
    const int threads = lesser(table_.lanes(), threadsFor(work, 4));
    // Pages differ much in their cost, so each thread takes the next one that is left.
    std::atomic<std::size_t> next{0};
    parallelTasks(threads, threads, [&](Index lane) {
      for (std::size_t task = next++; task < tasks.size(); task = next++) {
        const Index i = tasks[task];
        const Page& page = pages[i];
        const Column& column = columns_[page.slot];
        PageReader reader(column, page, column.givesTexts() ? &table_.textsAt(page.slot) : nullptr,
                          static_cast<int>(lane));
        try {
          findings[i] = areDictionaries ? reader.readDictionary(*dictionaries[i])
                                        : reader.readRows(dictionaries[i].get());
        } catch (const Damage& damage) {
          reasons[i] = damage.reason;
        }
      }
    });
    for (const Index i : tasks) {
      if (reasons[i] != nullptr) return Failure{i, reasons[i]};
    }
  }
  dictionaries_ = std::move(latest);
  return {};
}

}  // namespace ndfold::read::parquet

#include <doctest/doctest.h>

#include <cstdio>
#include <cstdlib>
#include <random>

#include "runtime/thread_pool.h"
#include "text/decimal.h"
#include "text/table.h"

namespace ndfold::text {
namespace {

TEST_CASE("a number that is read at all is read as the C library reads it") {
  std::mt19937_64 random(1);  // NOLINT(cert-msc51-cpp): the same cases each time
  int read = 0;
  for (int round = 0; round < 200000; ++round) {
    char text[80] = {};
    const double value =
        round % 2 == 0 ? bitCast<double>(random()) : static_cast<double>(random() % 100000) / 64;
    static_cast<void>(std::snprintf(text, sizeof text - 8, round % 3 == 0 ? "%.*g" : "%.*e",
                                    static_cast<int>(random() % 30), value));
    double found = 0;
    if (readFloat(text, '.', false, found) == nullptr) continue;
    REQUIRE(bitCast<std::uint64_t>(found) == bitCast<std::uint64_t>(std::strtod(text, nullptr)));
    ++read;
  }
  CHECK(read > 198000);
}

struct Outcome {
  std::vector<std::uint64_t> cells;
  Index bytes = 0;
  Index lines = 0;

  bool operator==(const Outcome&) const = default;
};

// Steps over each odd row's first line. The text and the cells are exactly as large as promised.
Outcome readAll(const std::string& text, const Dialect& dialect, std::vector<ColumnRule> columns,
                Index room) {
  std::vector<char> padded(text.begin(), text.end());
  padded.resize(text.size() + kTextPadding, '7');
  padded.shrink_to_fit();
  const Index width = std::ssize(columns);
  std::vector<Dictionary> dictionaries(width, Dictionary(0x1234567890ABCDEF));
  std::vector<std::uint64_t> block(room * width, 0);
  Outcome outcome;
  for (std::string_view rest(padded.data(), text.size()); rest.find('\n') != std::string_view::npos;) {
    const Progress done = readRows(rest, dialect, columns, dictionaries, {block.data(), room, width, 1});
    outcome.cells.insert(outcome.cells.end(), block.begin(), block.begin() + done.rows * width);
    outcome.bytes += done.bytes;
    outcome.lines += done.lines;
    rest.remove_prefix(done.bytes > 0 ? done.bytes : rest.find('\n') + 1);
  }
  return outcome;
}

TEST_CASE("mangled tables stay within their memory, and read alike on any number of threads") {
  constexpr std::string_view kSamples[] = {"skipped",
                                           "",
                                           "A12",
                                           "NA",
                                           "-1.25e3",
                                           "12345678901",
                                           "TRUE",
                                           "3/1/2024 2:05:09.5 PM +01:00",
                                           "\"a \"\"b\"\"\nc\xC3\xA9\""};
  constexpr std::string_view kNoise[] = {
      "\"",           ",",    "\n",   "\r",    "\r\n",   " ", "#", "99999999999999999999", "e-",
      "\xE2\x80\xA8", "\xF0", "Sept", "total", {"\0", 1}};
  std::mt19937_64 random(2);  // NOLINT(cert-msc51-cpp)
  Index cells = 0;
  for (int round = 0; round < 3000; ++round) {
    const bool isLong = round % 100 == 0;
    const Dialect dialect{",; \t"[random() % 4], '.', '#', random() % 2 == 0, true, {}, "\nna\n"};
    std::vector<ColumnRule> columns;
    for (Index slot = 0, width = 1 + static_cast<Index>(random() % 5); slot < width; ++slot)
      columns.push_back({static_cast<Index>(random() % 9), slot, static_cast<Index>(random() % 2), 1, 0, 1000,
                         kHighest<Index>, 0});
    std::string text;
    while (text.size() < (isLong ? 300000 : 200)) {
      for (const ColumnRule& column : columns)
        text.append(kSamples[column.rule]).push_back(&column == &columns.back() ? '\n' : dialect.delimiter);
    }
    for (auto edits = random() % 8; edits > 0; --edits)
      text.replace(random() % text.size(), random() % 3, kNoise[random() % std::size(kNoise)]);
    setThreadLimit(1);
    const Outcome alone = readAll(text, dialect, columns, 3);
    cells += std::ssize(alone.cells);
    setThreadLimit(3);
    // Cells that are skipped are never written, so only the rest can be compared.
    Outcome shared = alone.bytes * 2 > std::ssize(text) ? readAll(text, dialect, columns, 40000) : alone;
    REQUIRE(shared.cells.size() == alone.cells.size());
    for (std::size_t i = 0; i < shared.cells.size(); ++i) {
      if (columns[i % columns.size()].rule < static_cast<Index>(CellRule::kMissing))
        shared.cells[i] = alone.cells[i];
    }
    REQUIRE(shared == alone);
  }
  CHECK(cells > 100000);
}

}  // namespace
}  // namespace ndfold::text

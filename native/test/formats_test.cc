// JSON, Parquet's pages and their codecs, on bytes that are mangled or random.
#include <doctest.h>

#include "codecs/codecs.h"
#include "read/json/objects.h"
#include "read/parquet/decoder.h"
#include "runtime/thread_pool.h"
#include "test/fuzzing.h"

namespace ndfold::read {
namespace {

std::string mangled(std::string bytes, Random& random) {
  for (Index edits = 1 + random.below(3); edits > 0; --edits)
    bytes.replace(random.below(std::ssize(bytes)), random.below(4) == 0 ? 0 : 1, 1,
                  static_cast<char>(random()));
  return bytes;
}

using Expand = bool (*)(std::string_view, std::span<char>);

std::optional<std::string> expanded(Expand expand, std::string_view input, std::size_t size) {
  std::vector<char> room(size + codecs::kSlack);
  if (!expand(Padded(input).text(), {room.data(), size})) return {};
  return std::string(room.data(), size);
}

TEST_CASE("Snappy and LZ4 repeat bytes from any distance, and stay within their memory when mangled") {
  Random random;
  for (Index round = 0; round < kRounds; ++round) {
    std::string meant;
    std::string snappy;
    std::string lz4;
    const auto addLiterals = [&](Index match) {
      const Index count = 1 + random.below(14);
      snappy += static_cast<char>((count - 1) << 2);
      lz4 += static_cast<char>(count << 4 | lesser<Index>(15, match - 4));
      for (Index i = 0; i < count; ++i) {
        const auto letter = static_cast<char>(random());
        for (std::string* each : {&meant, &snappy, &lz4}) *each += letter;
      }
    };
    for (Index steps = random.below(30); steps > 0; --steps) {
      const Index count = 4 + random.below(61);
      addLiterals(count);
      const Index distance =
          1 + random.below(lesser<Index>(std::ssize(meant), random.below(2) == 0 ? 20 : 2000));
      for (Index i = 0; i < count; ++i) meant += meant[meant.size() - distance];
      const std::string low{static_cast<char>(distance), static_cast<char>(distance >> 8)};
      const bool isWide = random.below(4) == 0;
      if (count < 12 && !isWide)
        snappy += {static_cast<char>(1 | (count - 4) << 2 | distance >> 8 << 5), low[0]};
      else
        snappy +=
            static_cast<char>((isWide ? 3 : 2) | (count - 1) << 2) + low + std::string(isWide ? 2 : 0, '\0');
      lz4 += low + std::string(count >= 19 ? 1 : 0, static_cast<char>(count - 19));
    }
    addLiterals(4);
    snappy.insert(0, {static_cast<char>(meant.size() | 128), static_cast<char>(meant.size() >> 7)});
    REQUIRE(expanded(codecs::expandSnappy, snappy, meant.size()) == meant);
    REQUIRE(expanded(codecs::expandLz4, lz4, meant.size()) == meant);
    REQUIRE(!expanded(codecs::expandLz4, lz4, meant.size() - 1));
    expanded(codecs::expandSnappy, mangled(snappy, random), meant.size());
    expanded(codecs::expandHadoopLz4, mangled(lz4, random), meant.size());
  }
}

TEST_CASE("a frame of zstd stays within its memory when mangled") {
  std::string meant;
  for (int i = 0; i < 300; ++i) meant += std::to_string(i * i % 1009) + ' ';
  // That text at level 19.
  const std::string digits =
      "28b52ffd608603c50f006a48cc0709b0eb24a1a43c8f794478007b00790087d4607348aff1937800e2923daccd66990e94cf"
      "62a0d9bbc2eed15273a797c8243f880b20b6b3e36a325a6ca67531998cc7c576d7c51b6acfd42c3a6e66cc231d482ee314bc"
      "1a833d71d00d7047ed5a7daca9e8214d351fe75a8f76801e2497f219a7e1434e171fc56d1c8c01e2b04b5f277938c5778f21"
      "04599ea881bd184f6d9af988cbdd10f5b1c3c434bb80aec8420bd8247314b769eaba0ee5bd3b5ac3f5281780d8a69e985b7c"
      "e4029b359fc806b1991d449374091e0031ad1e9a61e49278e426d61773438e882f6e602d9c8df2482c7397eaaa99271f70e3"
      "3676184d308bc8a49800f1880d4517cc54b92c06b96601158fd4669c631ff4aadb640e88a7689603ed3859eab6cec358a2ee"
      "71323baadb4c4357f9d56e7bf42b0dc34976516fcda305e4e10d9d6be2b19aa01f17a2e1b8f1be997931892dd51931a91ee8"
      "3013d433326d440be5b3db4a1fc86137959690e36e123d22434c474fc9345b6b910e8c2dec8399c0096e013a1fd08c899db5"
      "6378145ddb60aedc32b2584dc0a174d103f3f4b69249fb8617d4d618809e1e30dfdc109d651765b99ac3c97a2cbea1897181"
      "9eba66a66c3113405cd6afee5207baaffd7ab39d7a4b7bcccde9a5fba88fddbd3e176776a3b9ec0a1a1ab7e8007e52437186"
      "5d95e56c4aa7ddc3196a223d0100";
  std::string frame;
  for (std::size_t at = 0; at < digits.size(); at += 2)
    frame += static_cast<char>(std::stoi(digits.substr(at, 2), nullptr, 16));
  REQUIRE(expanded(codecs::expandZstd, frame, meant.size()) == meant);
  REQUIRE(expanded(codecs::expandZstd, frame + frame, 2 * meant.size()) == meant + meant);
  Random random;
  Index refused = 0;
  for (Index round = 0; round < 10 * kRounds; ++round)
    refused += expanded(codecs::expandZstd, mangled(frame, random), meant.size()) ? 0 : 1;
  CHECK(refused > 5 * kRounds);
}

TEST_CASE("pages of random bytes stay within their memory") {
  using namespace parquet;
  Random random;
  Index sound = 0;
  for (Index round = 0; round < 10 * kRounds; ++round) {
    constexpr Index kWidths[] = {8, 1, 4, 12, 0, 4, 0, 0, 0, 16};
    const Index reading = random.below(10);
    const Index width =
        kWidths[reading] == 0 && random.below(2) == 0 ? 1 + random.below(20) : kWidths[reading];
    const Column column{static_cast<Reading>(reading),
                        width,
                        random.below(3),
                        1 + random.below(40),
                        width != 4,
                        false,
                        0,
                        1 << 20};
    Table table(Dialect{}, 1);
    Decoder decoder(table);
    decoder.setColumn(0, column);
    const auto noise = [&] {
      std::string bytes;
      for (Index count = random.below(120); count > 0; --count)
        bytes += random.pick(
            {{"\0", 1}, "\1", "\2", "\3", "\x08", "\xFF", {"\2\0\0\0", 4}, "\x80\1\4\x20", "\x40\1"});
      return Padded(bytes.empty() || random.below(2) == 0 ? bytes : mangled(bytes, random));
    };
    const Padded bytes[] = {noise(), noise(), noise()};
    Page pages[2];
    for (int i = 0; i < 2; ++i) {
      pages[i].bytes = bytes[i].text();
      pages[i].size = std::ssize(pages[i].bytes);
    }
    pages[0].isDictionary = true;
    pages[0].count = random.below(4);
    Page& rows = pages[1];
    rows.encoding = static_cast<Encoding>(random.below(11));
    rows.levelEncoding = random.below(2) == 0 ? Encoding::kRuns : Encoding::kBitPacked;
    if (random.below(2) == 0) rows.levels = bytes[2].text();
    rows.count = 1 + random.below(random.below(10) == 0 ? 1000 : 20);
    rows.taken = 1 + random.below(rows.count);
    std::vector<char> target(rows.taken * column.resultWidth());
    rows.target = target.data();
    std::int32_t findings[2] = {};
    sound += decoder.decode(pages, findings) ? 0 : 1;
  }
  CHECK(sound > kRounds / 2);
}

// Where it stopped, and then the first field's numbers and the second's texts.
std::vector<std::string> readJson(const std::string& given, bool isList, bool takesAll) {
  const Padded padded(given + '\0');
  const std::string_view text = padded.text().substr(0, given.size());
  Dialect dialect;
  dialect.spelling = Spelling::kJson;
  dialect.quote = "\"";
  Table table(dialect, 1);
  table.setMark('.');
  json::Objects objects({"n", "o.s", "o"}, takesAll, isList, table.lanes(), 1);
  objects.scan(text);
  const Index rows = objects.count();
  std::vector<std::string> seen;
  for (const Index each : {rows, objects.lines(), objects.lastPart().end, objects.lastPart().flaw.at,
                           std::ssize(objects.newFields())})
    seen.push_back(std::to_string(each));
  Rule rule;
  rule.conversion = Conversion::kFloat;
  rule.canFill = true;
  rule.refused = trait::kWord;
  table.setRule(0, rule);
  table.setRule(1, {Conversion::kText, 1, 1, DType::kInt32, 0, 7, false, false, 0, {}, false, "", false});
  std::vector<double> numbers(rows + 1);
  std::vector<std::int32_t> codes(rows + 1);
  Job jobs[] = {{0, reinterpret_cast<char*>(numbers.data()), 1, {}, nullptr},
                {1, reinterpret_cast<char*>(codes.data()), 1, {}, nullptr}};
  table.convert(objects, text, 0, rows, jobs);
  TextColumn& texts = table.textsAt(1);
  std::vector<char> bytes(texts.bytes());
  std::vector<TextBounds> bounds(texts.count());
  texts.list(dialect, false, false, bytes.data(), bounds.data());
  texts.recode(View::run(codes.data(), DType::kInt32, rows), {codes.data(), static_cast<std::size_t>(rows)},
               {});
  for (Index row = 0; row < lesser(rows, lesser(jobs[0].findings.row, jobs[1].findings.row) - kBlockRows);
       ++row) {
    const TextBounds own = bounds.at(codes[row]);
    seen.push_back(std::to_string(numbers[row]).append(bytes.data() + own.start, own.size()));
  }
  return seen;
}

TEST_CASE("mangled JSON stays within its memory, and reads alike on any threads") {
  Random random;
  Index values = 0;
  for (Index round = 0; round < kRounds; ++round) {
    const bool isList = round % 2 == 0;
    const bool isLarge = round % 200 < 2;
    std::string text = isList ? "[" : "";
    while (text.size() < (isLarge ? 400000 : 300)) {
      text += random.pick({R"({"n":-12.5e1,"o":{"s":"\u00e9\ud83d\ude00\\","x":[{"y":null},{}]}})",
                           R"({ "o.s" : "},{", "n": 12345678901234567890})",
                           R"({"\u006e":null,"o":{"s":true}})"});
      text += isList ? random.pick({",", ",\n"}) : random.pick({"\n", "\r\n \n"});
    }
    for (Index edits = random.below(3); edits > 0; --edits) {
      text.replace(
          std::ssize(text) - 1 - random.below(std::ssize(text) / 2), random.below(3),
          random.pick({"", "\"", "\\", "\\u", "\\ud83d", "{", "}", "[", "]", ":", "\n", "\xFF", {"\0", 1}}));
    }
    text.resize(text.size() - random.below(40));
    const bool takesAll = random.below(2) == 0;
    setThreadLimit(1);
    const std::vector<std::string> alone = readJson(text, isList, takesAll);
    setThreadLimit(3);
    INFO(round);
    REQUIRE(readJson(text, isList, takesAll) == alone);
    values += std::ssize(alone) - 5;
  }
  CHECK(values > 5 * kRounds);
}

}  // namespace
}  // namespace ndfold::read

#include <doctest.h>

#include <algorithm>
#include <cstdio>
#include <set>
#include <tuple>

#include "read/encodings.h"
#include "read/rows.h"
#include "read/sample.h"
#include "read/table.h"
#include "runtime/cpu.h"
#include "runtime/thread_pool.h"
#include "test/fuzzing.h"

namespace ndfold::read {
namespace {

using Texts = std::vector<std::string>;

// The scanner's rules, a byte at a time.
class PlainScanner {
 public:
  PlainScanner(std::string_view text, const Dialect& dialect) : rest_(text), dialect_(dialect) {}

  // False if no whole line is left.
  bool readLine(Texts& cells) {
    for (cells.assign(1, ""), isAtStart_ = true; !rest_.empty();) {
      std::string& cell = cells.back();
      if (takeEscape(cell)) continue;
      if (std::any_of(dialect_.comments.begin(), dialect_.comments.end(),
                      [&](const auto& marker) { return take(marker); })) {
        while (!rest_.empty() && !takeLineEnd()) rest_.remove_prefix(1);
        return std::exchange(hasEnded_, false);
      }
      if (takeLineEnd()) return std::exchange(hasEnded_, false);
      if (take(dialect_.delimiter)) {
        cells.emplace_back();
        isAtStart_ = true;
        continue;
      }
      const bool opens = isAtStart_ && dialect_.isQuote(rest_[0]);
      isAtStart_ = isAtStart_ && rest_[0] == ' ';
      move(cell, 1);
      if (opens && !readQuoted(cell)) return false;
    }
    return false;
  }

 private:
  bool take(std::string_view start) {
    const bool found = !start.empty() && rest_.starts_with(start);
    if (found) rest_.remove_prefix(start.size());
    return found;
  }
  void move(std::string& cell, std::size_t count) {
    cell.append(rest_.substr(0, count));
    rest_.remove_prefix(lesser(count, rest_.size()));
  }
  bool takeLineEnd() { return hasEnded_ = take("\r\n") || take("\n") || take("\r") || take("\x1A"); }
  bool takeEscape(std::string& cell) {
    if (!dialect_.hasEscapes || rest_[0] != '\\') return false;
    move(cell, rest_.starts_with("\\\r\n") ? 3 : 2);
    isAtStart_ = false;
    return true;
  }
  bool readQuoted(std::string& cell) {
    while (!rest_.empty()) {
      if (takeEscape(cell)) continue;
      const bool isQuote = dialect_.isQuote(rest_[0]);
      const bool isDoubled = isQuote && rest_.size() > 1 && dialect_.isQuote(rest_[1]);
      move(cell, isDoubled ? 2 : 1);
      if (isQuote && !isDoubled) return true;
    }
    return false;
  }

  std::string_view rest_;
  const Dialect& dialect_;
  bool isAtStart_ = true;
  bool hasEnded_ = false;
};

Dialect randomDialect(Random& random) {
  Dialect dialect;
  dialect.delimiter = random.pick({",", ",", ";", "\t", "||", ", ", ":;:", ""});
  dialect.quote = random.pick({"\"", "\"", "'", ""});
  dialect.hasEscapes = random.below(4) == 0;
  if (random.below(4) == 0) dialect.comments = {"#", "//"};
  return dialect;
}

std::string noise(Random& random, const Dialect& dialect) {
  return random.pick({"\"",
                      "'",
                      "\"\"",
                      dialect.delimiter,
                      dialect.delimiter,
                      "\n",
                      "\n",
                      "\r",
                      "\r\n",
                      " ",
                      "\t",
                      "#",
                      "# ",
                      "/",
                      "|",
                      ":",
                      "\\",
                      "\x1A",
                      "-",
                      "e",
                      "9999999999999999999",
                      "abcdefghijklmnopqrstuvw",
                      "\xE2\x80\xA8",
                      "\xF0",
                      {"\0", 1}});
}

TEST_CASE("the scanner finds the cells that a reader of single bytes finds") {
  Random random;
  Index compared = 0;
  for (Index round = 0; round < 10 * kRounds; ++round) {
    const Dialect dialect = randomDialect(random);
    std::string given;
    for (Index count = random.below(90); count > 0; --count) given += noise(random, dialect);
    const Padded padded(given += '\n');
    random.chooseIsa();
    Scanner scanner;
    scanner.scan(padded.text().data(), 0, std::ssize(given), dialect, {});
    PlainScanner plain(given, dialect);
    Texts wanted;
    std::ignore = scanner.forEachLine([&](const Line& line, bool /*stray*/, bool /*comment*/) {
      Texts found;
      for (Index column = 0; column < line.width; ++column)
        found.emplace_back(bytesOf(scanner.cellOf(line, column), padded.text().data()));
      INFO(given);
      REQUIRE((plain.readLine(wanted) && found == wanted));
      ++compared;
      return true;
    });
    REQUIRE(!plain.readLine(wanted));
  }
  CHECK(compared > 20 * kRounds);
}

struct Column {
  std::vector<std::uint64_t> values;
  Findings findings;
};

Column readColumn(const Texts& cells, const Rule& rule, char mark) {
  std::string given;
  for (const std::string& cell : cells) given += cell + ";\n";
  const Padded padded(given);
  Dialect dialect;
  dialect.delimiter = ";";
  dialect.quote = "\"";
  Shape shape;
  shape.width = shape.leastWidth = 2;
  shape.keepsBlankRows = true;
  Table table(dialect, 1);
  Rows found(dialect, shape);
  table.setMark(mark);
  table.setRule(0, rule);
  found.scan(padded.text());
  Column column{std::vector<std::uint64_t>(cells.size()), {}};
  Job job{0, reinterpret_cast<char*>(column.values.data()), 1, {}, nullptr};
  table.convert(found, padded.text(), 0, found.count(), {&job, 1});
  column.findings = job.findings;
  return column;
}

TEST_CASE("a number is read as the C library reads it") {
  Random random;
  Rule rule;
  rule.conversion = Conversion::kFloat;
  for (Index round = 0; round < kRounds / 10; ++round) {
    Texts cells(600);
    for (std::string& cell : cells) {
      char text[400] = {};
      const double value = random.below(2) == 0 ? bitCast<double>(random() >> 2)
                                                : static_cast<double>(random.below(2000000) - 999999) / 64;
      const std::string format = random.pick({"%.*g", "%.*e", "%.*f"});
      // NOLINTNEXTLINE(clang-diagnostic-format-nonliteral)
      static_cast<void>(
          std::snprintf(text, sizeof text, format.c_str(), static_cast<int>(random.below(34)), value));
      cell = text;
    }
    random.chooseIsa();
    const Column column = readColumn(cells, rule, '.');
    for (std::size_t i = 0; i < cells.size(); ++i) {
      INFO(cells[i]);
      REQUIRE(column.values[i] == bitCast<std::uint64_t>(std::strtod(cells[i].c_str(), nullptr)));
    }
  }
}

// It may be right or wrong.
std::string numberLike(Random& random, const std::string& group, const std::string& prefix,
                       const std::string& suffix, char mark) {
  const auto digits = [&](Index count) {
    return std::to_string(random() | std::uint64_t{1} << 63).substr(20 - count - 1, count);
  };
  std::string text = digits(1 + random.below(random.below(8) == 0 ? 18 : 3));
  for (Index groups = random.below(4); groups > 0; --groups) text += group + digits(3);
  if (random.below(2) == 0) text += mark + (random.below(2) == 0 ? "0" : digits(random.below(5)));
  text = random.pick({"", "", "", "-", "+"}) + prefix + text + suffix;
  if (random.below(8) == 0)
    text = random.pick({"(" + text + ")", text + "-", " " + text + " ", "\"" + text + "\"", "NA", ""});
  if (random.below(4) == 0 && text.find('"') == std::string::npos)
    text.replace(random.below(std::ssize(text) + 1), random.below(2),
                 random.pick({"", "0", "-", ".", ",", " ", "e", "$", "(", group}));
  return text;
}

TEST_CASE("the quick loops take a number only as the slow reader does") {
  Random random;
  Index taken = 0;
  for (Index round = 0; round < kRounds; ++round) {
    const char mark = ".,"[random.below(2)];
    const std::string group =
        random.pick({"", mark == '.' ? "," : ".", " ", "'", "\xC2\xA0", "\xE2\x80\xAF"});
    const bool isFloat = random.below(3) > 0;
    Rule rule;
    rule.conversion = isFloat ? Conversion::kFloat : Conversion::kInteger;
    rule.dtype = isFloat ? DType::kFloat64 : random.below(2) == 0 ? DType::kInt64 : DType::kUint64;
    rule.canFill = true;
    if (random.below(3) == 0)
      rule.refused = trait::kWord | trait::kLossy | (isFloat ? trait::kLong : trait::kReal);
    rule.takesAmounts = isFloat && !rule.isGuessed();
    const std::string prefix = rule.takesAmounts ? random.pick({"", "$", "EUR ", "\xE2\x82\xAC "}) : "";
    const std::string suffix =
        rule.takesAmounts && prefix.empty() ? random.pick({"", "%", " \xE2\x82\xAC"}) : "";

    // Padding that no quick loop takes off leaves a cell to the slow reader.
    Texts good;
    Texts bad;
    std::vector<std::uint64_t> wanted;
    for (int i = 0; i < 40; ++i) {
      const std::string cell = numberLike(random, group, prefix, suffix, mark);
      const Column slow = readColumn({cell + "\v"}, rule, mark);
      (slow.findings.fault == Fault::kNone ? good : bad).push_back(cell);
      if (slow.findings.fault == Fault::kNone) wanted.push_back(slow.values[0]);
    }
    random.chooseIsa();
    const Column quick = readColumn(good, rule, mark);
    REQUIRE(quick.findings.fault == Fault::kNone);
    for (std::size_t i = 0; i < good.size(); ++i, ++taken) {
      INFO(good[i]);
      REQUIRE(quick.values[i] == wanted[i]);
    }
    for (const std::string& cell : bad) {
      Texts mixed = good;
      mixed.insert(mixed.end(), 4, cell);
      INFO(cell);
      REQUIRE(readColumn(mixed, rule, mark).findings.row == std::ssize(good));
    }
  }
  CHECK(taken > 10 * kRounds);
}

TEST_CASE("the quick loop takes a date only as the slow reader does") {
  Random random;
  Rule rule;
  rule.conversion = Conversion::kDate;
  rule.dtype = DType::kInt64;
  rule.canFill = true;
  for (Index round = 0; round < 10 * kRounds; ++round) {
    rule.unit.length = random.below(2) == 0 ? kDay : 1000;
    std::string cell = random.pick({"2024-02-29", "1900-02-28T23:59", "0001-12-31 00:00:59",
                                    "2024-03-01T14:05:09.25Z", "1969-07-20T20:17:40.123456789-03:30"});
    for (Index edits = random.below(3); edits > 0; --edits)
      cell.replace(random.below(std::ssize(cell)), random.below(4) == 0 ? 0 : 1,
                   random.pick({"0", "1", "2", "3", "6", "9", ":", "-", "+", "T", "."}));
    const Column slow = readColumn({cell + "\v"}, rule, '.');
    const Column quick = readColumn({cell}, rule, '.');
    INFO(cell);
    REQUIRE((quick.findings.fault == slow.findings.fault &&
             (slow.findings.fault != Fault::kNone || quick.values == slow.values)));
  }
}

// Of the rows before the first fault: each column's values, or texts.
std::vector<Texts> readAll(std::string_view text, const Dialect& dialect, const Shape& shape,
                           const std::vector<Rule>& rules) {
  Table table(dialect, 2);
  Rows found(dialect, shape);
  table.setMark('.');
  found.scan(text);
  const Index rows = found.count();
  std::vector<Texts> columns{{std::to_string(rows), std::to_string(found.placeOf(text, rows).line)}};
  for (Index slot = 0; slot < std::ssize(rules); ++slot) {
    table.setRule(slot, rules[slot]);
    std::vector<std::uint64_t> values(rows + 1);
    Job job{slot, reinterpret_cast<char*>(values.data()), 1, {}, nullptr};
    table.convert(found, text, 0, rows, {&job, 1});
    Texts& cells = columns.emplace_back(Texts{std::to_string(job.findings.row)});
    if (rules[slot].conversion != Conversion::kText) {
      for (Index row = 0;
           rules[slot].conversion >= Conversion::kFloat && row < lesser(rows, job.findings.row); ++row)
        cells.push_back(std::to_string(values[row]));
    } else if (job.findings.fault == Fault::kNone) {
      TextColumn& texts = table.textsAt(slot);
      std::vector<char> bytes(texts.bytes());
      std::vector<TextBounds> bounds(texts.count());
      texts.list(dialect, true, false, bytes.data(), bounds.data());
      const std::span codes(reinterpret_cast<std::int32_t*>(values.data()), rows);
      texts.recode(View::run(codes.data(), DType::kInt32, rows), codes, {});
      for (const std::int32_t code : codes) {
        const TextBounds own = bounds.at(code);
        cells.push_back(own.isMissing() ? "missing" : std::string(bytes.data() + own.start, own.size()));
      }
    }
  }
  return columns;
}

TEST_CASE("mangled tables stay within their memory, and read alike on any threads and instruction set") {
  constexpr std::string_view kSamples[] = {"",        "A12",
                                           "",        "x",
                                           "-1.25e3", "12345678901",
                                           "TRUE",    "3/1/2024 2:05:09.5 PM +01:00",
                                           "1:30:00", "\"a \"\"b\"\"\nc\xC3\xA9\""};
  Random random;
  Index cells = 0;
  for (Index round = 0; round < kRounds; ++round) {
    Dialect dialect = randomDialect(random);
    if (random.below(6) == 0) dialect.delimiter = " ";
    if (random.below(6) == 0) dialect.newline = "\xE2\x80\xA8";
    dialect.hasHashComments = random.below(2) == 0;
    dialect.trimsStart = dialect.trimsEnd = random.below(4) == 0;
    if (random.below(4) == 0) dialect.missing = {"12345678901", "x"};
    const Index width = 1 + random.below(5);
    const Shape shape{width,
                      width - random.below(2),
                      random.below(3) == 0,
                      random.below(2) == 0,
                      random.below(2) == 0,
                      random.below(2) == 0,
                      {0, 1, 1}};
    std::vector<Rule> rules(width);
    std::string line;
    for (Index column = 0; column < width; ++column) {
      Rule& rule = rules[column];
      rule.conversion = static_cast<Conversion>(random.below(10));
      rule.column = column;
      rule.dtype = rule.conversion == Conversion::kText    ? DType::kInt32
                   : rule.conversion == Conversion::kFloat ? DType::kFloat64
                                                           : DType::kInt64;
      rule.canFill = rule.takesAmounts = true;
      rule.unit.length = kSecond;
      rule.format = random.pick({"", "", "%m/%d/%Y %H:%M:%S.%f %p %z", "%a%b%j%y", "epoch[ms]", "excel"});
      if (rule.conversion == Conversion::kSurvey) rule.refused = trait::kQuoted;
      line.append(kSamples[static_cast<int>(rule.conversion)])
          .append(column + 1 < width ? dialect.delimiter : "\n");
    }
    std::string given;
    while (given.size() < (round % 100 == 0 ? 300000 : 200)) given += line;
    for (Index edits = random.below(round % 100 == 0 ? 30 : 12); edits > 0; --edits)
      given.replace(random.below(std::ssize(given)), random.below(3), noise(random, dialect));
    const Padded padded(given += random.pick({"\n", "\r", ""}));
    Index lines = 3;
    passLines(padded.text(), dialect, lines);
    findSampleExtent(padded.text(), dialect);
    takeSample(padded.text(), dialect, round % 2 == 0 ? shape : Shape{}, 50);

    setThreadLimit(1);
    selectIsa("baseline");
    const auto alone = readAll(padded.text(), dialect, shape, rules);
    setThreadLimit(3);
    random.chooseIsa();
    INFO(round);
    REQUIRE(readAll(padded.text(), dialect, shape, rules) == alone);
    for (const Texts& column : alone) cells += std::ssize(column);
  }
  selectIsa(availableIsas().back().name);
  CHECK(cells > 20 * kRounds);
}

TEST_CASE("texts are ranked as a set orders them") {
  Random random;
  setThreadLimit(3);
  for (Index round = 0; round < kRounds / 10; ++round) {
    std::string bytes;
    std::vector<TextBounds> bounds(random.below(round % 50 == 0 ? 100000 : 300));
    const std::string stem(random.below(40), 'x');
    for (TextBounds& each : bounds) {
      each.start = bytes.size();
      for (Index parts = random.below(7); parts > 0; --parts)
        bytes += random.pick({"a", "b", "7", stem, "\xF4", {"\0", 1}});
      each.end = bytes.size();
    }
    bytes.append(kTextListPadding, 'z');
    const auto textOf = [&](TextBounds each) {
      return std::string_view(bytes).substr(each.start, each.size());
    };
    std::set<std::string_view> distinct;
    for (const TextBounds each : bounds) distinct.insert(textOf(each));
    const std::vector wanted(distinct.begin(), distinct.end());
    std::vector<std::int32_t> ranks(bounds.size());
    std::vector<TextBounds> sorted(bounds.size());
    const Index count = std::ssize(bounds);
    REQUIRE(rankTexts(View::run(ranks.data(), DType::kInt32, count),
                      View::run(sorted.data(), DType::kUint32, 2 * count),
                      View::run(bytes.data(), DType::kUint8, std::ssize(bytes)),
                      View::run(bounds.data(), DType::kUint32, 2 * count)) == std::ssize(wanted));
    for (Index i = 0; i < count; ++i)
      REQUIRE((wanted.at(ranks[i]) == textOf(bounds[i]) && textOf(sorted[ranks[i]]) == textOf(bounds[i])));
  }
}

TEST_CASE("any bytes decode within their room") {
  Random random;
  std::vector<std::uint16_t> points(128, 0x20AC);
  double counts[3] = {};
  for (Index round = 0; round < kRounds; ++round) {
    std::string given;
    for (Index count = random.below(120); count > 0; --count)
      given += random.pick({"a", {"\0", 1}, {"a\0a\0a\0a\0", 8}, "\xD8", "\xDC", "\xC3\xA9"});
    std::vector<char> bytes(given.begin(), given.end());
    std::vector<char> room(3 * bytes.size());
    const View from = View::run(bytes.data(), DType::kUint8, std::ssize(bytes));
    const View to = View::run(room.data(), DType::kUint8, std::ssize(room));
    CHECK(decodeUtf16(to, from, round % 2 == 0) >= std::ssize(bytes) / 2);
    const Index size = decodeCodePage(to, from, View::run(points.data(), DType::kUint16, 128),
                                      View::run(counts, DType::kFloat64, 3));
    CHECK(isUtf8({room.data(), static_cast<std::size_t>(size)}));
  }
}

}  // namespace
}  // namespace ndfold::read

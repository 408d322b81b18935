#include "read/sample.h"

#include <algorithm>

namespace ndfold::read {
namespace {

// Visits the file's own lines, whatever their quotes and comments: visit(start, end, next).
template <class Visit>
void forEachPlainLine(std::string_view text, const Dialect& dialect, const Visit& visit) {
  Dialect plain;
  plain.newline = dialect.newline;
  Scanner scanner;
  const Shape shape;
  for (Index start = 0, stretch = 16384, size = std::ssize(text); start < size;) {
    Index end = lesser(size, start + stretch);
    if (end < size && text[end - 1] == '\r') ++end;
    scanner.scan(text.data(), start, end, plain, shape);
    bool goesOn = true;
    const Index reached = scanner.forEachLine([&](const Line& line, bool /*stray*/, bool /*comment*/) {
      const Index lineEnd = scanner.cellOf(line, 0).end;
      return goesOn = visit(Index{line.start}, lineEnd, scanner.nextLine(lineEnd));
    });
    if (!goesOn || end == size) return;
    if (reached == start) stretch *= 4;
    start = reached;
  }
}

bool mayHoldData(std::string_view line, const Dialect& dialect) {
  line = trimmedStart(line.substr(lesser(line.size(), line.find_first_not_of(" \t,;|"))));
  if (line.empty() || std::any_of(dialect.comments.begin(), dialect.comments.end(),
                                  [&](const std::string& marker) { return line.starts_with(marker); }))
    return false;
  if (!dialect.hasHashComments || line[0] != '#' || startsSpreadsheetError(line)) return true;
  return !line.starts_with("# ") && !line.starts_with("##") &&
         std::any_of(line.begin(), line.end(), isDigit) &&
         line.find_first_of("\t,;|") != std::string_view::npos;
}

}  // namespace

Sample takeSample(std::string_view text, const Dialect& dialect, const Shape& shape, Index mostRows) {
  constexpr Index kLongestRun = 256;
  Scanner scanner;
  scanner.scan(text.data(), 0, std::ssize(text), dialect, shape);
  LineJudge judge(scanner, text.data(), dialect, shape);
  Sample sample;
  Index rows = 0;
  Index run = 0;
  sample.end = scanner.forEachLine([&](const Line& line, bool hasStrayQuote, bool endsInComment) {
    if (rows == mostRows) return false;
    const LineKind kind = judge.kindOf(line, endsInComment);
    if (kind == LineKind::kBlank && line.width == 1) return true;
    rows += kind == LineKind::kRow ? 1 : 0;
    run = kind == LineKind::kRow ? 0 : run + 1;
    if (run > 2 * kLongestRun) {
      run -= kLongestRun;
      sample.lines.erase(sample.lines.end() - 2 * kLongestRun, sample.lines.end() - kLongestRun);
    }
    sample.lines.push_back({kind, scanner.hashAt(line.start), hasStrayQuote, line, 0, 0, 0});
    return true;
  });

  CellReader cells(dialect);
  const Notation notation(dialect, '\0');
  Index number = 0;
  Index at = 0;
  for (Sample::SampleLine& each : sample.lines) {
    Line& line = each.line;
    each.number = number + scanner.countLines(at, line.start);
    each.end = at = scanner.nextLine(scanner.cellOf(line, line.width - 1).end);
    each.nextNumber = number = each.number + scanner.countLines(line.start, at);
    for (Index column = 0; column < line.width; ++column) {
      const std::string_view content = cells.content(bytesOf(scanner.cellOf(line, column), text.data()));
      sample.contentEnds.push_back(sample.contents.append(content).size());
      sample.traits.push_back(traitsOf(cells.bare(content), cells, notation) |
                              (cells.wasQuoted() ? trait::kQuoted : 0));
    }
    line.firstCell = sample.traits.size() - line.width;
  }
  return sample;
}

SampleExtent findSampleExtent(std::string_view text, const Dialect& dialect) {
  constexpr Index kMostBytes = Index{8} << 20;
  constexpr Index kKeptComments = Index{128} << 10;
  SampleExtent extent;
  SampleExtent checkpoint;
  Index lines = 0;
  Index filled = 0;
  Index bytes = 0;
  Index quotes = 0;
  forEachPlainLine(text, dialect, [&](Index start, Index end, Index next) {
    if (filled == 0 && start - checkpoint.start > kKeptComments) {
      extent = checkpoint;
      checkpoint = {start, lines};
    }
    ++lines;
    extent.end = next;
    const std::string_view line = text.substr(start, end - start);
    if (mayHoldData(line, dialect)) {
      ++filled;
      bytes += next - start;
      quotes += std::count(line.begin(), line.end(), dialect.quote.empty() ? '\n' : dialect.quote[0]);
    }
    // An odd number of quotes suggests that a cell goes on.
    const bool isUsualEnd = filled >= 500 || (filled >= 20 && bytes >= 32768);
    extent.isEnough = (filled > 0 && next - extent.start - bytes > kMostBytes) ||
                      (filled > 2 && bytes > kMostBytes / 2) ||
                      (isUsualEnd && (quotes % 2 == 0 || (filled >= 1000 && bytes >= 131072)));
    return !extent.isEnough;
  });
  return extent;
}

Index passLines(std::string_view text, const Dialect& dialect, Index& count) {
  Index reached = 0;
  if (count == 0) return 0;
  forEachPlainLine(text, dialect, [&](Index /*start*/, Index /*end*/, Index next) {
    reached = next;
    return --count > 0;
  });
  return reached;
}

}  // namespace ndfold::read

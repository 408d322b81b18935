// A line feed always ends a row of NDJSON. In a list, a thread starts at what looks like a row's start. A
// wrong guess shows when the part before does not end there, and the part is then scanned again.
#include "read/json/objects.h"

#include <algorithm>

#include "read/lanes.h"
#include "runtime/interrupt.h"

namespace ndfold::read::json {

Objects::Objects(const std::vector<std::string>& names, bool takesAll, bool isList, int lanes,
                 std::uint64_t seed)
    : fields_(names, takesAll),
      next_(isList ? Expecting::kList : Expecting::kLine),
      seed_(seed),
      lanes_(lanes) {}

Index Objects::guessRowStart(std::string_view text, Index from) const {
  constexpr std::string_view kBlanks = " \t\r\n";
  const bool isList = next_ != Expecting::kLine;
  for (std::size_t at = from; (at = text.find(isList ? '}' : '\n', at)) < text.size();) {
    if (!isList) return static_cast<Index>(at + 1);
    at = text.find_first_not_of(kBlanks, at + 1);
    if (at < text.size() && text[at] == ',') at = text.find_first_not_of(kBlanks, at + 1);
    if (at < text.size() && text[at] == '{') return static_cast<Index>(at);
  }
  return std::ssize(text);
}

void Objects::scanPart(std::string_view text, Part& part, int lane) {
  if (!lanes_[lane]) lanes_[lane] = std::make_unique<Scanner>(fields_, seed_);
  lanes_[lane]->scan(text, part);
}

void Objects::scan(std::string_view text) {
  checkInterrupt();
  size = -1;
  const int threads = lesser(static_cast<int>(lanes_.size()), threadsFor(std::ssize(text), 8));
  // Small enough for a core's cache, and with enough rows for a field's loop.
  const Index partBytes = std::clamp<Index>(2048 * fields_.count(), Index{128} << 10,
                                            greater<Index>(Index{128} << 10, std::ssize(text) / threads));
  Index count = 0;
  for (Index begin = 0; count == 0 || begin < std::ssize(text); begin = parts_[count++]->limit) {
    if (count == std::ssize(parts_)) parts_.push_back(std::make_unique<Part>());
    Part& part = *parts_[count];
    part.begin = begin;
    part.limit = guessRowStart(text, begin + partBytes);
    part.first = count == 0 || next_ == Expecting::kLine ? next_ : Expecting::kItem;
    part.firstRow = 0;
  }
  forEachInLanes(count, threads, [&](Index i, int lane) { scanPart(text, *parts_[i], lane); });
  for (used_ = 1; used_ < count && lastPart().flaw.fault == Fault::kNone; ++used_) {
    const Part& before = lastPart();
    Part& part = *parts_[used_];
    if (part.begin != before.end || part.first != before.last) {
      part.begin = before.end;
      part.first = before.last;
      scanPart(text, part, 0);
    }
    part.firstRow = before.firstRow + before.rowCount;
  }
  next_ = lastPart().last;
  size = std::ssize(text);
}

Index Objects::lines() const {
  Index total = 0;
  for (Index i = 0; i < used_; ++i) total += parts_[i]->lines;
  return total;
}

std::vector<Sighting> Objects::newFields() {
  std::vector<Sighting> found;
  isSighted_.resize(fields_.count());
  for (Index i = 0; i < used_; ++i) {
    const Part& part = *parts_[i];
    for (Index field = 0; field < std::ssize(part.fields); ++field) {
      const Growing<Entry>& entries = part.fields[field];
      if (entries.size > 0 && std::exchange(isSighted_[field], 1) == 0)
        found.push_back({field, part.firstRow + entries[0].row, entries[0].cell.start});
    }
  }
  return found;
}

void Objects::gather(Index part, Index row, Index count, Index column, Cell* cells) const {
  const Part& own = *parts_[part];
  const Index size = column < std::ssize(own.fields) ? own.fields[column].size : 0;
  const Entry* entry = size > 0 ? own.fields[column].data() : nullptr;
  if (size == own.rowCount) {
    for (Index i = 0; i < count; ++i) cells[i] = entry[row + i].cell;
    return;
  }
  std::fill_n(cells, count, Cell{0, 0});
  const Entry* const end = entry + size;
  for (entry = std::partition_point(entry, end, [&](const Entry& each) { return each.row < row; });
       entry < end && entry->row < row + count; ++entry)
    cells[entry->row - row] = entry->cell;
}

Cell Objects::cellAt(Index row, Index field) const {
  require(size >= 0 && row >= 0 && row < count() && field >= 0, "there is no such row");
  Index part = used_ - 1;
  while (parts_[part]->firstRow > row) --part;
  row -= parts_[part]->firstRow;
  Cell cell{};
  gather(part, row, 1, field, &cell);
  return cell.end > 0 ? cell : Cell{parts_[part]->starts[row], parts_[part]->starts[row]};
}

}  // namespace ndfold::read::json

#include "read/table.h"

#include <algorithm>

#include "read/lanes.h"
#include "runtime/cpu.h"
#include "runtime/interrupt.h"

namespace ndfold::read {
namespace {

double sumOf(const std::uint64_t* values, Index count, bool areFloats) {
  using Pair = double __attribute__((vector_size(16)));
  if (!areFloats) {
    // In halves, which cannot overflow.
    std::uint64_t low = 0;
    std::uint64_t high = 0;
    for (Index i = 0; i < count; ++i) {
      low += values[i] & 0xFFFFFFFF;
      high += (values[i] >> 32) ^ 0x80000000;
    }
    return 0x1p32 * static_cast<double>(static_cast<Index>(high) - (count << 31)) + static_cast<double>(low);
  }
  Pair sums[2] = {};
  Index i = 0;
  for (; i + 4 <= count; i += 4) {
    for (Index half = 0; half < 2; ++half) {
      const auto pair = sixteen::load<Pair>(values + i + 2 * half);
      sums[half] += pair == pair ? pair : Pair{};  // NOLINT(misc-redundant-expression): false for NaN
    }
  }
  for (; i < count; ++i)
    sums[0][0] += __builtin_isnan(bitCast<double>(values[i])) ? 0 : bitCast<double>(values[i]);
  return sums[0][0] + sums[0][1] + sums[1][0] + sums[1][1];
}

}  // namespace

// One thread's share of a conversion.
class Table::Lane {
 public:
  Lane(Table& table, int number, const char* text, std::span<const Job> jobs)
      : table_(table),
        number_(number),
        text_(text),
        jobs_(jobs),
        converter_(table.dialect_, table.notation_),
        findings_(jobs.size()),
        sums_(jobs.size()) {}

  // Those of its rows that are in [first, last), where the targets start at `first`.
  void convert(const Cells& cells, Index part, Index first, Index last) {
    const PartExtent& extent = cells.extentOf(part);
    const Index begin = greater(first, extent.firstRow);
    const Index end = lesser(last, extent.firstRow + extent.rowCount);
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      const Job& job = jobs_[i];
      const Rule& rule = table_.rules_[job.slot];
      if (job.sums != nullptr) sums_[i].resize(rule.count);
      for (Index row = begin; row < end && (!findings_[i].isOver || row < findings_[i].row);
           row += kBlockRows) {
        const Index count = lesser(kBlockRows, end - row);
        for (Index column = 0; column < rule.count; ++column) {
          cells.gather(part, row - extent.firstRow, count, rule.column + column, cells_);
          const Block block{text_, {cells_, static_cast<std::size_t>(count)}, row, rule.column + column};
          const Index offset = ((row - first) * job.pitch + column) * itemSize(rule.dtype);
          const double sum = convertBlock(i, block, job.target == nullptr ? nullptr : job.target + offset);
          if (job.sums != nullptr) sums_[i][column] += sum;
        }
      }
    }
  }

  void report(std::span<Job> jobs) const {
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      const Findings& own = findings_[i];
      jobs[i].findings.traits |= own.traits;
      if (own.fault != Fault::kNone) jobs[i].findings.note(own.fault, own.row, own.column);
      for (std::size_t column = 0; column < sums_[i].size(); ++column)
        jobs[i].sums[column] += sums_[i][column];
    }
  }

 private:
  double convertBlock(std::size_t index, const Block& block, char* target) {
    const Job& job = jobs_[index];
    const Rule& rule = table_.rules_[job.slot];
    const Index count = std::ssize(block.cells);
    Findings& findings = findings_[index];
    if (rule.kinds != json::kAnyKind && !converter_.checkKinds(rule, block, findings)) return 0;
    if (rule.conversion == Conversion::kKinds) return 0;
    if (rule.conversion == Conversion::kText) {
      const Index bad =
          table_.texts_[job.slot]->number(number_, block, reinterpret_cast<std::int32_t*>(target));
      if (bad >= 0) findings.stopAt(Fault::kBadBytes, block.firstRow + bad, block.column);
      return 0;
    }
    const DType wide = rule.conversion == Conversion::kFloat ? DType::kFloat64 : DType::kInt64;
    const bool isWide = itemSize(rule.dtype) == 8;
    const bool isDirect = target != nullptr && isWide && job.pitch == 1;
    std::uint64_t* values = isDirect ? reinterpret_cast<std::uint64_t*>(target) : values_;
    converter_.convert(rule, block, values, findings);
    if (target != nullptr && !isDirect) {
      const MapInput input{values};
      if (!isWide) kernels().cast(wide, rule.dtype)(narrow_, &input, count);
      kernels().copy(rule.dtype)(target, isWide ? values : narrow_, {1, 0, 0}, {count, job.pitch, 1});
    }
    return job.sums == nullptr ? 0 : sumOf(values, count, wide == DType::kFloat64);
  }

  Table& table_;
  int number_;
  const char* text_;
  std::span<const Job> jobs_;
  Converter converter_;
  std::vector<Findings> findings_;
  std::vector<std::vector<double>> sums_;
  Cell cells_[kBlockRows] = {};
  std::uint64_t values_[kBlockRows] = {};
  std::uint64_t narrow_[kBlockRows] = {};
};

Table::Table(Dialect dialect, std::uint64_t seed)
    : dialect_(std::move(dialect)), seed_(seed), lanes_(std::clamp(threadLimit(), 1, 32)) {}

void Table::setRule(Index slot, Rule rule) {
  const bool isText = rule.conversion == Conversion::kText;
  require(slot >= 0 && slot <= std::ssize(rules_) && rule.column >= 0 && rule.count > 0 &&
              rule.unit.length > 0 && (!isText || (rule.dtype == DType::kInt32 && rule.count == 1)),
          "a column's rule is out of range");
  if (slot == std::ssize(rules_)) {
    texts_.resize(slot + 1);
    rules_.emplace_back();
  }
  texts_[slot] = isText ? std::make_unique<TextColumn>(lanes_, seed_) : nullptr;
  rules_[slot] = std::move(rule);
}

const Rule& Table::ruleAt(Index slot) const {
  require(slot >= 0 && slot < std::ssize(rules_), "there is no such rule");
  return rules_[slot];
}

TextColumn& Table::textsAt(Index slot) {
  require(ruleAt(slot).conversion == Conversion::kText, "the column has no texts");
  return *texts_[slot];
}

void Table::convert(const Cells& cells, std::string_view text, Index firstRow, Index count,
                    std::span<Job> jobs) {
  checkInterrupt();
  cells.checkText(text);
  require(firstRow >= 0 && count >= 0 && firstRow + count <= cells.count(), "there are no such rows");
  for (const Job& job : jobs) {
    const Rule& rule = ruleAt(job.slot);
    require(rule.column + rule.count <= cells.width(), "a column's rule is out of range");
    require(rule.conversion != Conversion::kText || (job.target != nullptr && job.pitch == 1),
            "texts need a target");
  }
  std::vector<Index> parts;
  for (Index part = 0; part < cells.partCount(); ++part) {
    const PartExtent& extent = cells.extentOf(part);
    if (greater(firstRow, extent.firstRow) < lesser(firstRow + count, extent.firstRow + extent.rowCount))
      parts.push_back(part);
  }
  if (parts.empty()) return;
  const Index bytes = cells.extentOf(parts.back()).end - cells.extentOf(parts.front()).begin;
  const int threads =
      static_cast<int>(lesser<Index>(std::ssize(parts), lesser(lanes_, threadsFor(bytes, 8))));
  std::vector<std::unique_ptr<Lane>> lanes(threads);
  forEachInLanes(std::ssize(parts), threads, [&](Index i, int lane) {
    if (!lanes[lane]) lanes[lane] = std::make_unique<Lane>(*this, lane, text.data(), jobs);
    lanes[lane]->convert(cells, parts[i], firstRow, firstRow + count);
  });
  for (const auto& lane : lanes) {
    if (lane) lane->report(jobs);
  }
}

}  // namespace ndfold::read

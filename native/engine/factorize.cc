// Keys to codes: by a table if their range is small, by hashing if few are distinct, and otherwise by
// sorting.
#include <atomic>
#include <bit>
#include <vector>

#include "engine/keyed.h"
#include "engine/order_key.h"
#include "engine/reduce.h"
#include "engine/stable_order.h"

namespace ndfold {
namespace {

using Code = std::int32_t;

// Gives each new key the next number. It gives up on too many keys or too many collisions, so no choice of
// keys makes it slow.
class KeyNumbers {
 public:
  // -1 once it has given up.
  NDFOLD_INLINE Code numberOf(std::uint64_t key) {
    for (std::size_t at = slotOf(key);; at = (at + 1) & (slots_.size() - 1)) {
      const Slot slot = slots_[at];
      if (slot.number >= 0 && slot.key == key) return slot.number;
      if (slot.number < 0) return insert(key, at);
      if (--probesLeft_ < 0) return -1;
    }
  }

  void allowFor(Index rows) { probesLeft_ += 4 * rows; }

  std::vector<std::uint64_t> keys;

 private:
  struct Slot {
    std::uint64_t key = 0;
    Code number = -1;
  };

  [[nodiscard]] std::size_t slotOf(std::uint64_t key) const {
    constexpr std::uint64_t kGolden = 0x9E3779B97F4A7C15;
    key = (key ^ (key >> 32)) * kGolden;
    return ((key ^ (key >> 32)) * kGolden) >> shift_;
  }

  Code insert(std::uint64_t key, std::size_t at) {
    constexpr std::size_t kMostKeys = std::size_t{1} << 18;
    if (keys.size() == kMostKeys) return -1;
    const auto number = static_cast<Code>(keys.size());
    slots_[at] = {key, number};
    keys.push_back(key);
    if (4 * keys.size() <= slots_.size()) return number;
    slots_.assign(2 * slots_.size(), {});
    --shift_;
    for (Code i = 0; i <= number; ++i) {
      for (at = slotOf(keys[i]); slots_[at].number >= 0; at = (at + 1) & (slots_.size() - 1)) {
        if (--probesLeft_ < 0) return -1;
      }
      slots_[at] = {keys[i], i};
    }
    return number;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(1024);
  int shift_ = 64 - 10;
  Index probesLeft_ = 0;
};

template <class T>
class Factorizer {
 public:
  Factorizer(const View& codes, const View& keys)
      : keys_(keys),
        source_(keys, {}, AxisList::of(keys)),
        codes_(codes.as<Code>()),
        rows_(keys.size()),
        parts_(threadsFor(rows_, 16)) {}

  std::vector<T> run() {
    if (!byTable() && !byHashing()) bySorting();
    return std::move(distinct_);
  }

 private:
  // Calls visit(part, values, rows) until it returns false.
  template <class In, class Visit>
  void forEachTile(const Visit& visit) const {
    parallelTasks(parts_, parts_, [&](Index part) {
      TileReader reader(source_);
      const Index end = rows_ * (part + 1) / parts_;
      for (Index start = rows_ * part / parts_; start < end; start += 2 * kTileSize) {
        const Range rows{start, lesser(2 * kTileSize, end - start)};
        if (!visit(part, reader.read({{0, 1}, rows}, kDTypeOf<In>).template row<In>(0), rows)) return;
      }
    });
  }

  [[nodiscard]] T extreme(ReduceOp op) const {
    std::uint64_t bits = 0;
    ReduceCall call;
    call.op = op;
    call.work = keys_.dtype;
    call.terms.values = keys_;
    call.axes = 1;
    call.out = View::scalar(&bits, kDTypeOf<T>);
    reduce(call);
    return bitCast<T>(bits);
  }

  bool byTable() {
    if constexpr (!kIsFloat<T>) {
      const auto low = static_cast<std::uint64_t>(extreme(ReduceOp::min));
      const std::uint64_t range = static_cast<std::uint64_t>(extreme(ReduceOp::max)) - low;
      if (range > static_cast<std::uint64_t>(lesser<Index>(2 * rows_ + 256, kHighest<Code> - 1)))
        return false;
      // Offsets that fit 32 bits are the same in 32-bit arithmetic.
      if (itemSize(keys_.dtype) == 8) numberByTable<T>(low, range);
      else if (keys_.dtype == DType::kUint32) numberByTable<std::uint32_t>(low, range);
      else numberByTable<std::int32_t>(low, range);
    }
    return !kIsFloat<T>;
  }

  template <class In>
  void numberByTable(std::uint64_t low, std::uint64_t range) {
    std::vector<Code> table(range + 1, 0);
    std::atomic<std::uint64_t> unseen{range + 1};
    forEachTile<In>([&, seen = table.data()](Index /*part*/, const In* values, Range rows) {
      Code* codes = codes_ + rows.start;
      const auto first = static_cast<std::uint32_t>(low);
      const auto last = static_cast<std::uint32_t>(range);
      for (Index i = 0; i < rows.count; ++i)
        codes[i] = static_cast<Code>(lesser(static_cast<std::uint32_t>(values[i]) - first, last));
      if (unseen.load(std::memory_order_relaxed) == 0) return true;
      std::uint64_t found = 0;
      for (Index i = 0; i < rows.count; ++i) {
        // Read first, so that threads do not fight over the line.
        if (__atomic_load_n(seen + codes[i], __ATOMIC_RELAXED) == 0)
          found += 1 - __atomic_exchange_n(seen + codes[i], 1, __ATOMIC_RELAXED);
      }
      if (found > 0) unseen -= found;
      return true;
    });
    for (std::uint64_t offset = 0; offset <= range; ++offset) {
      if (std::exchange(table[offset], static_cast<Code>(distinct_.size())) != 0)
        distinct_.push_back(static_cast<T>(low + offset));
    }
    if (distinct_.size() < table.size()) renumber([&](Index /*part*/) { return table.data(); });
  }

  template <class TableOf>
  void renumber(const TableOf& tableOf) {
    parallelTasks(parts_, parts_, [&](Index part) {
      const Code* table = tableOf(part);
      Code* codes = codes_;
      for (Index row = rows_ * part / parts_, end = rows_ * (part + 1) / parts_; row < end; ++row)
        codes[row] = table[codes[row]];
    });
  }

  bool byHashing() {
    struct alignas(64) Part : KeyNumbers {};
    std::vector<Part> numbers(parts_);
    std::atomic<bool> gaveUp{false};
    forEachTile<T>([&](Index part, const T* values, Range rows) {
      KeyNumbers& mine = numbers[part];
      mine.allowFor(rows.count);
      Code number = 0;
      for (Index i = 0; i < rows.count && number >= 0; ++i)
        codes_[rows.start + i] = number = mine.numberOf(OrderKey<T>::comparable(values[i]));
      if (number < 0) gaveUp.store(true);
      return !gaveUp.load(std::memory_order_relaxed);
    });
    if (gaveUp) return false;
    std::vector<T> all;
    std::vector<Index> starts;
    for (const KeyNumbers& part : numbers) {
      starts.push_back(std::ssize(all));
      for (const std::uint64_t key : part.keys) all.push_back(OrderKey<T>::valueOf(key));
    }
    std::vector<Code> table(all.size());
    numberInOrder(table.data(), all.data(), std::ssize(all));
    renumber([&](Index part) { return table.data() + starts[part]; });
    return true;
  }

  void bySorting() {
    TileReader reader(source_);
    numberInOrder(codes_, reader.read({{0, 1}, {0, rows_}}, kDTypeOf<T>).template row<T>(0), rows_);
  }

  void numberInOrder(Code* codes, const T* values, Index count) {
    Scratch memory;
    auto* order = memory.items<Index>(count);
    stableOrder(order, values, count, false, threadsFor(count, 128));
    std::uint64_t last = 0;
    for (Index i = 0; i < count; ++i) {
      const std::uint64_t key = OrderKey<T>::comparable(values[order[i]]);
      if (std::exchange(last, key) != key || i == 0) distinct_.push_back(OrderKey<T>::valueOf(key));
      codes[order[i]] = static_cast<Code>(distinct_.size() - 1);
    }
  }

  const View& keys_;
  Matrix source_;
  Code* codes_;
  Index rows_;
  int parts_;
  std::vector<T> distinct_;
};

}  // namespace

Index factorize(const View& codes, const View& distinct, const View& keys) {
  require(keys.ndim == 1 && codes.isRun() && codes.dtype == DType::kInt32 && codes.hasShapeOf(keys) &&
              distinct.isRun() && distinct.dtype == widestOf(keys.dtype),
          "the arrays do not match");
  if (keys.size() == 0) return 0;
  return withWidest(keys.dtype, [&]<class T>(T) {
    const std::vector<T> found = Factorizer<T>(codes, keys).run();
    require(std::ssize(found) <= kHighest<Code>, "there are too many distinct keys");
    if (std::ssize(found) > distinct.size()) return -static_cast<Index>(found.size());
    std::copy(found.begin(), found.end(), distinct.as<T>());
    return static_cast<Index>(found.size());
  });
}

void findEnds(bool last, const View& out, const View& codes) {
  require(out.isRun() && out.dtype == DType::kInt64, "expected packed int64");
  const Index rows = codes.size();
  const Codes checked(codes, out.size(), rows);
  auto* ends = out.as<Index>();
  std::fill_n(ends, out.size(), -1);
  for (Index i = 0, left = out.size(); i < rows && left > 0; ++i) {
    const Index row = last ? rows - 1 - i : i;
    if (Index& end = ends[checked[row]]; end < 0) {
      end = row;
      --left;
    }
  }
}

void recode(const View& out, const View& codes, const View& table) {
  for (const View* view : {&out, &codes, &table})
    require(view->isRun() && view->dtype == DType::kInt32, "expected packed int32");
  const Codes checked(codes, table.size(), out.size());
  parallelRanges(out.size(), threadsFor(out.size(), 12),
                 [=, to = out.as<Code>(), from = table.as<Code>()](Index begin, Index end) {
                   for (Index row = begin; row < end; ++row) to[row] = from[checked[row]];
                 });
}

}  // namespace ndfold

#include "drivers/keyed_part.h"

namespace ndfold::keyed {
namespace {

constexpr Index kBlockRows = 2 * kTileSize;
// More states than this are fetched ahead of their rows.
constexpr Index kNearBytes = Index{512} << 10;

// A member's states as vectors across neighbouring lanes, for as long as a part takes.
class WideStates {
 public:
  WideStates(const Member& member, char* table, Index lanes, Index groups)
      : member_(member),
        table_(table),
        lanes_(lanes),
        groups_(groups),
        width_(member.source.support.lanes),
        data_(memory_.bytes(groups * ceilDiv(lanes, width_) * width_ * member.source.kernel.stateSize)) {
    forEachWord([](std::uint64_t& narrow, std::uint64_t& wide) { wide = narrow; });
  }

  [[nodiscard]] void* data() const { return data_; }

  void putBack() const {
    forEachWord([](std::uint64_t& narrow, std::uint64_t& wide) { narrow = wide; });
  }

 private:
  template <class Visit>
  void forEachWord(const Visit& visit) const {
    const Index words = member_.source.kernel.stateSize / 8;
    auto* wide = reinterpret_cast<std::uint64_t*>(data_);
    for (Index group = 0; group < groups_; ++group) {
      for (Index next = 0; next < lanes_; next += width_, wide += words * width_) {
        for (Index k = 0; k < width_; ++k) {
          auto* narrow = reinterpret_cast<std::uint64_t*>(
              table_ + member_.offsetOf(lanes_, lesser(next, lanes_ - width_) + k, group));
          for (Index word = 0; word < words; ++word) visit(narrow[word], wide[word * width_ + k]);
        }
      }
    }
  }

  const Member& member_;
  char* table_;
  Index lanes_;
  Index groups_;
  Index width_;
  Scratch memory_;
  char* data_;
};

class PartFolder {
 public:
  PartFolder(const Plan& plan, char* table, Range lanes, Index share)
      : plan_(plan), table_(table), lanes_(lanes), share_(share) {
    const Index groups = plan.codes.groups();
    own_.start = groups * share / plan.shares;
    own_.count = groups * (share + 1) / plan.shares - own_.start;
  }

  void fold(Range rows) {
    // The same choice on every instruction set, since it decides the order of the terms.
    const bool isWide = lanes_.count >= kMostVectorLanes && rows.count >= 8 * plan_.codes.groups();
    std::vector<std::unique_ptr<Reading>> readings;
    for (const Member& member : plan_.members) {
      const FoldSource& source = isWide && member.across ? *member.across : member.source;
      readings.push_back(std::make_unique<Reading>(member, source));
      if (&source != &member.source)
        readings.back()->wide.emplace(member, table_, lanes_.count, plan_.codes.groups());
    }
    const bool allGoAcross = std::all_of(readings.begin(), readings.end(),
                                         [](const auto& each) { return each->wide.has_value(); });
    const auto length = greater<Index>(allGoAcross ? 64 : lesser<Index>(1024, 16 * kBlockRows / lanes_.count),
                                       kBlockRows / lanes_.count);
    for (Index start = rows.start; start < rows.end(); start += length) {
      const Range block{start, lesser(length, rows.end() - start)};
      if (isWide && plan_.codes.exist()) plan_.codes.read(groups_, block);
      else if (isWide) std::fill_n(groups_, block.count, 0);
      if (!allGoAcross && plan_.codes.exist()) codes_ = plan_.codes.unchecked(block, widened_);
      const bool hasRuns = !allGoAcross && plan_.codes.exist() && isInRuns(block);
      for (const auto& reading : readings) {
        if (const std::optional<WideStates>& wide = reading->wide) addAcross(*reading, wide->data(), block);
        else addAlong(*reading, block, hasRuns);
      }
    }
    for (const auto& reading : readings) {
      if (const std::optional<WideStates>& wide = reading->wide) wide->putBack();
    }
  }

 private:
  struct Reading {
    Reading(const Member& member, const FoldSource& source) : member(member), reader(source) {}

    const Member& member;
    FoldReader reader;
    std::optional<WideStates> wide;
  };

  void addAcross(Reading& reading, void* states, Range block) const {
    const TermTiles tiles = reading.reader.read({block, lanes_});
    reading.member.source.kernel.loops.addColumns(
        states,
        {columnOf(tiles.x), columnOf(tiles.y), columnOf(tiles.gaps), groups_, block.count, lanes_.count});
  }

  void addAlong(Reading& reading, Range block, bool hasRuns) const {
    const Member& member = reading.member;
    const TermTiles tiles = reading.reader.read({lanes_, block});
    for (Index lane = 0; lane < lanes_.count; ++lane) {
      char* states = table_ + member.offsetOf(lanes_.count, lane, 0);
      const TermBlock terms = tiles.row(lane, block.start);
      if (!plan_.codes.exist()) member.source.kernel.loops.addLane(states, terms);
      else if (hasRuns) addRuns(member, states, terms);
      else scatter(member, states, terms, lanes_.start + lane);
    }
  }

  // A few rows near its start rule out most blocks. For one that is in runs, it has read the groups.
  bool isInRuns(Range block) {
    constexpr Index kLeastRun = 24;
    constexpr Index kTries = 16;
    Index repeats = 0;
    for (Index i = 0; block.count > kLeastRun && i < kTries; ++i) {
      const std::uint32_t* at = codes_ + (block.count - 8) * i / kTries / 8;
      repeats += at[0] == at[1] && at[0] == at[2] && at[0] == at[3] ? 1 : 0;
    }
    return 4 * repeats >= 3 * kTries && kLeastRun * plan_.codes.read(groups_, block) < block.count;
  }

  // Sorted keys: a run's state stays in registers.
  void addRuns(const Member& member, char* states, const TermBlock& terms) const {
    const FoldKernel& kernel = member.source.kernel;
    for (Index start = 0, end = 0; start < terms.count; start = end) {
      const std::uint32_t group = groups_[start];
      const std::uint64_t twice = group * ((std::uint64_t{1} << 32) + 1);
      const auto repeats = [&](Index at) {
        return __builtin_memcmp(groups_ + at, &twice, sizeof twice) == 0;
      };
      while (end + 8 <= terms.count && repeats(end) && repeats(end + 2) && repeats(end + 4) &&
             repeats(end + 6))
        end += 8;
      while (end < terms.count && groups_[end] == group) ++end;
      if (group >= own_.start && group < own_.end())
        kernel.loops.addRun(states + group * kernel.stateSize, terms.slice(start, end - start));
    }
  }

  void scatter(const Member& member, char* states, const TermBlock& terms, Index lane) const {
    const auto narrow = [](Index value) { return static_cast<std::uint32_t>(value); };
    const Codes& codes = plan_.codes;
    const Matrix& values = member.source.values();
    // A cast reads the next block in a burst, too fast for the hardware's prefetcher.
    const auto later = [&](Index bytesEach, Index bytesInPlace) {
      return lesser(terms.first + (bytesEach == bytesInPlace ? kFetchedBytes / bytesEach : terms.count),
                    plan_.rows - 1);
    };
    const Region next{{lane, 1}, {later(itemSize(values.dtype), 8), 1}};
    // A chain's values have no memory.
    const bool areAdjacent = member.job.chain == nullptr && values.cols.spacing() == 1;
    const SlotPlan slots{.codes = codes_,
                         .lowest = codes.lowest(),
                         .groups = narrow(codes.groups()),
                         .copies = narrow(member.copies),
                         .firstGroup = narrow(own_.start),
                         .groupCount = narrow(own_.count),
                         .spare = narrow(codes.groups() * member.copies + share_ * kSparePitch),
                         .fetchesStates = plan_.laneBytes * lanes_.count > kNearBytes,
                         .next = {{areAdjacent ? values.inPlace(next).data : nullptr,
                                   areAdjacent ? itemSize(values.dtype) : 0},
                                  {codes.addressOf(later(codes.bytesEach(), 4)), codes.bytesEach()}}};
    require(member.source.kernel.loops.addByKey(states, slots, terms), "a code is not that of any category");
  }

  const Plan& plan_;
  char* table_;
  Range lanes_;
  Index share_;
  Range own_{};
  const std::uint32_t* codes_ = nullptr;  // The block's, unchecked.
  alignas(64) std::uint32_t widened_[kBlockRows];
  alignas(64) std::uint32_t groups_[kBlockRows];
};

}  // namespace

void foldPart(const Plan& plan, char* table, Range lanes, Range rows, Index share) {
  PartFolder(plan, table, lanes, share).fold(rows);
}

}  // namespace ndfold::keyed

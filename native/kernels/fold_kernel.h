// A fold as the drivers see it: the size of its state, and loops over blocks of terms.
#pragma once

#include "core/dtype.h"

namespace ndfold {

// How freely a driver may regroup a fold's terms. Every grouping is fixed by the rows' positions.
enum class TermOrder : std::uint8_t {
  kAny,         // Neighbouring rows may go to different accumulators.
  kInParts,     // A group's rows are folded in order within long parts, which are merged.
  kSequential,  // One after another.
};

// What turns states into results.
struct Ending {
  Limits limits;
  double option;  // The fold's own, such as ddof.
  bool skipsNan;
  bool isSingle;  // The result will be rounded to float32.
  bool isWholeWindow = false;
  bool failed = false;
};

// Adjacent terms, of which the first is in row `first`.
struct TermBlock {
  const void* x;
  const double* y;
  const double* gaps;  // NaN where a term is left out. Null if none is.
  Index first;
  Index count;

  [[nodiscard]] NDFOLD_INLINE TermBlock slice(Index start, Index length) const {
    return {static_cast<const std::uint64_t*>(x) + start, y != nullptr ? y + start : nullptr,
            gaps != nullptr ? gaps + start : nullptr, first + start, length};
  }
};

// The windows of the rows from `start` to `end`, within one group. Neither bound goes down as the row goes
// up.
struct WindowRun {
  Index groupStart;
  Index groupEnd;
  Index start;
  Index end;
  Index before;
  Index after;  // -1 leaves out the row itself.
  // For windows by span. Each is null if the counts above say it.
  const Index* firsts;
  const Index* ends;

  // A block of windows by count is whole if it has no gaps and its rows lie between these, clear of the
  // group's ends.
  [[nodiscard]] NDFOLD_INLINE Index wholeStart() const { return groupStart + before; }
  [[nodiscard]] NDFOLD_INLINE Index wholeEnd() const { return lesser(end, groupEnd - after - 1); }

  // Where the window would start if the group did not.
  [[nodiscard]] NDFOLD_INLINE Index reachOf(Index row) const {
    return firsts != nullptr ? firsts[row] : row - before;
  }
  [[nodiscard]] NDFOLD_INLINE Index firstOf(Index row) const { return greater(groupStart, reachOf(row)); }
  [[nodiscard]] NDFOLD_INLINE Index endOf(Index row) const {
    return ends != nullptr ? ends[row] : lesser(groupEnd, row + after + 1);
  }
};

template <class T>
struct Column {
  T* data;
  Index pitch;
};

// One vector's width of neighbouring columns. Result i is of the `size` rows from i - `lead` on, less those
// outside [0, rows).
struct WindowColumns {
  Column<const double> x;
  Column<const double> y;
  Column<const double> gaps;
  Column<double> out;
  Index rows;
  Index lead;
  Index results;
  Index size;
  double minCount;
  // As a WindowRun's, counted in results.
  Index wholeStart;
  Index wholeEnd;
  const void* neededSoon[2] = {};  // A vector of each is fetched with each result.
};

// Rows of at least a vector's width.
struct KeyedColumns {
  Column<const double> x;
  Column<const double> y;
  Column<const double> gaps;
  const std::uint32_t* groups;  // Of each row, checked.
  Index rows;
  Index count;
};

// A window whose states take more than this is folded one row at a time, which needs less memory.
inline constexpr Index kMostWindowStateBytes = Index{512} << 10;

// Which state each row of a block goes to.
struct SlotPlan {
  const std::uint32_t* codes;
  std::uint32_t lowest;  // The first group's code.
  std::uint32_t groups;
  std::uint32_t copies;  // A power of two. Row i goes to copy i % copies of all the groups' states.
  // Rows of other groups than these, and those that are left out, go to the kSpareSlots from `spare` on.
  std::uint32_t firstGroup;
  std::uint32_t groupCount;
  std::uint32_t spare;
  bool fetchesStates;
  // Values and codes that will be wanted later, and the bytes of each. One is fetched with each row.
  Column<const char> next[2];
};

// How far ahead a loop by key asks for what it reads in place.
inline constexpr Index kFetchedBytes = 2048;

// Several, so that one row need not wait for the one before. There are never more copies than this.
inline constexpr std::uint32_t kSpareSlots = 32;

// Some rows of a block, in order, and the group of each. kAhead more groups may be read.
struct ChosenRows {
  static constexpr Index kAhead = 24;
  static constexpr Index kMostInBlock = 512;

  const std::uint16_t* rows;
  const std::uint32_t* groups;
  Index count;
  bool fetchesStates = false;
};

// The loops that gain from wide vectors.
struct FoldLoops {
  // These two add all the terms to one state: a run of rows with one key, and part of a lane with no key.
  void (*addRun)(void* state, const TermBlock& terms);
  void (*addLane)(void* state, const TermBlock& terms);
  // False if a code is that of no group.
  bool (*addByKey)(void* states, const SlotPlan& plan, const TermBlock& terms);
  // These two are null for a fold that takes no vectors. A state of vectors has each field of all its lanes
  // in turn. Each group has one for each vector's width of the columns, and the last ends where they do.
  void (*addColumns)(void* states, const KeyedColumns& columns);
  // `scratch` has room for `size` states and counts of vectors, and one more.
  void (*slideColumns)(const WindowColumns& columns, const void* initial, Ending& ending, void* scratch);
};

// Terms and results are 64 bits wide. `initial` is a term, or null.
struct FoldKernel {
  const char* name;
  DType input;
  DType result;
  int inputs;
  bool givesRows;
  TermOrder order;
  Index stateSize;
  Index movingStateSize;

  void (*start)(void* states, Index count);
  void (*merge)(void* states, const void* later, Index count);
  // For states that were made apart, and may lie far from each other. Null places are 0, 1, 2 and so on.
  void (*mergeInto)(void* states, const std::uint32_t* places, const void* others, Index count);
  // Whether a second pass would win back digits, and is then to begin from `starts`, unless that is null.
  // Optional.
  bool (*restart)(void* starts, const void* states, Index count);
  void (*finish)(void* results, const void* states, Index count, const void* initial, Ending& ending);
  // Whether these bytes are safe to use as a state. Null if any are.
  bool (*isSound)(const void* state);
  // `scratch` has room for a moving state for each row of a window, and one more.
  void (*slide)(void* results, const WindowRun& run, const TermBlock& terms, const void* initial,
                Ending& ending, void* scratch);
  FoldLoops loops;
  // A lasting kernel has this in place of the two above.
  void (*addRows)(void* states, const ChosenRows& chosen, const TermBlock& terms);
};

struct WholeBounds {
  std::int32_t low = kHighest<std::int32_t>;
  std::int32_t high = kLowest<std::int32_t>;
};

// What the drivers of folds need of an instruction set.
struct FoldSupport {
  FoldLoops (*loopsOf)(Index fold);
  // Copies the codes less `lowest`, perhaps in place. Returns how many differ from the one before, or -1 if
  // one is no group's.
  Index (*readCodes)(std::uint32_t* to, const std::uint32_t* codes, Index count, std::uint32_t lowest,
                     std::uint32_t groups);
  // Widens the bounds. False unless all the values but NaN are whole, and up to 2^30 in size.
  bool (*boundWholes)(const double* values, Index count, WholeBounds& bounds);
  // Of such values. NaN gets the highest int32.
  void (*toWholes)(std::int32_t* to, const double* values, Index count);
  // NaN where x or y is, or where the mask is false. Either the mask, or both x and y, may be null.
  void (*markGaps)(double* gaps, const double* x, const double* y, const std::uint8_t* mask, Index count);
  // BinnedTotal::cut of each term.
  void (*cutTerms)(Index* lows, Index* highs, Index* lowests, const double* x, Index count);
  // Between `lanes` runs of `count` values, and `count` vectors.
  void (*interleave)(double* vectors, const double* const* runs, Index count);
  void (*deinterleave)(double* const* runs, const double* vectors, Index count);
  Index lanes;
};

inline constexpr Index kMostVectorLanes = 8;

}  // namespace ndfold

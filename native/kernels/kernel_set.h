#pragma once

// What one instruction set offers. Kernels work on tiles and know nothing of N-d shapes or threads.

#include "core/dtype.h"
#include "core/operations.h"
#include "kernels/fold_kernel.h"
#include "kernels/text_kernels.h"

namespace ndfold {

// A matrix whose rows are adjacent elements and start `pitch` elements apart.
struct Tile {
  char* data;
  Index pitch;
  Index rows;
  Index cols;
  DType dtype;
  bool repeats = false;  // Only for elementwise work: see MapInput.

  template <class T>
  [[nodiscard]] NDFOLD_INLINE T* row(Index index) const {
    return reinterpret_cast<T*>(data) + index * pitch;
  }
  [[nodiscard]] NDFOLD_INLINE bool isDense() const { return pitch == cols || rows == 1; }
};

// An input of elementwise work. One that repeats is a single value, written out to fill kRepeatedBytes or
// the count, whichever is less.
struct MapInput {
  const void* data = nullptr;
  bool repeats = false;

  template <class T>
  [[nodiscard]] NDFOLD_INLINE const T* from(Index start) const {
    return static_cast<const T*>(data) + (repeats ? 0 : start);
  }
};

inline constexpr Index kRepeatedBytes = 1024;

// Elementwise work on `count` adjacent elements. `out` may be exactly one of the inputs.
using MapFn = void (*)(void* out, const MapInput* inputs, Index count);

struct MapKernel {
  MapFn run = nullptr;  // Null when the operation is not defined for the dtype.
  int arity = 0;
  DType inputs[3] = {};
  DType result = DType::kBool;
  Index extraCost = 0;  // Of an element, as the bytes that could be streamed meanwhile.
};

// One axis of a copy.
struct CopyDim {
  Index length;
  Index toStride;
  Index fromStride;
};
using CopyFn = void (*)(void* to, const void* from, CopyDim outer, CopyDim inner);

// How a reduction may regroup its terms.
enum class Grouping : std::uint8_t {
  kFree,        // Any split into consecutive parts gives the same result.
  kPairwise,    // Only NumPy's summation tree.
  kSequential,  // No split.
};

inline constexpr Index kPairwiseLeaf = 128;

// The length of the first part when NumPy's tree splits `count` terms.
NDFOLD_INLINE constexpr Index pairwiseSplit(Index count) { return (count >> 1) & ~Index{7}; }

// The most elements, rows × cols, that `columns` takes in a tile of more than kPairwiseLeaf rows.
inline constexpr Index kMaxColumnTile = Index{1} << 16;

// The scratch that `columns` needs: eight accumulators and a level of the tree for each column.
NDFOLD_INLINE constexpr Index columnScratchBytes(Index cols) { return 8 * (20 * cols + 512); }

// A reduction keeps one state for each result and folds tiles into it.
struct ReduceKernel {
  DType input = DType::kBool;
  DType result = DType::kBool;
  Grouping grouping = Grouping::kFree;
  bool positional = false;  // The result is a position, so terms must come in C order.
  Index stateSize = 0;
  std::uint64_t neutral = 0;  // The bits of an input that leaves no trace.

  // `initial` has the result's dtype, or is null for the identity.
  void (*reset)(void* states, Index count, const void* initial) = nullptr;
  // Folds each row into its state. `position` is that of the first column in the whole lane.
  void (*lanes)(void* states, const Tile& tile, Index position) = nullptr;
  // Folds each column into its state. Optional.
  void (*columns)(void* states, const Tile& tile, void* scratch) = nullptr;
  void (*merge)(void* states, const void* later, Index count) = nullptr;
  // Turns states into results, and fails if one has none. Null when states are results already.
  bool (*finish)(void* results, const void* states, Index count, Limits limits) = nullptr;
  // Whether no further term can change the state. Optional.
  bool (*settled)(const void* state) = nullptr;
};

// Continues one running state for each row or column. Fails if a result passes `limits`.
using ScanFn = bool (*)(void* states, const Tile& out, const Tile& in, Limits limits);

struct ScanLoopPair {
  ScanFn lanes = nullptr;
  ScanFn columns = nullptr;
};

struct ScanKernel {
  DType input = DType::kBool;
  DType result = DType::kBool;
  Index stateSize = 0;
  std::uint64_t neutral = 0;
  void (*reset)(void* states, Index count) = nullptr;
  ScanLoopPair loops;
  ScanLoopPair streaming = {};  // With stores that bypass the cache. Optional.
};

// An array seen as outer × axis × inner, by its three strides.
struct Slab {
  char* data;
  Index outer;
  Index axis;
  Index inner;
};

// The part of an insertion, deletion or selection that one kernel call does.
struct SpliceBlock {
  Slab target;
  Slab sources[2];  // The array, and the values to insert.
  Index outerCount;
  Index innerCount;
  Index sourceLength;  // Of the array's axis.
};

// `length` places along the axis that come from one source.
struct Run {
  Index to;
  Index from;
  Index length;
  int source;
};

struct SpliceKernel {
  // The runs are in order and leave no gap in the target.
  void (*copyRuns)(const SpliceBlock& block, const Run* runs, Index count);
  // Fails at an index out of range.
  bool (*gather)(const SpliceBlock& block, const Index* indices, Index count, IndexMode mode);
};

// Keys are float64 with no NaN or -0, int64 or int32.
using NetworkFn = void (*)(void* keys, Index count);
inline constexpr Index kLongestNetwork = 512;

// Puts the keys that are below the pivot first, in any order, and returns how many they are.
using PartitionFn = Index (*)(void* keys, Index count, const void* pivot, bool orEqual);

// What floats held that keys cannot. NaN becomes infinity.
struct Unordered {
  Index nans;
  Index negativeZeros;
};

struct Bracket {
  double low;
  double high;
  Index belowLow = 0;
  Index upToLow = 0;
  Index upToHigh = 0;
};

inline constexpr Index kBlockRows = 6;

struct ProductKernel {
  // Of each row of one tile with that of the other.
  void (*dots)(void* out, const Tile& a, const Tile& b);
  // Adds each row, times its weight.
  void (*addWeighted)(void* out, const void* weights, const Tile& rows);
  // Adds the product of up to kBlockRows rows and a packed matrix of `blockCols` columns to a whole block.
  void (*addBlock)(void* out, Index pitch, const Tile& a, const void* packed);
  Index blockCols;
};

// `work` is the dtype that NumPy would cast the elements to. A kernel may ask for another `input`
// where the answer is the same.
struct KernelSet {
  MapFn (*cast)(DType from, DType to);
  CopyFn (*copy)(DType dtype);
  // Repeats the bytes of `pattern`.
  void (*fill)(void* to, std::uint64_t pattern, Index bytes);
  // Copies past the cache. Meanwhile it fetches as many bytes from a little after `readNext`, unless that is
  // null.
  void (*stream)(char* to, const char* from, Index bytes, const char* readNext);
  MapKernel (*map)(MapOp op, DType work, DType secondWork);
  ReduceKernel (*reduce)(ReduceOp op, DType source, DType work);
  ScanKernel (*scan)(ScanOp op, DType source, DType work);
  SpliceKernel (*splice)(DType dtype);
  NetworkFn (*network)(DType key);
  PartitionFn (*partition)(DType key);
  Unordered (*toFloatKeys)(double* keys, const double* values, Index count, bool negates);
  // From the bits of float32 to int32 keys in the same order with NaN last, or back.
  void (*recodeSingles)(std::int32_t* to, const std::int32_t* from, Index count, bool negates, bool toKeys);
  // Adds to the bracket's counts, lists the values strictly inside it, and returns how many. Needs room for
  // all.
  Index (*sift)(const double* values, Index count, Bracket& bracket, double* inside);
  ProductKernel (*products)(DType work);
  // Lists where the true flags are, counting from `first`, and returns how many. Needs room for `count`.
  Index (*listTrue)(Index* positions, const std::uint8_t* flags, Index first, Index count);
  SplitFn splitText;
  FindTextsFn findTexts;
  ReadShortNumbersFn readShortNumbers;
  ReadLongNumbersFn readLongNumbers;
  const FoldSupport* folds;
};

}  // namespace ndfold

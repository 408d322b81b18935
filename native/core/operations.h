#pragma once

#include <cstdint>

// Each list makes both an enum and the names under which the addon exports its values.

// clang-format off
#define NDFOLD_REDUCE_OPS(X) \
  X(sum) X(prod) X(min) X(max) X(nanmin) X(nanmax) \
  X(argmin) X(argmax) X(nanargmin) X(nanargmax) \
  X(any) X(all) X(countNonzero) X(countNumbers) X(checkedSum) X(exactSum)

#define NDFOLD_SCAN_OPS(X) \
  X(sum) X(prod) X(min) X(max) X(any) X(all) X(checkedSum) X(compensatedSum)

#define NDFOLD_MAP_OPS(X) \
  X(copy) X(select) \
  X(add) X(subtract) X(multiply) X(divide) X(minimum) X(maximum) \
  X(negative) X(abs) X(sqrt) \
  X(equal) X(notEqual) X(less) X(lessEqual) \
  X(logicalAnd) X(logicalOr) X(logicalNot) X(isnan) X(isfinite) \
  X(addConstant) X(subtractConstant) X(subtractFromConstant) X(multiplyByConstant) \
  X(replaceNan) X(squaredDeviation) X(nanSquaredDeviation)
// clang-format on

namespace ndfold {

#define NDFOLD_ENUMERATOR(name) name,
enum class ReduceOp : std::uint8_t { NDFOLD_REDUCE_OPS(NDFOLD_ENUMERATOR) kCount };
enum class ScanOp : std::uint8_t { NDFOLD_SCAN_OPS(NDFOLD_ENUMERATOR) kCount };
enum class MapOp : std::uint8_t { NDFOLD_MAP_OPS(NDFOLD_ENUMERATOR) kCount };
#undef NDFOLD_ENUMERATOR

constexpr bool raisesWrapFlag(MapOp op) { return op >= MapOp::addConstant && op <= MapOp::multiplyByConstant; }

// What `take` does with an index outside [0, length).
enum class IndexMode : std::uint8_t { kRaise, kWrap, kClip, kCount };

}  // namespace ndfold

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
  X(addConstant) X(subtractConstant) X(subtractFromConstant) X(multiplyByConstant) X(castChecked) \
  X(replaceNan) X(squaredDeviation) X(nanSquaredDeviation) \
  X(square) X(reciprocal) X(sign) X(signbit) X(copysign) X(clip) X(fmin) X(fmax) X(isinf) \
  X(floor) X(ceil) X(trunc) X(rint) X(roundToFraction) X(roundToMultiple) X(floorDivide) X(remainder) X(fmod) \
  X(logicalXor) X(bitwiseAnd) X(bitwiseOr) X(bitwiseXor) X(invert) X(leftShift) X(rightShift) \
  X(positive) X(gcd) X(lcm) X(bitwiseCount) X(nextafter) X(arcsinh) X(arccosh) X(arctanh) \
  X(exp) X(exp2) X(expm1) X(log) X(log2) X(log10) X(log1p) X(logaddexp) X(power) X(cbrt) X(hypot) \
  X(sin) X(cos) X(tan) X(arcsin) X(arccos) X(arctan) X(arctan2) X(sinh) X(cosh) X(tanh) X(deg2rad) X(rad2deg)

// clang-format on

namespace ndfold {

#define NDFOLD_ENUMERATOR(name) name,
enum class ReduceOp : std::uint8_t { NDFOLD_REDUCE_OPS(NDFOLD_ENUMERATOR) kCount };
enum class ScanOp : std::uint8_t { NDFOLD_SCAN_OPS(NDFOLD_ENUMERATOR) kCount };
enum class MapOp : std::uint8_t { NDFOLD_MAP_OPS(NDFOLD_ENUMERATOR) kCount };
#undef NDFOLD_ENUMERATOR

constexpr bool raisesWrapFlag(MapOp op) { return op >= MapOp::addConstant && op <= MapOp::castChecked; }

// What `take` does with an index outside [0, length).
enum class IndexMode : std::uint8_t { kRaise, kWrap, kClip, kCount };

}  // namespace ndfold

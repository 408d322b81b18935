#pragma once

#include <limits>
#include <type_traits>

#include "core/base.h"

namespace ndfold {

// The order is that of the `code` column in lib/view/dtypes.ts.
enum class DType : std::uint8_t {
  kBool,
  kInt8,
  kInt16,
  kInt32,
  kInt64,
  kUint8,
  kUint16,
  kUint32,
  kUint64,
  kFloat32,
  kFloat64,
  kFloat16,  // Only cast and moved. Work on it is done in float32.
};
inline constexpr int kDTypeCount = 12;

// A byte that is true when it is not zero. Users own the bytes, so they may hold more than 0 and 1.
enum class Bool : std::uint8_t {};

template <class T>
inline constexpr bool kIsFloat = std::is_floating_point_v<T>;
template <class T>
inline constexpr bool kIsBool = std::is_same_v<T, Bool>;

template <std::size_t Bytes>
using UnsignedOfSize =
    std::conditional_t<Bytes == 1, std::uint8_t,
                       std::conditional_t<Bytes == 2, std::uint16_t,
                                          std::conditional_t<Bytes == 4, std::uint32_t, std::uint64_t>>>;
template <class T>
using BitsOf = UnsignedOfSize<sizeof(T)>;

// Wrapping arithmetic ignores the sign, so one unsigned kernel serves both integers of a width.
template <class T>
using Signless = std::conditional_t<kIsFloat<T>, T, BitsOf<T>>;

template <class T>
inline constexpr T kNan = std::numeric_limits<T>::quiet_NaN();
template <class T>
inline constexpr T kHighest =
    kIsFloat<T> ? std::numeric_limits<T>::infinity() : std::numeric_limits<T>::max();
template <class T>
inline constexpr T kLowest =
    kIsFloat<T> ? static_cast<T>(-std::numeric_limits<T>::infinity()) : std::numeric_limits<T>::min();

template <class T>
inline constexpr DType kDTypeOf = [] {
  constexpr DType kSigned[] = {DType::kInt8, DType::kInt16, DType::kInt32, DType::kInt64};
  constexpr DType kUnsigned[] = {DType::kUint8, DType::kUint16, DType::kUint32, DType::kUint64};
  if (kIsBool<T>) return DType::kBool;
  if (kIsFloat<T>) return sizeof(T) == 4 ? DType::kFloat32 : DType::kFloat64;
  return (std::is_signed_v<T> ? kSigned : kUnsigned)[__builtin_ctz(sizeof(T))];
}();

NDFOLD_INLINE constexpr DType computedAs(DType dtype) {
  return dtype == DType::kFloat16 ? DType::kFloat32 : dtype;
}

// Calls `visit` with a zero of the C++ type that stores `dtype`.
template <class Visit>
NDFOLD_INLINE constexpr auto withType(DType dtype, Visit&& visit) {
  switch (dtype) {
    case DType::kBool: return visit(Bool{});
    case DType::kInt8: return visit(std::int8_t{});
    case DType::kInt16: return visit(std::int16_t{});
    case DType::kInt32: return visit(std::int32_t{});
    case DType::kInt64: return visit(std::int64_t{});
    case DType::kUint8: return visit(std::uint8_t{});
    case DType::kUint16: return visit(std::uint16_t{});
    case DType::kUint32: return visit(std::uint32_t{});
    case DType::kUint64: return visit(std::uint64_t{});
    case DType::kFloat32: return visit(float{});
    case DType::kFloat16: refuse("the operation is not defined for this dtype");
    case DType::kFloat64: break;
  }
  return visit(double{});
}

NDFOLD_INLINE constexpr Index itemSize(DType dtype) {
  // One hex digit for each dtype, the first dtype lowest.
  return (0x284842184211LL >> (4 * static_cast<int>(dtype))) & 0xF;
}

NDFOLD_INLINE constexpr bool isFloat(DType dtype) { return dtype >= DType::kFloat32; }

NDFOLD_INLINE constexpr bool isUnsigned(DType dtype) {
  return dtype >= DType::kUint8 && dtype <= DType::kUint64;
}

NDFOLD_INLINE constexpr bool isInteger(DType dtype) { return dtype != DType::kBool && !isFloat(dtype); }

// Calls `visit` with a zero of the unsigned type as wide as `dtype`, for code that only moves bits.
template <class Visit>
NDFOLD_INLINE constexpr auto withBits(DType dtype, Visit&& visit) {
  switch (itemSize(dtype)) {
    case 1: return visit(std::uint8_t{});
    case 2: return visit(std::uint16_t{});
    case 4: return visit(std::uint32_t{});
    default: return visit(std::uint64_t{});
  }
}

// The whole numbers that a checked result may take.
struct Limits {
  std::int64_t lowest;
  std::uint64_t highest;
};

// What fits both dtypes. Only integer dtypes narrow the range.
Limits commonLimits(DType first, DType second);

}  // namespace ndfold

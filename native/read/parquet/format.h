// What the decoder is told of columns and pages. types/parquet.ts describes the fields.
#pragma once

#include <optional>
#include <string_view>

#include "core/base.h"

// What a column's values become. The TypeScript layer gets the numbers by these names.
#define NDFOLD_READINGS(X) \
  X(Copy)                  \
  X(Bool) X(Day) X(JulianTime) X(DecimalFloat) X(DecimalInteger) X(DecimalText) X(Text) X(Binary) X(Uuid)

namespace ndfold::read::parquet {

#define NDFOLD_ENUMERATOR(name) k##name,
enum class Reading : std::uint8_t { NDFOLD_READINGS(NDFOLD_ENUMERATOR) };
#undef NDFOLD_ENUMERATOR

// These two have the format's own numbers.
enum class Codec : std::uint8_t { kNone = 0, kSnappy = 1, kHadoopLz4 = 5, kZstd = 6, kLz4 = 7 };

enum class Encoding : std::uint8_t {
  kPlain = 0,
  kPlainDictionary = 2,
  kRuns = 3,
  kBitPacked = 4,
  kDeltas = 5,
  kDeltaLengths = 6,
  kDeltaTexts = 7,
  kDictionary = 8,
  kSplitBytes = 9,
  kAlp = 10,
};

struct Column {
  Reading reading = Reading::kCopy;
  Index width = 0;
  Index depth = 0;
  Index scale = 0;
  bool isBigEndian = false;
  bool isUnsigned = false;
  std::uint64_t filler = 0;
  Index mostBytes = 0;

  [[nodiscard]] bool givesTexts() const { return reading >= Reading::kDecimalText; }
  [[nodiscard]] Index resultWidth() const { return reading <= Reading::kBool ? width : givesTexts() ? 4 : 8; }
};

struct Page {
  Index slot = 0;
  bool startsChunk = false;
  bool isDictionary = false;
  Codec codec = Codec::kNone;
  Encoding encoding = Encoding::kPlain;
  Encoding levelEncoding = Encoding::kRuns;
  Index count = 0;
  Index taken = 0;
  Index size = 0;
  // These three are padded, as a text is.
  std::string_view bytes;
  std::optional<std::string_view> levels;
  std::optional<std::string_view> checked;
  Index crc = 0;
  // Where its first row goes. A column may do without `gaps`.
  char* target = nullptr;
  std::uint8_t* gaps = nullptr;
};

// Bits of what a column's values have shown.
inline constexpr int kHasGaps = 1;
inline constexpr int kIsRounded = 2;
inline constexpr int kIsTooLarge = 4;

struct Damage {
  const char* reason;
};

NDFOLD_INLINE void expect(bool holds, const char* reason = "a page has fewer values than it says") {
  if (!holds) throw Damage{reason};
}

}  // namespace ndfold::read::parquet

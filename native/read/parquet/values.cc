#include "read/parquet/values.h"

#include <bit>

#include "core/decimal.h"

namespace ndfold::read::parquet {
namespace {

// Three times what the widest of any known writer has.
constexpr Index kLongestDecimal = 96;

// Whether 128 bits hold it.
NDFOLD_INLINE bool readUnscaled(std::string_view bytes, bool isBigEndian, Wide& value) {
  const Index size = std::ssize(bytes);
  if (!isBigEndian) {
    value = size == 4 ? sixteen::load<std::int32_t>(bytes.data()) : sixteen::load<Index>(bytes.data());
    return true;
  }
  expect(size > 0 && size <= kLongestDecimal, "a decimal has no digits, or too many");
  if (size > 16) return false;
  const auto half = [&](Index at) -> unsigned __int128 {
    return __builtin_bswap64(sixteen::load<std::uint64_t>(bytes.data() + at));
  };
  value = static_cast<Wide>(half(0) << 64 | half(8)) >> (128 - 8 * size);
  return true;
}

// With at least one digit before the point. It keeps no zeros after the point, as a float's text has none.
Number digitsOf(std::string_view bytes, const Column& column, std::string& digits) {
  const Index size = std::ssize(bytes);
  const auto byteAt = [&](Index i) {
    return static_cast<unsigned char>(bytes[column.isBigEndian ? i : size - 1 - i]);
  };
  Number number;
  number.isNegative = byteAt(0) >= 0x80;
  // In parts of nine digits, the lowest first. A negative number is its complement, and one more.
  constexpr std::uint64_t kPart = 1000000000;
  std::uint32_t parts[kLongestDecimal / 3] = {};
  Index count = 0;
  for (Index i = 0; i < size; ++i) {
    std::uint64_t carry = number.isNegative ? 255 - byteAt(i) + (i + 1 == size ? 1 : 0) : byteAt(i);
    for (Index part = 0; part < count || carry > 0; carry /= kPart, count = greater(count, ++part)) {
      carry += std::uint64_t{parts[part]} << 8;
      parts[part] = carry % kPart;
    }
  }
  digits.assign(9 * count + column.scale + 1, '0');
  for (Index i = 0; i < 9 * count; parts[i++ / 9] /= 10)
    digits[digits.size() - 1 - i] = static_cast<char>('0' + parts[i / 9] % 10);
  const std::string_view all = digits;
  number.whole = all.substr(0, 9 * count + 1);
  number.whole.remove_prefix(lesser(number.whole.size() - 1, number.whole.find_first_not_of('0')));
  number.fraction = all.substr(9 * count + 1);
  number.fraction = number.fraction.substr(0, number.fraction.find_last_not_of('0') + 1);
  return number;
}

// NaN if it takes more work.
NDFOLD_INLINE double nearestTo(Wide unscaled, Index scale) {
  static constexpr double kExact[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                      1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  if (unscaled >> 53 == unscaled >> 127 && scale < std::ssize(kExact))
    return static_cast<double>(static_cast<Index>(unscaled)) / kExact[scale];
  // A longer number lies between two of 19 digits, which mostly round alike.
  auto size = static_cast<unsigned __int128>(unscaled);
  if (unscaled < 0) size = -size;
  const auto excess = static_cast<Index>(std::bit_width(static_cast<std::uint64_t>(size >> 64)));
  const Index cut = excess == 0 ? 0 : 1 + (excess + 1) * 302 / 1000;
  if (cut > 0) size /= static_cast<unsigned __int128>(kExact[cut]);
  const auto leading = static_cast<std::uint64_t>(size);
  const double nearest = nearestDouble(leading, cut - scale, powersOfTen());
  if (cut > 0 && nearestDouble(leading + 1, cut - scale, powersOfTen()) != nearest) return kNan<double>;
  return unscaled < 0 ? -nearest : nearest;
}

}  // namespace

// Nanoseconds within the day, and then the day of the Julian period.
Index Values::julianTime(const char* bytes) {
  constexpr Index kDayOfEpoch = 2440588;
  const auto within = sixteen::load<Index>(bytes);
  const Index day = sixteen::load<std::int32_t>(bytes + 8);
  const Index tick = column_.scale;
  Wide ticks = Wide{day - kDayOfEpoch} * (kDay / tick) + floorDiv(within, tick);
  // Spark counts in 64 bits of microseconds, which wrap around in the last years that it can hold.
  if (tick == 1000 && ticks <= kNotATime && within <= 0) ticks += Wide{1} << 64;
  if (within % tick != 0) findings |= kIsRounded;
  if (ticks <= kNotATime || ticks > kHighest<Index>) findings |= kIsTooLarge;
  return static_cast<Index>(ticks);
}

std::uint64_t Values::decimal(std::string_view bytes) {
  Wide whole = 0;
  const bool isHeld = readUnscaled(bytes, column_.isBigEndian, whole);
  if (column_.reading == Reading::kDecimalFloat) {
    double value = isHeld ? nearestTo(whole, column_.scale) : kNan<double>;
    if (__builtin_isnan(value)) value = digitsOf(bytes, column_, digits_).toDouble();
    if (column_.scale == 0 && __builtin_fabs(value) >= 0x1p53 &&
        (!isHeld || __builtin_fabs(value) >= 0x1p127 || static_cast<Wide>(value) != whole))
      findings |= kIsRounded;
    return bitCast<std::uint64_t>(value);
  }
  if ((!isHeld || column_.scale > 0) && !digitsOf(bytes, column_, digits_).floor(whole))
    findings |= kIsRounded;
  if (column_.isUnsigned ? whole >> 64 != 0 : whole != static_cast<Index>(whole)) findings |= kIsTooLarge;
  return static_cast<std::uint64_t>(whole);
}

void Values::spell(std::string_view bytes) {
  if (column_.reading == Reading::kDecimalText) {
    expect(!bytes.empty() && std::ssize(bytes) <= kLongestDecimal, "a decimal has no digits, or too many");
    const Number number = digitsOf(bytes, column_, digits_);
    spelled_.append(number.isNegative ? "-" : "").append(number.whole);
    spelled_.append(number.fraction.empty() ? "" : ".").append(number.fraction);
  } else if (column_.reading == Reading::kUuid) {
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      if (i % 2 == 0 && i >= 4 && i <= 10) spelled_.push_back('-');
      for (const int shift : {4, 0}) spelled_.push_back("0123456789abcdef"[(bytes[i] >> shift) & 15]);
    }
  } else {
    // A byte that is no part of a letter becomes a lone surrogate, as in Python, so that no two values merge.
    for (int size = 0; !bytes.empty(); bytes.remove_prefix(greater(1, size))) {
      size = firstLetter(bytes).size;
      if (size > 0) spelled_.append(bytes.substr(0, size));
      else appendLetter(spelled_, 0xDC00 + static_cast<unsigned char>(bytes[0]));
    }
  }
}

void Values::convert(const char* bytes, std::span<const Cell> cells, char* to) {
  if (!column_.givesTexts()) {
    for (std::size_t i = 0; i < cells.size(); ++i)
      reinterpret_cast<std::uint64_t*>(to)[i] = decimal(bytesOf(cells[i], bytes));
    return;
  }
  const Reading reading = column_.reading;
  Block block{bytes, cells, 0, 0};
  Cell spellings[kBlockRows];
  if (reading != Reading::kText && (reading != Reading::kBinary || mayHaveBadBytes(block))) {
    spelled_.clear();
    for (std::size_t i = 0; i < cells.size(); ++i) {
      spellings[i].start = spelled_.size();
      spell(bytesOf(cells[i], bytes));
      if (spelled_.size() >> 31 != 0) throw std::bad_alloc();
      spellings[i].end = spelled_.size();
    }
    block = {spelled_.append(kTextPadding, '\0').data(), {spellings, cells.size()}, 0, 0};
  }
  const bool isValid = texts_->number(lane_, block, reinterpret_cast<std::int32_t*>(to)) < 0;
  expect(isValid || reading != Reading::kText, "a text is not UTF-8");
}

void Values::convert(const char* bytes, Index count, char* to) {
  const Index width = column_.width;
  auto* wide = reinterpret_cast<Index*>(to);
  if (column_.reading <= Reading::kBool) {
    __builtin_memcpy(to, bytes, count * width);
  } else if (column_.reading == Reading::kDay) {
    for (Index i = 0; i < count; ++i) wide[i] = sixteen::load<std::int32_t>(bytes + 4 * i);
  } else if (column_.reading == Reading::kJulianTime) {
    for (Index i = 0; i < count; ++i) wide[i] = julianTime(bytes + 12 * i);
  } else {
    Cell cells[kBlockRows];
    for (Index i = 0; i < lesser(count, kBlockRows); ++i)
      cells[i] = {static_cast<std::uint32_t>(i * width), static_cast<std::uint32_t>((i + 1) * width)};
    for (Index first = 0; first < count; first += kBlockRows)
      convert(bytes + first * width, std::span(cells, lesser(kBlockRows, count - first)),
              to + first * column_.resultWidth());
  }
}

}  // namespace ndfold::read::parquet

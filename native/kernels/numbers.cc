#include "core/decimal.h"
#include "kernels/selectors.h"
#include "simd/digits.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {
namespace {

template <bool IsFloat, bool IsGrouped>
NDFOLD_INLINE bool readOne(const char* text, Cell cell, const NumberStyle& style, std::uint64_t& value) {
  const std::uint64_t minus = text[cell.start] == '-' ? 1 : 0;
  const char* first = text + cell.start + minus;
  ShortNumber number{};
  const sixteen::Bytes marks = sixteen::repeated(style.mark);
  const sixteen::Bytes groups = sixteen::repeated(style.group);
  if (IsFloat && style.mark != '\0'
          ? !readShort<true, IsGrouped>(first, text + cell.end, marks, groups, number)
          : !readShort<false, IsGrouped>(first, text + cell.end, marks, groups, number))
    return false;
  const bool hasLeadingZero = (*first == '0') & (static_cast<unsigned char>(first[1] - '0') < 10);
  if (style.keepsZeros & hasLeadingZero) return false;
  if constexpr (IsFloat) {
    value = bitCast<std::uint64_t>(static_cast<double>(number.digits) /
                                   kPowersOfTen[number.places + style.places]) |
            minus << 63;
    return true;
  }
  const Index whole = minus != 0 ? -number.digits : number.digits;
  value = whole;
  return (whole >= style.lowest) & (whole <= style.highest) & (number.digits >= static_cast<Index>(minus));
}

#if defined(__AVX2__)

// The compilers' own names for these instructions spare the build their slow header.
using Bytes = simd::Vec<char, 32>;
using Shorts = simd::Vec<short, 16>;
using Ints = simd::Vec<int, 8>;
using Longs = simd::Vec<long long, 4>;
using Doubles = simd::Vec<double, 4>;

NDFOLD_INLINE Bytes shuffled(Bytes bytes, Bytes places) { return __builtin_ia32_pshufb256(bytes, places); }
NDFOLD_INLINE Longs sumsOfEights(Bytes bytes) {
  return bitCast<Longs>(__builtin_ia32_psadbw256(bytes, Bytes{}));
}
NDFOLD_INLINE Longs timesLowHalves(Longs a, Longs b) {
  return bitCast<Longs>(__builtin_ia32_pmuludq256(bitCast<Ints>(a), bitCast<Ints>(b)));
}

// From digits to numbers of four digits, and from two vectors of those to numbers of eight.
NDFOLD_INLINE Ints foursOf(Bytes digits) {
  const Shorts twos = __builtin_ia32_pmaddubsw256(digits, bitCast<Bytes>(Shorts{} + short{256 + 10}));
  return __builtin_ia32_pmaddwd256(twos, bitCast<Shorts>(Ints{} + (0x10000 + 100)));
}
NDFOLD_INLINE Longs eightsOf(Ints a, Ints b) {
  return bitCast<Longs>(__builtin_ia32_pmaddwd256(__builtin_ia32_packusdw256(a, b),
                                                  bitCast<Shorts>(Ints{} + (0x10000 + 10000))));
}

// Of numbers below 2^52.
NDFOLD_INLINE Doubles toDoubles(Longs whole) { return bitCast<Doubles>(whole | 0x4330000000000000) - 0x1p52; }

// Each half of `even` and of `odd` is one cell. Gives a word for each cell, from the two that it has.
template <class Join>
NDFOLD_INLINE Longs forEachCell(Longs even, Longs odd, const Join& join) {
  return join(Longs{even[0], odd[0], even[2], odd[2]}, Longs{even[1], odd[1], even[3], odd[3]});
}

// Four cells at once: the first and third in one vector, and the others in another. Returns a bit for each
// that it declines.
template <bool IsFloat, bool IsGrouped>
NDFOLD_INLINE unsigned readFour(const char* text, const Cell* cells, const NumberStyle& style,
                                std::uint64_t* values) {
  constexpr Bytes kPlaces{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
                          0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  const auto spread = [](Longs words, int pair) {
    return shuffled(bitCast<Bytes>(words), pair == 0 ? Bytes{} : Bytes{} + '\x08');
  };
  const auto oneLater = [&](Bytes bytes) { return shuffled(bytes, kPlaces - 1); };
  const auto bounds = simd::load<simd::Vec<unsigned long long, 4>>(cells);
  const auto sizes = bitCast<Longs>((bounds >> 32) - (bounds & 0xFFFFFFFF));
  const Bytes marks = Bytes{} + style.mark - '0';
  const Bytes groups = Bytes{} + style.group - '0';
  const Bytes hasMark = bitCast<Bytes>(Longs{} + (style.mark != '\0' ? -1 : 0));
  const Bytes keepsZeros = bitCast<Bytes>(Longs{} + (style.keepsZeros ? -1 : 0));

  Bytes digits[2];
  Bytes faults[2];
  Longs found[2];
  Bytes numeral[2];
  Bytes lead[2];
  for (int pair = 0; pair < 2; ++pair) {
    using Half = simd::Vec<long long, 2>;
    const auto low = simd::load<Half>(text + cells[pair].end - 16);
    const auto high = simd::load<Half>(text + cells[pair + 2].end - 16);
#if defined(__clang__) || __GNUC__ >= 12
    const auto bytes = bitCast<Bytes>(__builtin_shufflevector(low, high, 0, 1, 2, 3));
#else
    const auto bytes = bitCast<Bytes>(Longs{low[0], low[1], high[0], high[1]});
#endif
    const Bytes start = spread(16 - sizes, pair);
    const auto first = bitCast<Bytes>(start == kPlaces);
    const Bytes minus = first & bitCast<Bytes>(bytes == '-');
    digits[pair] = bitCast<Bytes>(bitCast<simd::Vec<unsigned char, 32>>(bytes) - '0') &
                   ~(bitCast<Bytes>(start > kPlaces) | minus);
    numeral[pair] = ~(bitCast<Bytes>(start > kPlaces) | minus);
    lead[pair] = (first ^ minus) | oneLater(minus);
    const Bytes mark = IsFloat ? bitCast<Bytes>(digits[pair] == marks) & hasMark : Bytes{};
    const Bytes leadingZero = lead[pair] & bitCast<Bytes>(bytes == '0') & keepsZeros;
    faults[pair] = oneLater(leadingZero) & ~mark;
    found[pair] = sumsOfEights((mark & (kPlaces + 1)) | (minus & -128));
  }
  const Longs both = forEachCell(found[0], found[1], [](Longs a, Longs b) { return a + b; });
  const Longs afterMark = both & 127;
  const Longs isNegative = both > 127;

  Ints fours[2];
  for (int pair = 0; pair < 2; ++pair) {
    // A second mark stays, and fails as a digit.
    Bytes sources = IsFloat ? kPlaces + bitCast<Bytes>(spread(afterMark, pair) > kPlaces) : kPlaces;
    if constexpr (IsGrouped) {
      constexpr Bytes kThirds{0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5,
                              0, 0, 0, 1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5};
      // Counted from the units, which are just before the mark, or where it was once it has gone.
      const Bytes moved = spread((afterMark - 1) & 15, pair) - kPlaces;
      const Bytes before = moved + spread(afterMark > 0, pair);
      const Bytes wanted = bitCast<Bytes>((before & '\x83') == 3) & numeral[pair];
      const Bytes isGroup = bitCast<Bytes>(digits[pair] == groups);
      const Longs sums = sumsOfEights(isGroup);
      const auto hasGroups = bitCast<Bytes>(sums + Longs{sums[1], sums[0], sums[3], sums[2]} > 0);
      faults[pair] |=
          hasGroups & ((isGroup ^ wanted) | (lead[pair] & (isGroup | bitCast<Bytes>(digits[pair] == 0))));
      sources -= shuffled(kThirds, moved) & hasGroups;
    }
    if constexpr (IsFloat || IsGrouped) digits[pair] = shuffled(digits[pair], sources);
    faults[pair] |= bitCast<Bytes>(bitCast<simd::Vec<unsigned char, 32>>(digits[pair]) > 9);
    fours[pair] = foursOf(digits[pair]);
  }
  const Longs eights = eightsOf(fours[0], fours[1]);
  const Longs size = timesLowHalves(eights, Longs{} + 100000000) +
                     bitCast<Longs>(bitCast<simd::Vec<unsigned long long, 4>>(eights) >> 32);
  const Longs count = sizes + isNegative + (afterMark > 0);
  Longs isGood = (forEachCell(bitCast<Longs>(faults[0]), bitCast<Longs>(faults[1]),
                              [](Longs a, Longs b) { return a | b; }) == 0) &
                 (count > 0) & (count < 16) & (sizes < 17);
  if constexpr (IsFloat) {
    const Longs places = (16 - afterMark) & 15;
    const Ints small = __builtin_ia32_permvarsi256(Ints{1, 10, 100, 1000, 10000, 100000, 1000000, 10000000},
                                                   bitCast<Ints>(places));
    const Longs power = timesLowHalves(bitCast<Longs>(small), ((places > 7) & 99999999) + 1);
    simd::store(values, bitCast<Longs>(toDoubles(size) / (toDoubles(power) * kPowersOfTen[style.places])) |
                            (isNegative & kLowest<long long>));
  } else {
    const Longs whole = (size ^ isNegative) - isNegative;
    isGood &= ~((whole < style.lowest) | (whole > style.highest) | (isNegative & (size == 0)));
    simd::store(values, whole);
  }
  return __builtin_ia32_movmskpd256(bitCast<Doubles>(isGood)) ^ 15;
}

using Words = simd::Vec<unsigned long long, 4>;

NDFOLD_INLINE Words sizesOf(const Cell* cells) {
  const auto bounds = simd::load<Words>(cells);
  return (bounds >> 32) - (bounds & 0xFFFFFFFF);
}

// Whether each has at most eight bytes. The count is a multiple of four.
NDFOLD_INLINE bool areTiny(const Cell* cells, Index count) {
  Longs isLonger{};
  for (Index i = 0; i < count; i += 4) isLonger |= bitCast<Longs>(sizesOf(cells + i)) > 8;
  return __builtin_ia32_movmskpd256(bitCast<Doubles>(isLonger)) == 0;
}

// The same for such cells, which fit one vector.
template <bool IsFloat>
NDFOLD_INLINE unsigned readFourTiny(const char* text, const Cell* cells, const NumberStyle& style,
                                    std::uint64_t* values) {
  // Unlike the operator, it gives 0 for a count of 64.
  const auto shiftedUp = [](Words words, Words bits) {
    return bitCast<Words>(__builtin_ia32_psllv4di(bitCast<Longs>(words), bitCast<Longs>(bits)));
  };
  const auto wordAt = [=](int i) { return simd::load<unsigned long long>(text + cells[i].start); };
  const Words given{wordAt(0), wordAt(1), wordAt(2), wordAt(3)};
  const auto isNegative = bitCast<Words>((given & 0xFF) == '-');
  const Words sizes = sizesOf(cells) + isNegative;
  const Words letters = given >> (isNegative & 8);
  Words digits =
      shiftedUp(bitCast<Words>(bitCast<simd::Vec<unsigned char, 32>>(letters) - '0'), 64 - 8 * sizes);
  // The bytes up to the mark move up by one. A second mark stays, and fails as a digit.
  Words moved{};
  if constexpr (IsFloat) {
    const auto marks = bitCast<Words>(bitCast<Bytes>(digits) == static_cast<char>(style.mark - '0')) &
                       (style.mark != '\0' ? ~0ULL : 0);
    moved = (((marks - 1) & ~marks) << 8 | 0xFF) & bitCast<Words>(marks != 0);
    digits ^= (digits ^ digits << 8) & moved;
  }
  const Longs hasMark = bitCast<Longs>(moved != 0);
  const Longs hasLeadingZero = ((letters & 0xF0FF) == 0x3030) & (bitCast<Longs>(sizes) > 1);
  Longs isGood = (bitCast<Longs>(bitCast<simd::Vec<unsigned char, 32>>(digits) > 9) == 0) &
                 (bitCast<Longs>(sizes) + hasMark > 0) & ~(hasLeadingZero & (style.keepsZeros ? -1LL : 0));
  const auto fours = bitCast<Longs>(foursOf(bitCast<Bytes>(digits)));
  const Longs size = timesLowHalves(fours, Longs{} + 10000) + bitCast<Longs>(bitCast<Words>(fours) >> 32);
  const auto sign = bitCast<Longs>(isNegative);
  if constexpr (IsFloat) {
    const Longs places = sumsOfEights(bitCast<Bytes>(bitCast<Longs>(~moved) & hasMark) & 1);
    const auto power = bitCast<Longs>(__builtin_ia32_permvarsi256(
                           Ints{1, 10, 100, 1000, 10000, 100000, 1000000, 10000000}, bitCast<Ints>(places))) &
                       0xFFFFFFFF;
    simd::store(values, bitCast<Longs>(toDoubles(size) / (toDoubles(power) * kPowersOfTen[style.places])) |
                            (sign & kLowest<long long>));
  } else {
    const Longs whole = (size ^ sign) - sign;
    isGood &= ~((whole < style.lowest) | (whole > style.highest) | (sign & (size == 0)));
    simd::store(values, whole);
  }
  return __builtin_ia32_movmskpd256(bitCast<Doubles>(isGood)) ^ 15;
}

#endif

template <bool IsFloat, bool IsGrouped>
void readShortOnes(const char* text, const Cell* cells, Index count, const NumberStyle style,
                   std::uint64_t* values, std::uint64_t* left) {
  for (Index first = 0; first < count; first += 64) {
    const Index end = lesser(count, first + 64);
    std::uint64_t declined = 0;
    Index at = first;
#if defined(__AVX2__)
    if (!IsGrouped && cells[at].end - cells[at].start <= 8 && areTiny(cells + at, (end - at) / 4 * 4)) {
      for (; at + 4 <= end; at += 4)
        declined |= std::uint64_t{readFourTiny<IsFloat>(text, cells + at, style, values + at)}
                    << (at - first);
    }
    for (; at + 4 <= end; at += 4)
      declined |= std::uint64_t{readFour<IsFloat, IsGrouped>(text, cells + at, style, values + at)}
                  << (at - first);
#endif
    for (; at < end; ++at)
      declined |= std::uint64_t{!readOne<IsFloat, IsGrouped>(text, cells[at], style, values[at])}
                  << (at - first);
    left[first / 64] = declined;
  }
}

// A number's digits without its mark, in groups of eight.
struct Groups {
  std::uint32_t eights[4];
};

// Gives how many digits follow the mark, or -1 if the text is no such number, and -2 if it has no mark.
NDFOLD_INLINE Index readGroups(const char* first, const char* end, char mark, Groups& groups) {
  const Index size = end - first;
  if (size < 1 || size > 32) return -1;
#if defined(__AVX2__)
  using Letters = simd::Vec<unsigned char, 32>;
  static constexpr std::uint64_t kEdge[9] = {~0ULL, ~0ULL, ~0ULL, ~0ULL};
  const auto firstOf = [](Index count) {
    return simd::load<Letters>(reinterpret_cast<const char*>(kEdge) + 32 - count);
  };
  const auto bitsOf = [](auto flags) {
    return static_cast<std::uint32_t>(__builtin_ia32_pmovmskb256(bitCast<Bytes>(flags)));
  };
  const auto here = simd::load<Letters>(end - 32);
  const std::uint64_t found = bitsOf(bitCast<Bytes>(here) == mark);
#else
  const sixteen::Bytes marks = sixteen::repeated(mark);
  const std::uint64_t found = sixteen::bitsOf(sixteen::load(end - 32) == marks) |
                              sixteen::bitsOf(sixteen::load(end - 16) == marks) << 16;
#endif
  const std::uint64_t inside = mark == '\0' ? 0 : found >> (32 - size) << (32 - size);
  // The bytes up to the mark come from one place earlier.
  const Index moved = 63 - __builtin_clzll(inside << 1 | 1);
  const Index outside = 32 - size + (moved > 0 ? 1 : 0);
#if defined(__AVX2__)
  const Letters digits =
      ((here ^ ((here ^ simd::load<Letters>(end - 33)) & firstOf(moved))) - '0') & ~firstOf(outside);
  const bool areDigits = bitsOf(digits > 9) == 0;
  const Ints fours = foursOf(bitCast<Bytes>(digits));
  const Longs eights = eightsOf(fours, fours);
  simd::store(&groups, simd::Vec<long long, 2>{eights[0], eights[2]});
#else
  bool areDigits = true;
  for (Index half = 0; half < 2; ++half) {
    const sixteen::Bytes here = sixteen::load(end - 32 + 16 * half);
    const sixteen::Bytes joined =
        here ^ ((here ^ sixteen::load(end - 33 + 16 * half)) & sixteen::first(moved - 16 * half));
    const sixteen::Bytes digits = (joined - '0') & ~sixteen::first(outside - 16 * half);
    areDigits &= sixteen::bitsOf(digits > 9) == 0;
    simd::store(groups.eights + 2 * half, sixteen::eightsOf(digits));
  }
#endif
  return (areDigits & (outside < 32)) ? (moved > 0 ? 32 - moved : -2) : -1;
}

// Takes an exponent off the text's end. False if that is no number.
NDFOLD_INLINE bool readExponent(const char* first, const char*& end, Index& exponent) {
  const auto reach = lesser<Index>(end - first, 6);
  const unsigned letters = sixteen::bitsOf((sixteen::load(end - 16) | 32) == 'e') >> (16 - reach);
  if (letters == 0) return true;
  const char* letter = end - reach + __builtin_ctz(letters);
  ShortNumber size{};
  const bool isNumber =
      readShort<false, false>(letter + 1 + (((letter[1] == '-') | (letter[1] == '+')) ? 1 : 0), end,
                              sixteen::Bytes{}, sixteen::Bytes{}, size);
  exponent = letter[1] == '-' ? -size.digits : size.digits;
  end = letter;
  return isNumber;
}

// For high × 10^16 + low. Its first 19 digits decide, if one more in their last place gives the same.
double nearestToMany(std::uint64_t high, std::uint64_t low, Index power, const Power* powers) {
  Index dropped = 0;
  for (Index place = 3; place < 16; ++place)
    dropped += static_cast<double>(static_cast<Index>(high)) >= kPowersOfTen[place] ? 1 : 0;
  const auto tenTo = [](Index exponent) {
    return static_cast<std::uint64_t>(static_cast<Index>(kPowersOfTen[exponent]));
  };
  const std::uint64_t digits = high * tenTo(16 - dropped) + low / tenTo(dropped);
  const double value = nearestDouble(digits, power + dropped, powers);
  return value == nearestDouble(digits + 1, power + dropped, powers) ? value : kNan<double>;
}

// One cell is a long chain of steps, so there are two passes, in which the cells overlap.
template <bool IsFloat>
bool readLongOnes(const char* text, const Cell* cells, Index count, const NumberStyle style,
                  std::uint64_t* values, std::uint64_t* left) {
  struct Pending {
    Groups groups;
    std::int32_t power;
    std::uint16_t at;
    bool isNegative;
    bool isWhole;
    bool isNumber;
  } pending[kMostCells];
  Index found = 0;
  for (Index first = 0; first < count; first += 64) {
    for (std::uint64_t bits = left[first / 64]; bits != 0; bits &= bits - 1) {
      const Index at = first + __builtin_ctzll(bits);
      const bool isNegative = text[cells[at].start] == '-';
      const char* start = text + cells[at].start + (isNegative ? 1 : 0);
      const char* end = text + cells[at].end;
      Index exponent = 0;
      // No gap or word is this long, and the few numbers that are not go the slow way.
      if (end - start < 5 || (IsFloat && !readExponent(start, end, exponent))) continue;
      Pending& next = pending[found++];
      const Index places = readGroups(start, end, IsFloat ? style.mark : '\0', next.groups);
      next.power = static_cast<std::int32_t>(exponent - greater<Index>(0, places) - style.places);
      next.at = static_cast<std::uint16_t>(at);
      next.isNegative = isNegative;
      next.isWhole = (places == -2) & (end == text + cells[at].end);
      const bool hasLeadingZero =
          (*start == '0') & (!IsFloat | (static_cast<unsigned char>(start[1] - '0') < 10));
      next.isNumber = (places != -1) & !(style.keepsZeros & hasLeadingZero);
    }
  }
  const Power* powers = IsFloat && found > 0 ? powersOfTen() : nullptr;
  bool hasInexact = false;
  Index word = 0;
  std::uint64_t taken = 0;
  for (Index i = 0; i < found; ++i) {
    const auto& [groups, power, at, isNegative, isWhole, isNumber] = pending[i];
    const std::uint64_t high = groups.eights[0] * std::uint64_t{100000000} + groups.eights[1];
    const std::uint64_t low = groups.eights[2] * std::uint64_t{100000000} + groups.eights[3];
    const std::uint64_t digits = high * 10000000000000000 + low;
    if (!isNumber || (high >= 1000 && (!IsFloat || (style.keepsZeros & isWhole)))) continue;
    if constexpr (IsFloat) {
      const double size =
          high < 1000 ? nearestDouble(digits, power, powers) : nearestToMany(high, low, power, powers);
      if (__builtin_isnan(size) || (style.keepsZeros & isWhole & (digits >> 53 != 0))) continue;
      values[at] = bitCast<std::uint64_t>(size) | std::uint64_t{isNegative} << 63;
    } else {
      const auto whole = static_cast<Index>(isNegative ? -digits : digits);
      if (digits >> 63 != 0 || whole < style.lowest || whole > style.highest) continue;
      hasInexact |= digits != 0 && __builtin_clzll(digits) + __builtin_ctzll(digits) < 11;
      values[at] = whole;
    }
    if (at / 64 != word) [[unlikely]] {
      left[word] &= ~taken;
      word = at / 64;
      taken = 0;
    }
    taken |= std::uint64_t{1} << (at % 64);
  }
  left[word] &= ~taken;
  return hasInexact;
}

}  // namespace

void readShortNumbers(const char* text, const Cell* cells, Index count, const NumberStyle& style,
                      std::uint64_t* values, std::uint64_t* left) {
  const auto plain = style.isFloat ? readShortOnes<true, false> : readShortOnes<false, false>;
  const auto grouped = style.isFloat ? readShortOnes<true, true> : readShortOnes<false, true>;
  (style.group == '\0' ? plain : grouped)(text, cells, count, style, values, left);
}

bool readLongNumbers(const char* text, const Cell* cells, Index count, const NumberStyle& style,
                     std::uint64_t* values, std::uint64_t* left) {
  return (style.isFloat ? readLongOnes<true> : readLongOnes<false>)(text, cells, count, style, values, left);
}

}  // namespace ndfold::NDFOLD_ISA

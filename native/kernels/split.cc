#include "kernels/selectors.h"
#include "simd/sixteen.h"
#include "simd/vec.h"

namespace ndfold::NDFOLD_ISA {
namespace {

using Mask = std::uint64_t;

// A bit for each of 64 bytes that is `letter`.
NDFOLD_INLINE Mask find(const char* at, char letter) {
  Mask found = 0;
#if defined(__AVX2__)
  using Chars = simd::Vec<char, 32>;
  for (int i = 0; i < 64; i += 32) {
    const auto same = bitCast<Chars>(simd::load<Chars>(at + i) == letter);
    found |= Mask{static_cast<unsigned>(__builtin_ia32_pmovmskb256(same))} << i;
  }
#else
  for (int i = 0; i < 64; i += 16)
    found |= Mask{sixteen::bitsOf(sixteen::load(at + i) == sixteen::repeated(letter))} << i;
#endif
  return found;
}

template <class... Letters>
NDFOLD_INLINE bool hasAny(const char* at, Letters... letters) {
  using Chars = simd::Vec<char, lesser(simd::kBytes, 32)>;
  Chars found{};
  for (std::size_t i = 0; i < 64; i += sizeof found)
    found |= (bitCast<Chars>(simd::load<Chars>(at + i) == letters) | ...);
#if defined(__AVX2__)
  return __builtin_ia32_pmovmskb256(found) != 0;
#else
  return sixteen::bitsOf(found) != 0;
#endif
}

NDFOLD_INLINE Mask find(const char* at, Pattern pattern) {
  Mask found = find(at, pattern.bytes[0]);
  for (int i = 1; i < pattern.size; ++i) found &= find(at + i, pattern.bytes[i]);
  return found;
}

// Each bit becomes the parity of those up to it.
NDFOLD_INLINE Mask runningParity(Mask bits) {
  for (int shift = 1; shift < 64; shift *= 2) bits ^= bits << shift;
  return bits;
}

NDFOLD_INLINE Mask belowLowest(Mask bits) { return (bits - 1) & ~bits; }

template <int Count>
NDFOLD_INLINE void listBits(std::uint32_t* to, Mask& bits, Index at) {
  for (int i = 0; i < Count; ++i, bits &= bits - 1) {
#if defined(__BMI__)
    to[i] = static_cast<std::uint32_t>(at + __builtin_ia32_tzcnt_u64(bits));
#else
    to[i] = static_cast<std::uint32_t>(at + __builtin_ctzll(bits | Mask{1} << 63));
#endif
    // Or the compiler would gather them in a vector, which is slower.
    asm("" ::: "memory");
  }
}

// Both lists are written further than is needed, since a loop of the exact length would be mispredicted.
NDFOLD_INLINE void record(Split& split, Mask cellEnds, Mask lineEnds) {
  std::uint32_t* lines = split.lineEnds + split.lines;
  split.lines += __builtin_popcountll(lineEnds);
  do {
    for (int i = 0; i < 2; ++i, lineEnds &= lineEnds - 1)
      *lines++ = split.cells + __builtin_popcountll(cellEnds & (lineEnds ^ (lineEnds - 1)));
  } while (lineEnds != 0);
  std::uint32_t* cells = split.cellEnds + split.cells;
  split.cells += __builtin_popcountll(cellEnds);
  listBits<10>(cells, cellEnds, split.at);
  for (cells += 10; cellEnds != 0; cells += 6) listBits<6>(cells, cellEnds, split.at);
}

// The simple dialects have one byte for a delimiter, and no escapes or declared comments.
template <bool IsSimple>
bool splitAs(const Marks& given, Split& state, Index until) {
  Marks marks = given;
  if constexpr (IsSimple) {
    marks.delimiter.size = 1;
    marks.isSpaced = marks.hasEscapes = false;
    marks.otherCount = 0;
  }
  const int step = greater(1, marks.delimiter.size);
  const char delimiter = marks.delimiter.bytes[0];
  Split split = state;
  for (; split.at < until; split.at += 64) {
    const char* at = split.text + split.at;
    const Mask feeds = find(at, '\n');
    if (IsSimple && until - split.at >= 64 && (split.inQuotes | split.afterQuotes) == 0 && at[-1] != '\r' &&
        !hasAny(at, marks.quote, '#', '\r', '\x1A')) {
      const Mask cellEnds = find(at, delimiter) | feeds;
      split.cellStarts = cellEnds >> 63;
      record(split, cellEnds, feeds);
      continue;
    }
    const Mask returns = find(at, '\r');
    const Mask breaks = returns | feeds;
    const Mask lineEnds = returns | (feeds & ~(returns << 1 | Mask{at[-1] == '\r'}));
    Mask delimiters = IsSimple                   ? find(at, delimiter)
                      : marks.delimiter.size > 0 ? find(at, marks.delimiter)
                                                 : 0;
    if (marks.isSpaced) delimiters |= find(at, '\t');
    const Mask cellStarts = split.cellStarts | delimiters << step | breaks << 1;
    split.cellStarts = delimiters >> (64 - step) | breaks >> 63;
    const Mask cellEnds = lineEnds | (marks.isSpaced ? delimiters & ~cellStarts : delimiters);

    Mask odd = find(at, '\x1A');
    for (int i = 0; i < marks.otherCount; ++i) odd |= find(at, marks.others[i]);
    if (const Mask hashes = marks.hasHashComments ? find(at, '#') : 0; hashes != 0)
      odd |= hashes & (find(at - 1, ' ') | (marks.isSpaced ? cellStarts : 0) |
                       ((find(at + 1, ' ') | find(at + 1, '#')) & (breaks << 1 | 1)));
    if (step > 1) {
      Mask covered = split.inDelimiter;
      split.inDelimiter = 0;
      for (int i = 1; i < step; ++i) {
        covered |= delimiters << i;
        split.inDelimiter |= delimiters >> (64 - i);
      }
      odd |= delimiters & covered;
    }

    const Mask quotes = marks.hasQuote ? find(at, marks.quote) : 0;
    Mask inside = split.inQuotes;
    Mask afterQuotes = split.afterQuotes;
    if ((quotes | inside | afterQuotes) != 0) {
      inside ^= runningParity(quotes);
      afterQuotes |= (quotes & ~inside) << 1;
      split.afterQuotes = (quotes & ~inside) >> 63;
      split.inQuotes = Mask{0} - (inside >> 63);
      Mask strange = quotes & inside & ~(cellStarts | afterQuotes);
      if (strange != 0) strange &= ~(cellStarts << 1 & find(at - 1, ' '));
      odd = (odd & ~inside) | strange | (afterQuotes & ~(delimiters | breaks | quotes));
      split.hasQuotedLineEnds |= (breaks & inside) != 0;
    }
    if (marks.hasEscapes) odd |= find(at, '\\');

    const Mask wanted = until - split.at < 64 ? (Mask{1} << (until - split.at)) - 1 : ~Mask{0};
    odd &= wanted;
    const Mask plain = wanted & belowLowest(odd) & ~inside;
    record(split, cellEnds & plain, lineEnds & plain);
    if (odd != 0) [[unlikely]] {
      const int place = __builtin_ctzll(odd);
      split.at += place;
      split.inQuotes = Mask{0} - ((inside ^ quotes) >> place & 1);
      split.afterQuotes = afterQuotes >> place & 1;
      state = split;
      return false;
    }
  }
  state = split;
  return true;
}

}  // namespace

bool splitText(const Marks& given, Split& state, Index until) {
  const bool isSimple =
      given.delimiter.size == 1 && !given.isSpaced && !given.hasEscapes && given.otherCount == 0;
  return isSimple ? splitAs<true>(given, state, until) : splitAs<false>(given, state, until);
}

}  // namespace ndfold::NDFOLD_ISA

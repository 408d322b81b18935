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
    to[i] = static_cast<std::uint32_t>(at + (bits == 0 ? 64 : __builtin_ctzll(bits)));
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
  listBits<12>(cells, cellEnds, split.at);
  for (cells += 12; cellEnds != 0; cells += 8) listBits<8>(cells, cellEnds, split.at);
}

}  // namespace

bool splitText(const Marks& given, Split& state, Index until) {
  const Marks marks = given;
  const int step = greater(1, marks.delimiter.size);
  Split split = state;
  for (; split.at < until; split.at += 64) {
    const char* at = split.text + split.at;
    const Mask returns = find(at, '\r');
    const Mask feeds = find(at, '\n');
    const Mask breaks = returns | feeds;
    const Mask lineEnds = returns | (feeds & ~(returns << 1 | Mask{at[-1] == '\r'}));
    Mask delimiters = marks.delimiter.size > 0 ? find(at, marks.delimiter) : 0;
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

}  // namespace ndfold::NDFOLD_ISA

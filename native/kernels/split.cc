#include "kernels/selectors.h"
#include "keys/dictionary.h"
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
#if defined(__PCLMUL__)
  using Pair = simd::Vec<long long, 2>;
  return __builtin_ia32_pclmulqdq128(Pair{static_cast<long long>(bits)}, Pair{-1}, 0)[0];
#else
  for (int shift = 1; shift < 64; shift *= 2) bits ^= bits << shift;
  return bits;
#endif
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
  const Index firstLine = split.lines;
  split.lines += __builtin_popcountll(lineEnds);
  if (split.lineEnds != nullptr) {
    std::uint32_t* lines = split.lineEnds + firstLine;
    do {
      for (int i = 0; i < 2; ++i, lineEnds &= lineEnds - 1)
        *lines++ = split.cells + __builtin_popcountll(cellEnds & (lineEnds ^ (lineEnds - 1)));
    } while (lineEnds != 0);
  }
  std::uint32_t* cells = split.cellEnds + split.cells;
  const int count = __builtin_popcountll(cellEnds);
  split.cells += count;
  for (const std::uint32_t* const end = cells + greater(count, split.usualCells); cells < end; cells += 4)
    listBits<4>(cells, cellEnds, split.at);
}

// Whole blocks of a simple dialect, for as long as all is regular. The general loop does the same with more
// work.
template <bool HasQuotes, bool HasReturns>
NDFOLD_INLINE void splitRegular(const Marks& marks, Split& split, Index until) {
  const char delimiter = marks.delimiter.bytes[0];
  const char quote = marks.quote;
  const Mask takesQuotes = marks.hasQuote ? ~Mask{0} : 0;
  Mask afterReturn = split.text[split.at - 1] == '\r' ? 1 : 0;
  if ((!HasQuotes && (split.inQuotes | split.afterQuotes) != 0) || (!HasReturns && afterReturn != 0)) return;
  for (; split.at + 64 <= until; split.at += 64) {
    const char* at = split.text + split.at;
    if (HasReturns  ? hasAny(at, '#', '\x1A')
        : HasQuotes ? hasAny(at, '#', '\r', '\x1A')
                    : hasAny(at, quote, '#', '\r', '\x1A'))
      return;
    const Mask feeds = find(at, '\n');
    const Mask delimiters = find(at, delimiter);
    if constexpr (!HasQuotes) {
      split.cellStarts = (delimiters | feeds) >> 63;
      record(split, delimiters | feeds, feeds);
    } else {
      const Mask returns = HasReturns ? find(at, '\r') : 0;
      const Mask quotes = find(at, quote) & takesQuotes;
      const Mask edges = delimiters | feeds | returns;
      const Mask inside = split.inQuotes ^ runningParity(quotes);
      const Mask closing = quotes & ~inside;
      const Mask afterQuotes = split.afterQuotes | closing << 1;
      if (((quotes & inside & ~(split.cellStarts | edges << 1 | afterQuotes)) |
           (afterQuotes & ~(edges | quotes)) | ((feeds | returns) & inside)) != 0)
        return;
      const Mask lineEnds = HasReturns ? returns | (feeds & ~(returns << 1 | afterReturn)) : feeds;
      afterReturn = returns >> 63;
      split.cellStarts = edges >> 63;
      split.afterQuotes = closing >> 63;
      split.inQuotes = Mask{0} - (inside >> 63);
      record(split, (delimiters & ~inside) | lineEnds, lineEnds);
    }
  }
}

// Apart from the general loop, so that all it needs stays in registers.
__attribute__((noinline)) void splitQuickly(const Marks& marks, Split& state, Index until) {
  Split split = state;
  if (state.hasReturns) splitRegular<true, true>(marks, split, until);
  else if (state.hasQuotes) splitRegular<true, false>(marks, split, until);
  else splitRegular<false, false>(marks, split, until);
  state = split;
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
    if constexpr (IsSimple) {
      state = split;
      splitQuickly(marks, state, until);
      split = state;
      if (split.at >= until) break;
    }
    const char* at = split.text + split.at;
    const Mask feeds = find(at, '\n');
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
    split.hasQuotes |= quotes != 0;
    split.hasReturns |= returns != 0;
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

// In two loops, so that a collision is mispredicted without waiting for a hash.
bool findTexts(const Dictionary& known, const char* text, const Cell* cells, Index count,
               std::uint32_t* __restrict hashes, std::int32_t* __restrict numbers) {
  const Dictionary::Finder finder = known.finder();
  const auto textAt = [=](Index i) {
    return std::string_view(text + cells[i].start, cells[i].end - cells[i].start);
  };
  for (Index i = 0; i < count; ++i) hashes[i] = finder.hashOf(textAt(i));
  known.prepare(hashes, count);
  std::int32_t signs = 0;
  for (Index i = 0; i < count; ++i) signs |= numbers[i] = finder.find(textAt(i), hashes[i]);
  return signs >= 0;
}

}  // namespace ndfold::NDFOLD_ISA

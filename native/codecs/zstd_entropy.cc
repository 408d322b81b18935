#include "codecs/zstd_entropy.h"

#include "codecs/copies.h"

namespace ndfold::codecs {
namespace {

int highestBit(Index value) { return 63 - __builtin_clzll(value); }

// Two states take turns, until the bits run out. Gives the number of weights, or 0.
int expandWeights(std::string_view input, std::uint8_t* weights) {
  Meaning meanings[12] = {};
  for (std::uint32_t i = 0; i < 12; ++i) meanings[i].base = i;
  StateTable table;
  if (!table.read(input, 6, meanings)) return 0;
  BackwardBits bits(input);
  std::uint64_t states[2] = {bits.take(table.log), bits.take(table.log)};
  for (int count = 0; count < 255; ++count) {
    const StateTable::State state = table.states[states[count & 1]];
    weights[count] = state.base;
    if (bits.left() < 0) return count == 0 ? 0 : count + 1;
    states[count & 1] = state.nextBase + bits.take(state.nextBits);
  }
  return 0;
}

}  // namespace

void StateTable::build(int ownLog, std::span<const std::int16_t> counts, std::span<const Meaning> meanings) {
  log = ownLog;
  const int size = 1 << log;
  std::uint8_t symbols[512] = {};
  int ranks[64] = {};
  int firstRare = size;
  for (std::size_t symbol = 0; symbol < counts.size(); ++symbol) {
    if (counts[symbol] < 0) symbols[--firstRare] = symbol;
    ranks[symbol] = counts[symbol] < 0 ? 1 : counts[symbol];
  }
  const int step = size / 2 + size / 8 + 3;
  int at = 0;
  for (std::size_t symbol = 0; symbol < counts.size(); ++symbol) {
    for (int i = 0; i < counts[symbol]; ++i) {
      symbols[at] = symbol;
      do at = (at + step) & (size - 1);
      while (at >= firstRare);
    }
  }
  for (int state = 0; state < size; ++state) {
    const int rank = ranks[symbols[state]]++;
    const int nextBits = log - highestBit(rank);
    const Meaning meaning = meanings[symbols[state]];
    states[state] = {meaning.base, meaning.bits, static_cast<std::uint8_t>(nextBits),
                     static_cast<std::uint16_t>((rank << nextBits) - size)};
  }
}

bool StateTable::read(std::string_view& input, int mostLog, std::span<const Meaning> meanings) {
  Index at = 0;
  const auto peek = [&](int count) {
    return (numberAt(input.data() + at / 8, 4) >> (at % 8)) % (1 << count);
  };
  const auto ownLog = static_cast<int>(peek(4) + 5);
  if (ownLog > mostLog) return false;
  at = 4;
  std::int16_t counts[64] = {};
  Index symbols = 0;
  for (Index left = Index{1} << ownLog; left > 0;) {
    if (symbols >= std::ssize(meanings) || at > 8 * std::ssize(input)) return false;
    // The value is at most `left + 1`. The codes that this leaves unused make the low values a bit shorter.
    const int width = highestBit(left + 1) + 1;
    const Index spare = (Index{1} << width) - 2 - left;
    const bool isShort = peek(width - 1) < spare;
    const Index value = isShort ? peek(width - 1) : peek(width) - (peek(width) >> (width - 1)) * spare;
    at += isShort ? width - 1 : width;
    counts[symbols++] = static_cast<std::int16_t>(value - 1);
    left -= magnitude(value - 1);
    for (Index zeros = value == 1 ? 3 : 0; zeros == 3 && symbols < std::ssize(meanings); at += 2) {
      zeros = peek(2);
      symbols += zeros;
    }
  }
  if (ceilDiv(at, 8) > std::ssize(input)) return false;
  input.remove_prefix(ceilDiv(at, 8));
  build(ownLog, std::span(counts, symbols), meanings);
  return true;
}

bool HuffmanTable::read(std::string_view& input) {
  if (input.empty()) return false;
  const int header = static_cast<unsigned char>(input[0]);
  const std::size_t size = header < 128 ? header : (header - 126) / 2;
  if (size >= input.size()) return false;
  std::uint8_t weights[256] = {};
  const int count = header < 128 ? expandWeights(input.substr(1, size), weights) : header - 127;
  for (int i = 0; header >= 128 && i < count; ++i)
    weights[i] = (input[1 + i / 2] >> (i % 2 == 0 ? 4 : 0)) & 15;
  input.remove_prefix(1 + size);
  return build(weights, count);
}

// The last weight is the one that brings the total to a power of two.
bool HuffmanTable::build(std::uint8_t* weights, int count) {
  Index shares[17] = {};
  Index total = 0;
  for (int i = 0; i < count; ++i) total += (1 << weights[i]) / 2;
  if (total == 0) return false;
  const int longest = highestBit(total) + 1;
  const Index rest = (Index{1} << longest) - total;
  if (longest > kLongest || (rest & (rest - 1)) != 0) return false;
  weights[count++] = highestBit(rest) + 1;

  // The longest codes come first.
  const auto entriesOf = [&](int weight) { return (1 << weight) / 2 << (kLongest - longest); };
  for (int i = 0; i < count; ++i) shares[weights[i] + 1] += entriesOf(weights[i]);
  for (int weight = 1; weight < 17; ++weight) shares[weight] += shares[weight - 1];
  for (int symbol = 0; symbol < count; ++symbol) {
    const int weight = weights[symbol];
    for (int i = 0; i < entriesOf(weight); ++i)
      entries_[shares[weight] + i] = (symbol << 8) | (longest + 1 - weight);
    shares[weight] += entriesOf(weight);
  }
  return isBuilt_ = true;
}

bool HuffmanTable::finish(BackwardBits bits, char* to, const char* end) const {
  for (; to < end && bits.left() > 0; ++to) {
    const std::uint16_t entry = entries_[bits.ahead() >> (64 - kLongest)];
    *to = static_cast<char>(entry >> 8);
    bits.skip(entry & 63);
  }
  return to == end && bits.left() == 0;
}

bool HuffmanTable::expand(std::string_view input, bool hasFourStreams, std::span<char> output) const {
  char* to = output.data();
  char* const end = to + output.size();
  if (!isBuilt_ || !hasFourStreams) return isBuilt_ && finish(BackwardBits(input), to, end);
  Index edges[5] = {6, 0, 0, 0, std::ssize(input)};
  for (Index i = 0; i < 3; ++i) edges[i + 1] = edges[i] + numberAt(input.data() + 2 * i, 2);
  const Index quarter = ceilDiv(end - to, 4);
  if (edges[3] > edges[4] || 3 * quarter > end - to) return false;
  const auto streamAt = [&](int i) { return BackwardBits(input.substr(edges[i], edges[i + 1] - edges[i])); };
  BackwardBits streams[4] = {streamAt(0), streamAt(1), streamAt(2), streamAt(3)};

  // Each symbol waits for the one before it, so the four streams go side by side.
  constexpr Index kAtOnce = 56 / kLongest;
  const std::uint16_t* entries = entries_;
  for (const char* last = end - 3 * quarter - kAtOnce;
       to <= last && (streams[0].left() | streams[1].left() | streams[2].left() | streams[3].left()) >= 0;
       to += kAtOnce) {
    // The lowest bit moves up with the rest, and so counts how many have been used.
    std::uint64_t bits[4] = {streams[0].ahead() | 1, streams[1].ahead() | 1, streams[2].ahead() | 1,
                             streams[3].ahead() | 1};
#pragma GCC unroll 20
    for (Index i = 0; i < 4 * kAtOnce; ++i) {
      const std::uint32_t entry = entries[bits[i % 4] >> (64 - kLongest)];
      to[i % 4 * quarter + i / 4] = static_cast<char>(entry >> 8);
      bits[i % 4] <<= entry & 63;
    }
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) streams[i].skip(__builtin_ctzll(bits[i]));
  }
  for (Index i = 0; i < 4; ++i) {
    if (!finish(streams[i], to + i * quarter, lesser(end, output.data() + (i + 1) * quarter))) return false;
  }
  return true;
}

}  // namespace ndfold::codecs

#include <bit>
#include <cmath>
#include <cstring>
#include <span>

#include "engine/generate.h"
#include "runtime/c_math.h"

namespace ndfold {
namespace {

constexpr std::uint32_t kWords = 624;

// Works on a copy of the caller's state and writes it back when done.
class Twister {
 public:
  explicit Twister(const View& stored) : stored_(stored.data) {
    require(stored.dtype == DType::kUint32 && stored.isRun() && stored.shape[0] == kRandomStateWords,
            "not a generator's state");
    std::memcpy(&state_, stored_, sizeof state_);
  }
  Twister(const Twister&) = delete;
  Twister& operator=(const Twister&) = delete;
  ~Twister() { std::memcpy(stored_, &state_, sizeof state_); }

  void seed(std::uint32_t value) {
    for (std::uint32_t i = 0; i < kWords; ++i) {
      state_.words[i] = value;
      value = 1812433253U * scramble(value) + i + 1;
    }
    state_.used = kWords;
    state_.hasSpare = 0;
  }

  void seed(const std::uint32_t* key, Index length) {
    seed(19650218U);
    std::uint32_t* words = state_.words;
    std::uint32_t at = 1;
    const auto stir = [&](std::uint32_t factor, std::uint32_t added) {
      words[at] = (words[at] ^ (scramble(words[at - 1]) * factor)) + added;
      if (++at == kWords) {
        words[0] = words[kWords - 1];
        at = 1;
      }
    };
    for (Index i = 0; i < greater<Index>(kWords, length); ++i)
      stir(1664525U, key[i % length] + static_cast<std::uint32_t>(i % length));
    for (std::uint32_t i = 1; i < kWords; ++i) stir(1566083941U, 0U - at);
    words[0] = 0x80000000U;
  }

  std::uint32_t next32() {
    if (state_.used >= kWords) twist();
    return temper(state_.words[state_.used++]);
  }

  // Takes all the words that are left before the next twist, or `most` if that is fewer.
  Index nextWords(std::uint32_t (&into)[kWords], Index most) {
    if (state_.used >= kWords) twist();
    const auto count = lesser<Index>(most, kWords - state_.used);
    const std::uint32_t* words = state_.words + state_.used;
    for (Index i = 0; i < count; ++i) into[i] = temper(words[i]);
    state_.used += count;
    return count;
  }

  std::uint64_t next64() {
    const std::uint64_t high = next32();
    return (high << 32) | next32();
  }

  double uniform() {
    const std::int64_t high = next32() >> 5;
    return static_cast<double>((high << 26) | (next32() >> 6)) * 0x1p-53;
  }

  // The polar method makes two values at a time; the second waits for the next call.
  double normal() {
    if (state_.hasSpare != 0) {
      state_.hasSpare = 0;
      return state_.spare;
    }
    for (;;) {
      const double x = 2 * uniform() - 1;
      const double y = 2 * uniform() - 1;
      const double square = x * x + y * y;
      if (square >= 1 || square == 0) continue;
      const double factor = std::sqrt(-2 * c_math::log(square) / square);
      state_.spare = factor * x;
      state_.hasSpare = 1;
      return factor * y;
    }
  }

 private:
  static std::uint32_t scramble(std::uint32_t word) { return word ^ (word >> 30); }

  static std::uint32_t temper(std::uint32_t bits) {
    bits ^= bits >> 11;
    bits ^= (bits << 7) & 0x9D2C5680U;
    bits ^= (bits << 15) & 0xEFC60000U;
    return bits ^ (bits >> 18);
  }

  void twist() {
    constexpr std::uint32_t kLag = 397;
    std::uint32_t* words = state_.words;
    const auto mix = [words](std::uint32_t at, std::uint32_t next, std::uint32_t lagged) {
      const std::uint32_t joined = (words[at] & 0x80000000U) | (words[next] & 0x7FFFFFFFU);
      words[at] = words[lagged] ^ (joined >> 1) ^ ((0U - (joined & 1)) & 0x9908B0DFU);
    };
    for (std::uint32_t i = 0; i < kWords - kLag; ++i) mix(i, i + 1, i + kLag);
    for (std::uint32_t i = kWords - kLag; i < kWords - 1; ++i) mix(i, i + 1, i + kLag - kWords);
    mix(kWords - 1, 0, kLag - 1);
    state_.used = 0;
  }

  struct State {
    std::uint32_t words[kWords];
    std::uint32_t used;
    std::uint32_t hasSpare;
    double spare;
  };
  static_assert(sizeof(State) == kRandomStateWords * sizeof(std::uint32_t));

  State state_{};
  char* stored_;
};

template <double (Twister::*Draw)()>
void fillDoubles(const View& out, const View& state) {
  require(out.dtype == DType::kFloat64 && out.isRun(), "the output must be packed float64");
  Twister twister(state);
  for (Index i = 0; i < out.shape[0]; ++i) out.as<double>()[i] = (twister.*Draw)();
}

// One span for all, which a word can hold. Each word gives one value at most, so none is drawn in vain.
template <class T>
void fillFromWords(Twister& twister, T* out, Index count, std::uint32_t span) {
  const std::uint32_t mask = ~std::uint32_t{0} >> std::countl_zero(span);
  std::uint32_t words[kWords];
  for (Index filled = 0; filled < count;) {
    for (const std::uint32_t word : std::span(words, twister.nextWords(words, count - filled))) {
      out[filled] = word & mask;
      filled += (word & mask) <= span ? 1 : 0;
    }
  }
}

// Draws narrower than 32 bits share a word, from its low end; what is left of it is not kept.
template <class T, int Bits>
void fillBounded(Twister& twister, T* out, Index count, const std::uint64_t* spans, Index spanStride) {
  if constexpr (Bits >= 32) {
    const std::uint64_t span = spanStride == 0 && count > 0 ? *spans : 0;
    if (span > 0 && span <= 0xFFFFFFFF)
      return fillFromWords(twister, out, count, static_cast<std::uint32_t>(span));
  }
  std::uint32_t word = 0;
  int bitsLeft = 0;
  const auto draw = [&](std::uint64_t span) -> std::uint64_t {
    if constexpr (Bits >= 32) return span > 0xFFFFFFFF ? twister.next64() : twister.next32();
    else {
      word = bitsLeft == 0 ? twister.next32() : word >> Bits;
      bitsLeft = (bitsLeft == 0 ? 32 : bitsLeft) - Bits;
      return word;
    }
  };
  for (Index i = 0; i < count;) {
    const std::uint64_t span = spans[i * spanStride];
    const std::uint64_t value = span == 0 ? 0 : draw(span) & (~std::uint64_t{0} >> std::countl_zero(span));
    // A rejected value is overwritten, which costs less than a mispredicted branch.
    out[i] = static_cast<T>(value);
    i += value <= span ? 1 : 0;
  }
}

}  // namespace

void seedRandom(const View& state, const View& key, bool isList) {
  require(key.dtype == DType::kUint32 && key.isRun() && key.shape[0] > 0, "the seed must be packed uint32");
  Twister twister(state);
  if (isList) twister.seed(key.as<std::uint32_t>(), key.shape[0]);
  else twister.seed(*key.as<std::uint32_t>());
}

void fillUniform(const View& out, const View& state) { fillDoubles<&Twister::uniform>(out, state); }

void fillNormal(const View& out, const View& state) { fillDoubles<&Twister::normal>(out, state); }

void shuffle(const View& items, const View& state) {
  require(items.isRun() && itemSize(items.dtype) == 8, "the items must be packed, and 64 bits wide");
  Twister twister(state);
  auto* item = items.as<std::uint64_t>();
  for (std::uint64_t last = greater<Index>(items.shape[0] - 1, 0); last > 0;) {
    const std::uint64_t drawn = (last > 0xFFFFFFFF ? twister.next64() : twister.next32()) &
                                (~std::uint64_t{0} >> std::countl_zero(last));
    // A rejected draw swaps the last with itself, which costs less than a mispredicted branch.
    std::swap(item[last], item[lesser(drawn, last)]);
    last -= drawn <= last ? 1 : 0;
  }
}

void fillIntegers(const View& out, const View& state, const View& spans) {
  require(out.isRun() && !isFloat(out.dtype) && spans.dtype == DType::kUint64 && spans.hasShapeOf(out),
          "the arrays do not match");
  Twister twister(state);
  withType(out.dtype, [&]<class T>(T) {
    fillBounded<BitsOf<T>, kIsBool<T> ? 1 : 8 * sizeof(T)>(twister, out.as<BitsOf<T>>(), out.shape[0],
                                                           spans.as<std::uint64_t>(), spans.strides[0]);
  });
}

}  // namespace ndfold

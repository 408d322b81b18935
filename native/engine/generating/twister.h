#pragma once

// The Mersenne Twister MT19937, as NumPy's legacy generator draws from it.

#include <cmath>
#include <cstring>
#include <utility>

#include "engine/generating/generate.h"
#include "runtime/c_math.h"

namespace ndfold {

// Works on a copy of the caller's state and writes it back when done.
class Twister {
 public:
  static constexpr std::uint32_t kWords = 624;

  explicit Twister(const View& stored) : stored_(stored.data) {
    require(stored.dtype == DType::kUint32 && stored.isRun() && stored.shape[0] == kTwisterWords,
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

  // The polar method makes two values at a time; a second that is left over waits for the next call. Points
  // are drawn a batch at a time, so that no rejected one holds up the logarithms.
  void fillNormal(double* out, Index count) {
    constexpr Index kBatch = 64;
    const double* end = out + count;
    if (count > 0 && std::exchange(state_.hasSpare, 0) != 0) *out++ = state_.spare;
    while (out < end) {
      const Index pairs = lesser(kBatch, ceilDiv(end - out, 2));
      double xs[kBatch];
      double ys[kBatch];
      for (Index found = 0; found < pairs;) {
        const double x = xs[found] = 2 * uniform() - 1;
        const double y = ys[found] = 2 * uniform() - 1;
        found += static_cast<Index>(x * x + y * y < 1) & static_cast<Index>(x * x + y * y != 0);
      }
      for (Index i = 0; i < pairs; ++i) {
        const double square = xs[i] * xs[i] + ys[i] * ys[i];
        const double factor = std::sqrt(-2 * c_math::log(square) / square);
        *out++ = factor * ys[i];
        state_.hasSpare = out == end ? 1 : 0;
        (out == end ? state_.spare : *out++) = factor * xs[i];
      }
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
  static_assert(sizeof(State) == kTwisterWords * sizeof(std::uint32_t));

  State state_{};
  char* stored_;
};

}  // namespace ndfold

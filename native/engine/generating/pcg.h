#pragma once

// O'Neill's PCG64, as NumPy's default generator draws from it: a linear congruence on 128 bits, whose halves
// are folded together and rotated.

#include <bit>
#include <cstring>

#include "engine/generating/generate.h"

namespace ndfold {

// Works on a copy of the caller's state and writes it back when done.
class Pcg {
 public:
  explicit Pcg(const View& stored) : stored_(stored.data) {
    require(stored.dtype == DType::kUint32 && stored.isRun() && stored.shape[0] == kPcgWords,
            "not a generator's state");
    State state{};
    std::memcpy(&state, stored_, sizeof state);
    position_ = (Wide{state.position[1]} << 64) | state.position[0];
    increment_ = (Wide{state.increment[1]} << 64) | state.increment[0];
    spare_ = state.spare;
    hasSpare_ = state.hasSpare != 0;
  }
  Pcg(const Pcg&) = delete;
  Pcg& operator=(const Pcg&) = delete;
  ~Pcg() {
    const State state{{lowOf(position_), lowOf(position_ >> 64)},
                      {lowOf(increment_), lowOf(increment_ >> 64)},
                      spare_,
                      hasSpare_ ? 1U : 0U};
    std::memcpy(stored_, &state, sizeof state);
  }

  // The start and then the stream, each with its high half first.
  void seed(const std::uint64_t (&key)[4]) {
    increment_ = (((Wide{key[2]} << 64) | key[3]) << 1) | 1;
    position_ = increment_ + ((Wide{key[0]} << 64) | key[1]);
    next64();
    hasSpare_ = false;
  }

  NDFOLD_INLINE std::uint64_t next64() {
    constexpr Wide kMultiplier = (Wide{0x2360ED051FC65DA4} << 64) | 0x4385DF649FCCF645;
    position_ = position_ * kMultiplier + increment_;
    return std::rotr(lowOf(position_ ^ (position_ >> 64)), static_cast<int>(position_ >> 122));
  }

  // The low half first. The high one waits, even through calls for other kinds of value.
  NDFOLD_INLINE std::uint32_t next32() {
    hasSpare_ = !hasSpare_;
    if (!hasSpare_) return spare_;
    const std::uint64_t both = next64();
    spare_ = static_cast<std::uint32_t>(both >> 32);
    return static_cast<std::uint32_t>(both);
  }

  NDFOLD_INLINE double uniform() {
    return static_cast<double>(static_cast<std::int64_t>(next64() >> 11)) * 0x1p-53;
  }

 private:
  using Wide = unsigned __int128;

  struct State {
    std::uint64_t position[2];
    std::uint64_t increment[2];
    std::uint32_t spare;
    std::uint32_t hasSpare;
  };
  static_assert(sizeof(State) == kPcgWords * sizeof(std::uint32_t));

  static NDFOLD_INLINE std::uint64_t lowOf(Wide value) { return static_cast<std::uint64_t>(value); }

  char* stored_;
  Wide position_;
  Wide increment_;
  std::uint32_t spare_;
  bool hasSpare_;
};

}  // namespace ndfold

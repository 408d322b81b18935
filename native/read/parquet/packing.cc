#include "read/parquet/packing.h"

#include <algorithm>

#include "simd/sixteen.h"

namespace ndfold::read::parquet {
namespace {

std::uint64_t takeVarint(std::string_view& input) {
  std::uint64_t value = 0;
  for (int shift = 0;; shift += 7) {
    expect(shift < 64, "a number is too long");
    const char byte = takeBytes(input, 1)[0];
    value |= static_cast<std::uint64_t>(byte & 0x7F) << shift;
    if ((byte & 0x80) == 0) return value;
  }
}

Index takeCount(std::string_view& input) {
  const std::uint64_t count = takeVarint(input);
  expect(count >> 32 == 0, "a count is too large");
  return static_cast<Index>(count);
}

std::uint64_t takeSigned(std::string_view& input) {
  const std::uint64_t folded = takeVarint(input);
  return (folded >> 1) ^ -(folded & 1);
}

template <class T>
T takeValue(std::string_view& input) {
  return sixteen::load<T>(takeBytes(input, sizeof(T)).data());
}

// The number of up to 64 bits that starts at this bit.
NDFOLD_INLINE std::uint64_t bitsAt(const char* bytes, Index at, Index width) {
  std::uint64_t bits = sixteen::load<std::uint64_t>(bytes + (at >> 3)) >> (at & 7);
  if (width <= 56) return bits & ((std::uint64_t{1} << width) - 1);
  bits |= sixteen::load<std::uint64_t>(bytes + (at >> 3) + 8) << 1 << (63 - (at & 7));
  return bits & (~std::uint64_t{0} >> (64 - width));
}

void unpack(const char* bytes, Index at, Index width, std::uint32_t* to, Index count) {
  Index i = 0;
  if (width <= 14) {
    const std::uint32_t mask = (1U << width) - 1;
    for (; i + 4 <= count; at += 4 * width) {
      std::uint64_t bits = sixteen::load<std::uint64_t>(bytes + (at >> 3)) >> (at & 7);
      for (const Index end = i + 4; i < end; bits >>= width) to[i++] = bits & mask;
    }
  }
  for (; i < count; at += width) to[i++] = bitsAt(bytes, at, lesser<Index>(width, 32));
}

template <class T>
NDFOLD_INLINE void join(const char* __restrict from, Index stride, T* __restrict to, Index count) {
  for (Index i = 0; i < count; ++i) {
    T value = 0;
    for (Index byte = 0; byte < Index{sizeof(T)}; ++byte)
      value |= T{static_cast<unsigned char>(from[byte * stride + i])} << (8 * byte);
    to[i] = value;
  }
}

// The values that no power of ten gives exactly follow the others, after their places.
template <class Float, class Whole>
void readAlpVector(std::string_view input, Index size, Float* to, Index count) {
  static constexpr double kPowers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8, 1e9,
                                       1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18};
  const Index exponent = takeValue<std::uint8_t>(input);
  const Index factor = takeValue<std::uint8_t>(input);
  const Index exceptions = takeValue<std::uint16_t>(input);
  const auto base = static_cast<std::uint64_t>(takeValue<Whole>(input));
  const Index width = takeValue<std::uint8_t>(input);
  expect(greater(exponent, factor) <= (sizeof(Float) == 4 ? 10 : 18) && width <= 8 * Index{sizeof(Whole)},
         "a vector's header is not valid");
  const char* bytes = takeBytes(input, ceilDiv(size * width, 8)).data();
  const auto up = static_cast<Float>(kPowers[factor]);
  const auto down = static_cast<Float>(1 / kPowers[exponent]);
  for (Index i = 0; i < count; ++i)
    to[i] = static_cast<Float>(static_cast<Whole>(base + bitsAt(bytes, i * width, width))) * up * down;
  for (std::string_view places = takeBytes(input, 2 * exceptions); !places.empty();) {
    const Index place = takeValue<std::uint16_t>(places);
    const auto value = takeValue<Float>(input);
    if (place < count) to[place] = value;
  }
}

}  // namespace

std::string_view takeBytes(std::string_view& input, Index count) {
  expect(count >= 0 && count <= std::ssize(input));
  const std::string_view taken = input.substr(0, count);
  input.remove_prefix(count);
  return taken;
}

std::string_view takeSized(std::string_view& input) {
  return takeBytes(input, takeValue<std::uint32_t>(input));
}

Runs::Runs(std::string_view input, Index width) : input_(input), width_(width) {
  expect(width >= 0 && width <= 32, "a page's numbers are too wide");
}

void Runs::startRun() {
  const Index header = takeCount(input_);
  const bool isPacked = (header & 1) != 0;
  left_ = isPacked ? 8 * (header >> 1) : header >> 1;
  done_ = 0;
  // Some writers leave out the padding of the last stretch.
  packed_ = takeBytes(input_, isPacked ? lesser(left_ * width_ / 8, std::ssize(input_)) : 0);
  if (isPacked && width_ > 0) left_ = lesser(left_, 8 * std::ssize(packed_) / width_);
  const Index size = isPacked ? 0 : ceilDiv(width_, 8);
  repeated_ = bitsAt(takeBytes(input_, size).data(), 0, 8 * size);
}

bool Runs::areAll(std::uint32_t value, Index count) {
  if (left_ == 0 && count > 0) startRun();
  return left_ >= count && packed_.empty() && repeated_ == value;
}

void Runs::read(std::uint32_t* to, Index count) {
  while (count > 0) {
    if (left_ == 0) startRun();
    const Index part = lesser(count, left_);
    if (!packed_.empty()) unpack(packed_.data(), done_ * width_, width_, to, part);
    else std::fill_n(to, part, std::uint32_t{repeated_});
    to += part;
    done_ += part;
    left_ -= part;
    count -= part;
  }
}

void readDeltas(std::string_view& input, char* to, Index count, Index width) {
  if (count == 0 && input.empty()) return;
  const Index blockSize = takeCount(input);
  const Index parts = takeCount(input);
  const Index total = takeCount(input);
  std::uint64_t sum = takeSigned(input);
  expect(total >= count);
  expect(parts > 0 && blockSize > 0 && blockSize % (8 * parts) == 0, "a page's blocks are not valid");
  const Index partSize = blockSize / parts;
  const auto write = [to, width](Index at, std::uint64_t value) {
    if (width == 8) reinterpret_cast<std::uint64_t*>(to)[at] = value;
    else reinterpret_cast<std::uint32_t*>(to)[at] = value;
  };
  if (count > 0) write(0, sum);
  for (Index done = 1; done < total;) {
    const std::uint64_t least = takeSigned(input);
    const std::string_view widths = takeBytes(input, parts);
    for (Index part = 0; part < parts && done < total; ++part, done += partSize) {
      const Index bits = static_cast<unsigned char>(widths[part]);
      expect(bits <= 64, "a page's numbers are too wide");
      expect(bits * lesser(partSize, total - done) <= 8 * std::ssize(input));
      const char* bytes = takeBytes(input, lesser(bits * partSize / 8, std::ssize(input))).data();
      for (Index i = 0, end = lesser(partSize, count - done); i < end; ++i)
        write(done + i, sum += least + bitsAt(bytes, i * bits, bits));
    }
  }
}

void joinBytes(std::string_view input, char* to, Index count, Index width) {
  const Index stride = std::ssize(input) / width;
  expect(stride >= count && std::ssize(input) % width == 0);
  if (width == 8) return join(input.data(), stride, reinterpret_cast<std::uint64_t*>(to), count);
  if (width == 4) return join(input.data(), stride, reinterpret_cast<std::uint32_t*>(to), count);
  for (Index i = 0; i < count * width; ++i) to[i] = input[i % width * stride + i / width];
}

void readAlp(std::string_view input, char* to, Index count, Index width) {
  const Index modes = takeValue<std::uint16_t>(input);
  const Index log = takeValue<std::uint8_t>(input);
  const Index total = takeValue<std::int32_t>(input);
  expect(modes == 0 && log >= 3 && log <= 15 && total >= count, "a page's header is not valid");
  std::string_view offsets = input;
  for (Index first = 0; first < count; first += Index{1} << log) {
    std::string_view vector = input;
    takeBytes(vector, takeValue<std::uint32_t>(offsets));
    const Index size = lesser(Index{1} << log, total - first);
    const Index wanted = lesser(size, count - first);
    if (width == 4)
      readAlpVector<float, std::int32_t>(vector, size, reinterpret_cast<float*>(to) + first, wanted);
    else readAlpVector<double, Index>(vector, size, reinterpret_cast<double*>(to) + first, wanted);
  }
}

}  // namespace ndfold::read::parquet

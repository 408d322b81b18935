// Parquet's ways of packing numbers. Every input is followed by 16 bytes that may be read, and each function
// throws Damage.
#pragma once

#include "read/parquet/format.h"

namespace ndfold::read::parquet {

std::string_view takeBytes(std::string_view& input, Index count);
// Those after a size of four bytes.
std::string_view takeSized(std::string_view& input);

// Runs of one number, and stretches of numbers of `width` bits, in any order.
class Runs {
 public:
  Runs(std::string_view input, Index width);

  // Whether the next `count` are all `value`. It may say no when they are.
  bool areAll(std::uint32_t value, Index count);
  void read(std::uint32_t* to, Index count);

 private:
  void startRun();

  std::string_view input_;
  Index width_;
  Index left_ = 0;
  std::uint32_t repeated_ = 0;
  std::string_view packed_;  // Empty in a run of one number.
  Index done_ = 0;
};

// Takes a whole list of differences from `input`, and writes its first `count` sums, of 4 or 8 bytes.
void readDeltas(std::string_view& input, char* to, Index count, Index width);

// From all the values' first bytes, then all their second ones and so on, to the first `count` values.
void joinBytes(std::string_view input, char* to, Index count, Index width);

// The first `count` floats of 4 or 8 bytes, which are stored as whole numbers and powers of ten.
void readAlp(std::string_view input, char* to, Index count, Index width);

}  // namespace ndfold::read::parquet

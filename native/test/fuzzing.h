// NDFOLD_FUZZ_ROUNDS runs the readers' random cases for longer, and NDFOLD_FUZZ_SEED draws others.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <random>

#include "read/dialect.h"
#include "runtime/cpu.h"

namespace ndfold::read {

inline Index setting(const char* name, Index usual) {
  const char* given = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing sets any
  return given == nullptr ? usual : std::strtoll(given, nullptr, 10);
}

struct Random : std::mt19937_64 {
  Random()
      : std::mt19937_64(setting("NDFOLD_FUZZ_SEED", 1)) {
  }  // NOLINT(cert-msc51-cpp): the same cases each time

  Index below(Index limit) { return static_cast<Index>((*this)() % limit); }
  std::string pick(std::initializer_list<std::string_view> choices) {
    return std::string(choices.begin()[below(std::ssize(choices))]);
  }
  void chooseIsa() { selectIsa(availableIsas()[below(std::ssize(availableIsas()))].name); }
};

inline const Index kRounds = setting("NDFOLD_FUZZ_ROUNDS", 3000);  // NOLINT(cert-err58-cpp)

// Exactly as large as promised, with digits, quotes and line ends around it.
class Padded {
 public:
  explicit Padded(std::string_view text) : bytes_(text.size() + 2 * kTextPadding, '7') {
    for (std::size_t i = 0; i < bytes_.size(); i += 2) bytes_[i] = i % 4 == 0 ? '"' : '\n';
    std::copy(text.begin(), text.end(), &bytes_[kTextPadding]);
  }
  [[nodiscard]] std::string_view text() const {
    return {&bytes_[kTextPadding], bytes_.size() - 2 * kTextPadding};
  }

 private:
  std::vector<char> bytes_;
};

}  // namespace ndfold::read

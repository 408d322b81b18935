#pragma once

#include <doctest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <vector>

#include "core/view.h"
#include "runtime/cpu.h"
#include "runtime/thread_pool.h"

namespace ndfold::test {

using Shape = std::vector<Index>;
using Random = std::mt19937_64;

inline Index between(Random& random, Index low, Index high) {
  return low + static_cast<Index>(random() % (high - low + 1));
}

template <class T>
constexpr DType dtypeOf() {
  for (int code = 0;; ++code) {
    if (withType(static_cast<DType>(code), []<class U>(U) { return std::is_same_v<T, U>; }))
      return static_cast<DType>(code);
  }
}

// Runs `check` on every instruction set of this CPU, with one thread and with several.
template <class Check>
void onEveryRuntime(Check check) {
  for (const Isa& isa : availableIsas()) {
    for (const int threads : {1, 3}) {
      INFO(std::string(isa.name), " with ", threads, " threads");
      selectIsa(isa.name);
      setThreadLimit(threads);
      check();
    }
  }
}

// An array whose buffer ends exactly where it does, so that a sanitizer sees any overrun.
template <class T>
class Array {
 public:
  // With `scrambled`, axes lie in any order, and some are reversed or stepped.
  Array(const Shape& shape, Random& random, bool scrambled) {
    view.dtype = dtypeOf<T>();
    view.ndim = static_cast<int>(shape.size());
    std::vector<int> order(shape.size());
    std::iota(order.rbegin(), order.rend(), 0);
    if (scrambled) std::shuffle(order.begin(), order.end(), random);
    Index offset = between(random, 0, 9);
    Index last = offset;
    Index span = 1;
    for (const int axis : order) {
      constexpr Index kSteps[] = {1, 1, 1, -1, 2, -3};
      const Index step = scrambled ? kSteps[between(random, 0, 5)] : 1;
      view.shape[axis] = shape[axis];
      view.strides[axis] = span * step;
      const Index reach = span * magnitude(step) * greater<Index>(shape[axis] - 1, 0);
      offset += step < 0 ? reach : 0;
      last += reach;
      span *= magnitude(step) * greater<Index>(shape[axis], 1);
    }
    memory_ = std::vector<T>(last + 1);
    for (T& value : memory_) {
      if constexpr (kIsFloat<T>) value = static_cast<T>(static_cast<double>(random() >> 11) * 0x1p-53 - 0.4);
      else value = static_cast<T>(kIsBool<T> ? random() & 1 : random());
    }
    bindToBuffer(view, memory_.data(), last + 1, offset);
  }
  Array(const Array&) = delete;
  Array& operator=(const Array&) = delete;

  // In C order, read one by one.
  [[nodiscard]] std::vector<T> elements() const {
    std::vector<T> all;
    collect(all, 0, 0);
    return all;
  }

  View view;

 private:
  void collect(std::vector<T>& all, int axis, Index offset) const {
    if (axis == view.ndim) return all.push_back(view.as<T>()[offset]);
    for (Index i = 0; i < view.shape[axis]; ++i) collect(all, axis + 1, offset + i * view.strides[axis]);
  }

  std::vector<T> memory_;
};

// A shape, one of its axes, and the sizes before and after that axis.
struct Problem {
  explicit Problem(Random& random)
      : shape(between(random, 1, 4)), axis(static_cast<int>(between(random, 0, std::ssize(shape) - 1))) {
    for (Index& length : shape) length = between(random, 1, 5);
    // Around vectors, tree leaves and tiles, and past the size at which threads start.
    constexpr Index kLengths[] = {1, 8, 16, 32, 64, 128, 256, 2048, 4096, 60000};
    Index& stretched = shape[between(random, 0, std::ssize(shape) - 1)];
    const Index others =
        std::accumulate(shape.begin(), shape.end(), Index{1}, std::multiplies<>()) / stretched;
    stretched = lesser(kLengths[between(random, 0, 9)], 130000 / others) + between(random, -1, 1);
    for (int i = 0; i < axis; ++i) outer *= shape[i];
    for (int i = axis + 1; i < std::ssize(shape); ++i) inner *= shape[i];
  }

  [[nodiscard]] Shape withLength(Index length) const {
    Shape changed = shape;
    changed[axis] = length;
    return changed;
  }
  [[nodiscard]] Index length() const { return shape[axis]; }

  // Applies `change` to each lane of C-ordered elements; it returns `newLength` results.
  template <class Out, class In, class Change>
  [[nodiscard]] std::vector<Out> mapLanes(const std::vector<In>& elements, Index newLength,
                                          Change change) const {
    std::vector<Out> results(outer * newLength * inner);
    std::vector<In> lane(length());
    for (Index o = 0; o < outer; ++o) {
      for (Index i = 0; i < inner; ++i) {
        for (Index k = 0; k < length(); ++k) lane[k] = elements[(o * length() + k) * inner + i];
        const std::vector<Out> changed = change(lane);
        for (Index k = 0; k < newLength; ++k) results[(o * newLength + k) * inner + i] = changed[k];
      }
    }
    return results;
  }

  Shape shape;
  int axis;
  Index outer = 1;
  Index inner = 1;
};

// Calls check(problem, values, random) on seeded arrays of T.
template <class T, class Check>
void forEachProblem(Check check) {
  for (int seed = 0; seed < 40; ++seed) {
    INFO("seed ", seed);
    Random random(seed + 100 * static_cast<int>(dtypeOf<T>()));
    const Problem problem(random);
    check(problem, Array<T>(problem.shape, random, seed % 2 == 1), random);
  }
}

}  // namespace ndfold::test

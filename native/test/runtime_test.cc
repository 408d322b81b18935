#include <atomic>
#include <stdexcept>
#include <thread>

#include "test/support.h"

namespace ndfold::test {

TEST_CASE("a view is accepted exactly when all of it lies in the buffer") {
  constexpr Index kCapacity = 40;
  constexpr Index kExtremes[] = {Index{1} << 53, -(Index{1} << 53), Index{1} << 31};
  Random random(2);
  double buffer[kCapacity];
  int accepted = 0;
  for (int round = 0; round < 20000; ++round) {
    const auto draw = [&](Index low, Index high) {
      return between(random, 0, 19) == 0 ? kExtremes[between(random, 0, 2)] : between(random, low, high);
    };
    View view = View::scalar(nullptr, DType::kFloat64);
    view.ndim = 2;
    const Index offset = draw(-1, kCapacity);
    __int128 lowest = offset;
    __int128 highest = offset;
    __int128 size = 1;
    bool negative = false;
    for (int axis = 0; axis < 2; ++axis) {
      view.shape[axis] = draw(1, 6);
      view.strides[axis] = draw(-8, 8);
      (view.strides[axis] < 0 ? lowest : highest) +=
          static_cast<__int128>(view.strides[axis]) * (view.shape[axis] - 1);
      size *= view.shape[axis];
      negative = negative || view.shape[axis] < 0;
    }
    if (!negative && size < kExtremes[0] && lowest >= 0 && highest < kCapacity) {
      CHECK_NOTHROW(bindToBuffer(view, buffer, kCapacity, offset));
      ++accepted;
    } else {
      CHECK_THROWS_AS(bindToBuffer(view, buffer, kCapacity, offset), std::invalid_argument);
    }
  }
  CHECK(accepted > 1000);
}

TEST_CASE("each task runs once, however many threads call at the same time") {
  setThreadLimit(4);
  std::atomic<int> faults{0};
  std::vector<std::thread> callers;
  callers.reserve(3);
  for (int caller = 0; caller < 3; ++caller) {
    callers.emplace_back([&] {
      for (Index count = 0; count < 500; ++count) {
        std::vector<int> runs(count);
        parallelTasks(count, 4, [&](Index task) { ++runs[task]; });
        if (std::count(runs.begin(), runs.end(), 1) != count) ++faults;
      }
    });
  }
  for (std::thread& caller : callers) caller.join();
  CHECK(faults.load() == 0);
}

TEST_CASE("a task's exception reaches the caller") {
  setThreadLimit(4);
  CHECK_THROWS_WITH(parallelTasks(64, 4, [](Index task) { require(task != 63, "the last task"); }),
                    "the last task");
}

}  // namespace ndfold::test

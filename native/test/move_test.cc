#include "engine/elementwise/map.h"
#include "engine/indexing/splice.h"
#include "engine/ordering/order.h"
#include "test/support.h"

namespace ndfold::test {
namespace {

template <class To, class T>
void checkCopy(const Problem& problem, const Array<T>& values, Random& random) {
  const std::vector<T> source = values.elements();
  onEveryRuntime([&] {
    const Array<To> out(problem.shape, random, true);
    copy(out.view, values.view);
    CHECK(out.elements() == std::vector<To>(source.begin(), source.end()));
  });
}

}  // namespace

TEST_CASE_TEMPLATE("copies and casts go between any layouts", T, std::uint8_t, std::int16_t, float,
                   std::int64_t) {
  forEachProblem<T>([](const Problem& problem, const Array<T>& values, Random& random) {
    checkCopy<T>(problem, values, random);
    checkCopy<double>(problem, values, random);
  });
}

TEST_CASE_TEMPLATE("insert puts each value before its position", T, std::uint8_t, std::int16_t, float,
                   std::int64_t) {
  forEachProblem<T>([](const Problem& problem, const Array<T>& array, Random& random) {
    const Index count = between(random, 0, 1) == 0 ? between(random, 0, 3) : problem.length() / 3;
    std::vector<Index> positions(count);
    std::vector<std::vector<T>> before(problem.length() + 1);
    Shape valueShape(problem.shape.size(), 1);
    valueShape[problem.axis] = count;
    const Array<T> values(valueShape, random, true);
    const std::vector<T> inserted = values.elements();
    for (Index i = 0; i < count; ++i)
      before[positions[i] = between(random, 0, problem.length())].push_back(inserted[i]);

    const auto expected =
        problem.mapLanes<T>(array.elements(), problem.length() + count, [&](const auto& lane) {
          std::vector<T> grown;
          for (Index i = 0; i <= problem.length(); ++i) {
            grown.insert(grown.end(), before[i].begin(), before[i].end());
            if (i < problem.length()) grown.push_back(lane[i]);
          }
          return grown;
        });
    onEveryRuntime([&] {
      const Array<T> out(problem.withLength(problem.length() + count), random, between(random, 0, 1) == 1);
      CHECK(insert(out.view, array.view, problem.axis, View::run(positions.data(), DType::kInt64, count),
                   values.view));
      CHECK(out.elements() == expected);
    });
  });
}

TEST_CASE_TEMPLATE("sort agrees with the standard library", T, std::int8_t, std::uint32_t, double) {
  setThreadLimit(3);
  forEachProblem<T>([](const Problem& problem, const Array<T>& values, Random& random) {
    const Array<T> out(problem.shape, random, true);
    sort(problem.axis, false, out.view, values.view);
    CHECK(out.elements() == problem.mapLanes<T>(values.elements(), problem.length(), [](std::vector<T> lane) {
      std::sort(lane.begin(), lane.end());
      return lane;
    }));
  });
}

}  // namespace ndfold::test

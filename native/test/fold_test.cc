#include "drivers/axis.h"
#include "drivers/scan.h"
#include "test/support.h"

namespace ndfold::test {
namespace {

template <class T>
T pairwise(const T* values, Index count) {
  if (count > 128)
    return pairwise(values, count / 16 * 8) + pairwise(values + count / 16 * 8, count - count / 16 * 8);
  T r[8] = {};
  Index done = 0;
  for (; done < count / 8 * 8; ++done) r[done % 8] += values[done];
  T total = ((r[0] + r[1]) + (r[2] + r[3])) + ((r[4] + r[5]) + (r[6] + r[7]));
  for (; done < count; ++done) total += values[done];
  return total;
}

template <class T>
using Total = std::conditional_t<kIsFloat<T>, T, std::uint64_t>;

template <class T>
Total<T> sumOf(const std::vector<T>& lane) {
  if constexpr (kIsFloat<T>) return pairwise(lane.data(), std::ssize(lane));
  else return std::accumulate(lane.begin(), lane.end(), Total<T>{});
}

template <class Out, class T, class Fold>
void checkReduction(ReduceOp op, const Problem& problem, const Array<T>& values, Random& random, Fold fold) {
  const auto expected = problem.mapLanes<Out>(values.elements(), 1,
                                              [&](const auto& lane) { return std::vector<Out>{fold(lane)}; });
  onEveryRuntime([&] {
    const Array<Out> out(problem.withLength(1), random, true);
    ReduceCall call;
    call.op = op;
    call.work = dtypeOf<Out>();
    call.terms.values = values.view;
    call.axes = std::uint64_t{1} << problem.axis;
    call.out = out.view;
    CHECK(reduce(call));
    CHECK(out.elements() == expected);
  });
}

}  // namespace

TEST_CASE_TEMPLATE("a contiguous sum is pairwise at every length and alignment", T, float, double) {
  Random random(1);
  Shape lengths(300);
  std::iota(lengths.begin(), lengths.end(), 1);
  for (const Index edge : {2048, 65536, 114688, 229376})
    lengths.insert(lengths.end(), {edge - 1, edge, edge + 1});
  for (const Index length : lengths) {
    const Array<T> values({length}, random, false);
    const T expected = sumOf(values.elements());
    onEveryRuntime([&] {
      T total = 0;
      CHECK(reduceRun(ReduceOp::sum, dtypeOf<T>(), values.view.data, dtypeOf<T>(), length, &total));
      CHECK(total == expected);
    });
  }
}

TEST_CASE_TEMPLATE("reductions agree with plain loops on any layout", T, std::int8_t, std::uint16_t,
                   std::int32_t, std::uint64_t, float, double) {
  forEachProblem<T>([](const Problem& problem, const Array<T>& values, Random& random) {
    checkReduction<Total<T>>(ReduceOp::sum, problem, values, random, sumOf<T>);
    if (problem.length() == 0) return;
    checkReduction<T>(ReduceOp::min, problem, values, random,
                      [](const auto& lane) { return *std::min_element(lane.begin(), lane.end()); });
    checkReduction<Index>(ReduceOp::argmax, problem, values, random, [](const auto& lane) {
      return std::max_element(lane.begin(), lane.end()) - lane.begin();
    });
  });
}

TEST_CASE_TEMPLATE("running totals add in sequence on any layout", T, std::int8_t, std::uint64_t, float,
                   double) {
  forEachProblem<T>([](const Problem& problem, const Array<T>& values, Random& random) {
    const auto expected =
        problem.mapLanes<Total<T>>(values.elements(), problem.length(), [](const auto& lane) {
          std::vector<Total<T>> totals(lane.begin(), lane.end());
          std::partial_sum(totals.begin(), totals.end(), totals.begin());
          return totals;
        });
    onEveryRuntime([&] {
      const Array<Total<T>> out(problem.shape, random, between(random, 0, 1) == 1);
      ScanCall call{.op = ScanOp::sum,
                    .work = out.view.dtype,
                    .values = values.view,
                    .axis = problem.axis,
                    .out = out.view};
      CHECK(scan(call));
      CHECK(out.elements() == expected);
    });
  });
}

}  // namespace ndfold::test

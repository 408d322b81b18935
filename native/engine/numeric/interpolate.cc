#include <initializer_list>

#include "engine/numeric/products.h"
#include "engine/ordering/search.h"
#include "runtime/interrupt.h"
#include "runtime/thread_pool.h"

namespace ndfold {
namespace {

double onLine(double x, const double* xp, const double* fp) {
  const double slope = (fp[1] - fp[0]) / (xp[1] - xp[0]);
  const double value = slope * (x - xp[0]) + fp[0];
  if (!__builtin_isnan(value)) return value;
  // An infinite end may give a number from the other side.
  return fp[0] == fp[1] ? fp[0] : slope * (x - xp[1]) + fp[1];
}

}  // namespace

void interpolate(const View& out, const View& x, const View& xp, const View& fp, const View& ends) {
  for (const View* view : {&out, &x, &xp, &fp, &ends})
    require(view->isRun() && view->dtype == DType::kFloat64, "expected packed float64");
  require(out.hasShapeOf(x) && xp.hasShapeOf(fp) && xp.size() > 0 && ends.size() == 2, "shapes do not match");
  constexpr Index kBlock = 256;
  const Index points = xp.size();
  const double* xs = xp.as<double>();
  const double* ys = fp.as<double>();
  parallelRanges(ceilDiv(x.size(), kBlock), threadsFor(x.size(), 128), [&](Index begin, Index end) {
    Index places[kBlock];
    for (Index start = begin * kBlock; start < end * kBlock; start += kBlock) {
      checkInterrupt();
      const double* block = x.as<double>() + start;
      const Index count = lesser(kBlock, x.size() - start);
      searchBlocks<true>(places, block, count, xs, points);
      for (Index i = 0; i < count; ++i) {
        const Index before = places[i] - 1;
        double& result = out.as<double>()[start + i];
        if (__builtin_isnan(block[i])) result = block[i];
        else if (before < 0) result = ends.as<double>()[0];
        else if (block[i] == xs[before]) result = ys[before];
        else
          result = before == points - 1 ? ends.as<double>()[1] : onLine(block[i], xs + before, ys + before);
      }
    }
  });
}

}  // namespace ndfold

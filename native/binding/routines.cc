// Engine functions whose messages are just their arguments. types/addon.ts names them too.
#include "binding/arguments.h"
#include "binding/exports.h"
#include "engine/calendar.h"
#include "engine/generate.h"
#include "engine/members.h"
#include "engine/order.h"
#include "engine/products.h"
#include "engine/sequential.h"
#include "engine/series.h"

namespace ndfold::binding {

void exportRoutines(Napi::Object exports) {
// NOLINTNEXTLINE(bugprone-macro-parentheses): a template argument
#define NDFOLD_EXPORT(name) exportFunction<withArguments<name>>(exports, #name)
  NDFOLD_EXPORT(sort);
  NDFOLD_EXPORT(argsort);
  NDFOLD_EXPORT(quantile);
  NDFOLD_EXPORT(quantileWindows);
  NDFOLD_EXPORT(factorize);
  NDFOLD_EXPORT(foldByKey);
  NDFOLD_EXPORT(foldWindows);
  NDFOLD_EXPORT(scanByKey);
  NDFOLD_EXPORT(weighByAge);
  NDFOLD_EXPORT(fillGaps);
  NDFOLD_EXPORT(shiftByKey);
  NDFOLD_EXPORT(rank);
  NDFOLD_EXPORT(scatter);
  NDFOLD_EXPORT(accumulateRows);
  NDFOLD_EXPORT(shuffle);
  NDFOLD_EXPORT(fillExponential);
  NDFOLD_EXPORT(fillDistinct);
  NDFOLD_EXPORT(findMembers);
  NDFOLD_EXPORT(vecdot);
  NDFOLD_EXPORT(matmul);
  NDFOLD_EXPORT(interpolate);
  NDFOLD_EXPORT(calendar);
  NDFOLD_EXPORT(recode);
  NDFOLD_EXPORT(findEnds);
  NDFOLD_EXPORT(partitionOrder);
#undef NDFOLD_EXPORT
}

}  // namespace ndfold::binding

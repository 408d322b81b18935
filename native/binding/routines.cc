// Engine functions whose messages are just their arguments. types/addon.ts names them too.
#include "binding/arguments.h"
#include "binding/exports.h"
#include "drivers/accumulate.h"
#include "drivers/keyed.h"
#include "drivers/states.h"
#include "drivers/window.h"
#include "engine/elementwise/calendar.h"
#include "engine/generating/generate.h"
#include "engine/indexing/sequential.h"
#include "engine/numeric/products.h"
#include "engine/ordering/members.h"
#include "engine/ordering/order.h"
#include "engine/series/series.h"
#include "folds/distinct.h"
#include "folds/sketch.h"
#include "folds/top.h"
#include "keys/factorize.h"
#include "keys/ranking.h"
#include "keys/tails.h"
#include "keys/text_order.h"
#include "read/encodings.h"

namespace ndfold::binding {

namespace {

// One string, since an object for each fold would slow the load.
Napi::String describeFolds(Napi::Env env) {
  std::string list;
  for (Index number = 0; number < std::ssize(allFolds()); ++number) {
    const FoldKernel& fold = allFolds()[number];
    const FoldKernel& lasting = lastingFolds()[number];
    Index owner = 0;
    while (lastingFolds()[owner].start != lasting.start || lastingFolds()[owner].addRows != lasting.addRows)
      ++owner;
    list += fold.name;
    for (const Index field : {static_cast<Index>(fold.input), static_cast<Index>(fold.result),
                              fold.stateSize / 8, lasting.stateSize / 8, owner, Index{fold.givesRows}})
      list += ' ' + std::to_string(field);
    list += ',';
  }
  list.pop_back();
  return Napi::String::New(env, list);
}

}  // namespace

void exportRoutines(Napi::Object exports) {
// NOLINTNEXTLINE(bugprone-macro-parentheses): a template argument
#define NDFOLD_EXPORT(name) exportFunction<withArguments<name>>(exports, #name)
  NDFOLD_EXPORT(sort);
  NDFOLD_EXPORT(argsort);
  NDFOLD_EXPORT(quantile);
  NDFOLD_EXPORT(quantileWindows);
  NDFOLD_EXPORT(boundKeys);
  NDFOLD_EXPORT(rangeOfKeys);
  NDFOLD_EXPORT(rankKeys);
  NDFOLD_EXPORT(factorize);
  NDFOLD_EXPORT(foldByKey);
  NDFOLD_EXPORT(foldWindows);
  NDFOLD_EXPORT(startStates);
  NDFOLD_EXPORT(accumulate);
  NDFOLD_EXPORT(absorbStates);
  NDFOLD_EXPORT(mergeStates);
  NDFOLD_EXPORT(finishStates);
  NDFOLD_EXPORT(findCells);
  NDFOLD_EXPORT(joinCells);
  NDFOLD_EXPORT(quantileOfCells);
  NDFOLD_EXPORT(groupTails);
  NDFOLD_EXPORT(layOutTails);
  NDFOLD_EXPORT(keepTails);
  NDFOLD_EXPORT(packTails);
  NDFOLD_EXPORT(countDistinct);
  NDFOLD_EXPORT(countDistinctWindows);
  NDFOLD_EXPORT(topByKey);
  NDFOLD_EXPORT(takeKeys);
  NDFOLD_EXPORT(interpolateGaps);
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
  NDFOLD_EXPORT(findLatest);
  NDFOLD_EXPORT(vecdot);
  NDFOLD_EXPORT(matmul);
  NDFOLD_EXPORT(interpolate);
  NDFOLD_EXPORT(calendar);
  NDFOLD_EXPORT(recode);
  NDFOLD_EXPORT(findEnds);
  NDFOLD_EXPORT(partitionOrder);
  NDFOLD_EXPORT(rankTexts);
  NDFOLD_EXPORT(matchTexts);
  NDFOLD_EXPORT(packTexts);
  NDFOLD_EXPORT(decodeCodePage);
  NDFOLD_EXPORT(decodeUtf16);
#undef NDFOLD_EXPORT
  exports.Set("folds", describeFolds(exports.Env()));
}

}  // namespace ndfold::binding

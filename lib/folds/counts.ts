// How many values there are: that are not missing, not zero, or distinct.

import { runRoutine } from '../addon/routines.js';
import { toNumericView, toOrderedView } from '../args/operands.js';
import { toFlag, type Options } from '../args/options.js';
import { codesOf, countsOf, keyOfNumbers, type CallKey } from '../compute/keys/key.js';
import { countTrue } from '../compute/numeric/fold-all.js';
import { allocate, scalarView } from '../memory/allocate.js';
import { copyInto, reshaped } from '../memory/copying.js';
import { ticksOf } from '../memory/mapping.js';
import { FLOAT64, INT64, isTime, Kind } from '../view/dtypes.js';
import { broadcastView } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { runFolds } from './drivers.js';
import { standInFor } from './keyed-ops.js';
import { checkMinCount, isComplete, keyArguments, NO_KEY, windowArguments } from './grouping.js';
import { foldInto, keptShape, parseReducing, toResult, withoutMissing, type Reducing } from './reduce.js';

/** A lone count is a number, though arrays of them are int64. */
function toCounts(call: Reducing, counts: View): unknown {
  return call.lone ? Number(counts.at(counts.offset)) : toResult(call, counts);
}

/** Below this many rows, a plain tally is over before a fold is planned. */
const LEAST_FOLDED = 2 ** 14;

/** How many rows each category has. */
export function rowsOfEach(key: CallKey): View {
  if (key.labels.size < LEAST_FOLDED) return countsOf({ codes: codesOf(key), count: key.count });
  const out = allocate([key.count], INT64);
  const a = standInFor(key.labels);
  runFolds(
    { axes: [0], grouping: { axis: 0, key, window: undefined } },
    { kernel: 'count', work: FLOAT64, out, a },
  );
  return out;
}

/** How many terms each result has. */
export function countTermsInto(counts: View, call: Reducing, skipsNan: boolean): void {
  const { a, mask } = call;
  if (call.grouping)
    runFolds(call, {
      kernel: 'count',
      work: FLOAT64,
      skipsNan,
      out: counts,
      a: skipsNan ? a : standInFor(a),
      mask,
    });
  else if (skipsNan) foldInto(counts, call, { op: 'countNumbers', work: INT64 });
  else if (!mask) copyInto(counts, scalarView(call.count, INT64, 'a'));
  else {
    const taken = broadcastView(mask, a.shape, 'where');
    foldInto(counts, { ...call, a: taken, mask: undefined }, { op: 'countNonzero', work: INT64 });
  }
}

export function countOfNonzero(value: unknown, options: Options): unknown {
  const call = parseReducing(toNumericView(value, 'a'), options);
  if (call.lone && !call.mask) return countTrue(call.a);
  const counts = allocate(call.shape, INT64);
  foldInto(counts, call, { op: 'countNonzero', work: INT64 });
  return toCounts(call, counts);
}

export function countOfKnown(value: unknown, options: Options): unknown {
  toFlag(options.skipNan, 'skipNan');
  const given = parseReducing(toOrderedView(value, 'a'), options, options.axis, true);
  const call = isTime(given.a.dtype) ? withoutMissing(given) : given;
  const counts = allocate(call.shape, INT64);
  checkMinCount(call.grouping, INT64);
  countTermsInto(counts, call, call.a.dtype.kind === Kind.Float);
  return toCounts(call, counts);
}

export function countOfDistinct(value: unknown, options: Options): unknown {
  const skipsNan = toFlag(options.skipNan, 'skipNan');
  const given = parseReducing(toOrderedView(value, 'a'), options, options.axis, true);
  const { a, grouping } = given;
  const window = grouping?.window;
  const { mask } = skipsNan && (window !== undefined || isTime(a.dtype)) ? withoutMissing(given) : given;
  const counts = allocate(grouping ? given.shape : keptShape(given), INT64);
  const keys = grouping ? keyArguments(grouping) : NO_KEY;
  checkMinCount(grouping, INT64);
  if (window) {
    const { codes, count } = keyOfNumbers(reshaped(ticksOf(a), [a.size]));
    const arrays = [counts, reshaped(codes, a.shape)];
    isComplete(
      runRoutine('countDistinctWindows', count, mask, ...keys, ...windowArguments(window), ...arrays),
      grouping,
    );
  } else {
    runRoutine('countDistinct', skipsNan, mask, ...keys, given.axes, counts, ticksOf(a));
  }
  return toCounts(given, reshaped(counts, given.shape));
}

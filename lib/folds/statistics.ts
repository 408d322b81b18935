// Folds of one or two arrays that are just a native fold, in every form of call.

import { toNumericView, toOrderedView } from '../args/operands.js';
import { toFlag, type Options } from '../args/options.js';
import { allocate } from '../memory/allocate.js';
import { asDType } from '../memory/copying.js';
import { missingIn, setWhere, ticksOf } from '../memory/mapping.js';
import { FLOAT64, floatOf, isTime, promote } from '../view/dtypes.js';
import { broadcastShapes, broadcastView } from '../view/reshaping.js';
import { sameShape, type View } from '../view/view.js';
import type { Fold } from './descriptor.js';
import { runFolds, type FoldSettings } from './drivers.js';
import { parseReducing, toResult } from './reduce.js';

export function settingsOf(fold: Fold, options: Options): FoldSettings {
  return {
    kernel: fold.kernel as string,
    work: FLOAT64,
    skipsNan: fold.skipsNan === true || toFlag(options.skipNan, 'skipNan'),
    option: fold.option?.(options),
  };
}

function run(fold: Fold, options: Options, a: View, second?: View): unknown {
  const { kernel, work, skipsNan, option } = settingsOf(fold, options);
  const call = parseReducing(a, options, options.axis, true);
  const dtype = second ? promote(floatOf(a.dtype), floatOf(second.dtype)) : floatOf(a.dtype);
  const out = allocate(call.shape, dtype);
  runFolds(call, { kernel, work, skipsNan, option, out, a, second, mask: call.mask });
  return toResult(call, out);
}

export function statisticOf(fold: Fold, a: unknown, options: Options): unknown {
  return run(fold, options, toNumericView(a, 'a'));
}

/** A time counts as its number of ticks. */
export function toNumbers(view: View): View {
  if (!isTime(view.dtype)) return view;
  const [ticks, gaps] = [asDType(ticksOf(view), FLOAT64), missingIn(view)];
  return gaps ? setWhere(ticks, gaps, NaN) : ticks;
}

export function statisticOfPairs(fold: Fold, x: unknown, y: unknown, options: Options): unknown {
  const [first, second] = [toOrderedView(x, 'x'), toOrderedView(y, 'y')].map(toNumbers);
  const shape = broadcastShapes(first.shape, second.shape, 'y');
  return run(fold, options, sameShape(first.shape, shape) ? first : broadcastView(first, shape, 'x'), second);
}

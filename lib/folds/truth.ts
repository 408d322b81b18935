// any and all.

import { toNumericView } from '../args/operands.js';
import type { Options } from '../args/options.js';
import { BOOL } from '../view/dtypes.js';
import { foldInto, parseReducing, targetOf, toInitial, toResult } from './reduce.js';
import { checkOnlyDType } from '../compute/elementwise/ufunc-plans.js';

export function truth(op: 'any' | 'all', value: unknown, options: Options, axis = options.axis): unknown {
  const call = parseReducing(toNumericView(value, 'a'), options, axis);
  checkOnlyDType(options.dtype, BOOL);
  const target = targetOf(call, BOOL);
  foldInto(target, call, { op, work: BOOL, initial: toInitial(options.initial, BOOL) });
  return toResult(call, target);
}

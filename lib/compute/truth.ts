// any and all.

import { toNumericView } from '../args/operands.js';
import { optionalDType, type Options } from '../args/options.js';
import { expected, typeError } from '../base/errors.js';
import { BOOL } from '../view/dtypes.js';
import { foldInto, parseReducing, targetOf, toInitial, toResult } from './reduce.js';

/** Logical ufuncs take a `dtype` option, but have only the one. */
export function checkBoolDType(value: unknown): void {
  const dtype = optionalDType(value) ?? BOOL;
  if (dtype !== BOOL) throw typeError(expected('dtype', 'bool', dtype.name));
}

export function truth(op: 'any' | 'all', value: unknown, options: Options, axis = options.axis): unknown {
  const call = parseReducing(toNumericView(value, 'a'), options, axis);
  checkBoolDType(options.dtype);
  const target = targetOf(call, BOOL);
  foldInto(target, call, { op, work: BOOL, initial: toInitial(options.initial, BOOL) });
  return toResult(call, target);
}

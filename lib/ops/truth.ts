import type { Reduction } from '../../types/functions.js';
import type { CountOptions, TruthOptions } from '../../types/options.js';
import { toNumericView } from '../args/operands.js';
import { NO_OPTIONS, optionalDType, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { BOOL, INT64 } from '../array/dtypes.js';
import { allAxes } from '../array/reshaping.js';
import { NO_AXES, type View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { expected, typeError } from '../errors.js';
import type { ReduceOp } from '../../types/addon.js';
import * as engine from '../native/engine.js';
import { deliver, foldInto, parseReducing, quickly, REDUCE_OPTIONS, targetOf } from './reducing.js';
import { toInitial } from './sums.js';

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
  return deliver(call, target);
}

/** Reduces a whole array to its stored element, for other functions' own use. */
export function foldAll(op: ReduceOp, view: View, work = view.dtype): unknown {
  const target = allocate(NO_AXES, work);
  engine.reduce({ op, work }, target, view, allAxes(view.shape.length));
  return target.data[0];
}

export function countTrue(view: View): number {
  return Number(foldAll('countNonzero', view, INT64));
}

function defineTruth<Name extends 'any' | 'all'>(name: Name): Reduction<Name, 'bool', TruthOptions> {
  const quick = quickly(name, () => BOOL);
  return define(
    {
      name,
      args: ['a'],
      options: [...REDUCE_OPTIONS, 'where'],
      bare: 'axis',
      relevant: ['a', 'where', 'out'],
      fallsBackToMethod: true,
    },
    (a: unknown, options: Options) =>
      (options === NO_OPTIONS ? quick(a) : undefined) ?? truth(name, a, options),
  );
}

/** Whether any element is not zero. NaN is not zero. */
export const any = defineTruth('any');
/** Whether no element is zero. */
export const all = defineTruth('all');

/** How many elements are not zero. */
export const countNonzero: Reduction<'countNonzero', 'index', CountOptions> = define(
  { name: 'countNonzero', args: ['a'], options: ['axis', 'keepdims'], bare: 'axis', relevant: ['a'] },
  (a: unknown, options: Options) => {
    const call = parseReducing(toNumericView(a, 'a'), options);
    if (call.lone) return countTrue(call.a);
    const target = targetOf(call, INT64);
    foldInto(target, call, { op: 'countNonzero', work: INT64 });
    return deliver(call, target);
  },
);

// The methods of ufuncs. Those that fold run along axis 0 by default.

import type { ArrayFunction, UfuncMethod } from '../../types/protocol.js';
import { toArrayResult, toOut } from '../args/arrays.js';
import { toAxis } from '../args/axes.js';
import { checkNumeric, toNumericView } from '../args/operands.js';
import type { Options } from '../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { extreme } from '../folds/extremes.js';
import { checkBounds, toIndices } from '../compute/indexing/indices.js';
import { CUMPROD_OPTIONS, CUMSUM_OPTIONS, runningFold, workOf, type FoldOp } from '../folds/scan.js';
import { PROD_OPTIONS, SUM_OPTIONS, toCastable, total } from '../folds/totals.js';
import { truth } from '../folds/truth.js';
import type { Ufunc } from '../compute/elementwise/ufunc-plans.js';
import { define, type Implementation } from '../dispatch/define.js';
import type { Probes } from '../dispatch/definitions.js';
import { allocate } from '../memory/allocate.js';
import { isTime } from '../view/dtypes.js';
import { replaced } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { axisProbes, reductionProbes } from './probes.js';
import { accumulateByUfunc, outerByUfunc, reduceAtByUfunc, reduceByUfunc, updateAt } from './ufunc-chains.js';
import * as engine from '../addon/engine.js';

function reduce(op: FoldOp, a: unknown, options: Options): unknown {
  const { axis = 0 } = options;
  if (op === 'sum' || op === 'prod') return total(op, false, a, options, axis);
  return op === 'min' || op === 'max' ? extreme(op, a, options, axis) : truth(op, a, options, axis);
}

function toOnlyAxis({ shape }: View, { axis = 0 }: Options): number {
  if (shape.length === 0) throw typeError(expected('a', 'at least one axis', 'a 0-d array'));
  if (axis === null && shape.length > 1)
    throw new ValueError(expected('axis', `one axis of a ${shape.length}-d array`, 'null'));
  return toAxis(axis ?? 0, shape.length);
}

function accumulate(ufunc: Ufunc, op: FoldOp | undefined, value: unknown, options: Options): unknown {
  const a = op ? toCastable(value, options.dtype) : toNumericView(value, 'a');
  const axis = toOnlyAxis(a, options);
  return op ? runningFold(op, false, a, axis, options) : accumulateByUfunc(ufunc, a, axis, options);
}

function reduceAt(
  ufunc: Ufunc,
  op: FoldOp | undefined,
  value: unknown,
  indices: unknown,
  options: Options,
): unknown {
  const a = toNumericView(value, 'a');
  const given = toNumericView(indices, 'indices');
  if (given.shape.length !== 1)
    throw new ValueError(expected('indices', 'one axis', `shape ${formatShape(given.shape)}`));
  const starts = toIndices(given, 'indices');
  const axis = toOnlyAxis(a, options);
  checkBounds(starts, 0, a.shape[axis] - 1, axis, 'indices');
  if (!op) return reduceAtByUfunc(ufunc, a, axis, starts, options);
  const shape = replaced(a.shape, axis, starts.size);
  const out = toOut(options.out, shape);
  const work = checkNumeric(workOf(op, a, options.dtype, out), 'dtype');
  const target = out ?? allocate(shape, work);
  if (isTime(target.dtype)) checkNumeric(target.dtype, 'out');
  engine.reduceAt({ op, work }, target, a, axis, starts);
  return toArrayResult(target, out, options.out);
}

const ALONG_AXIS = ['axis', 'dtype', 'out'];
const REDUCING = [...ALONG_AXIS, 'keepdims', 'initial', 'where'];
export const UFUNC_OPTIONS = ['dtype', 'out', 'where', 'casting'];

const PROBES: Partial<Record<UfuncMethod, Probes>> = {
  reduce: reductionProbes('matrix'),
  accumulate: axisProbes('matrix'),
  reduceat: ({ vector, matrix }) => [
    [vector, [0, 2, 5]],
    [matrix, [0, 3], { axis: 1 }],
  ],
};

/** `op` is the fold that the addon has for it, if any. */
export function addUfuncMethods(func: ArrayFunction, ufunc: Ufunc, op: FoldOp | undefined): void {
  const add = (
    method: UfuncMethod,
    args: string[],
    options: readonly string[],
    implementation: Implementation,
  ): void => {
    const relevant = [...args, 'out', 'where'].filter(
      (name) => args.includes(name) || options.includes(name),
    );
    const bare = options.includes('axis') ? 'axis' : undefined;
    const probes = (op && PROBES[method]) ?? null;
    Object.defineProperty(func, method, {
      value: define(
        {
          name: `${ufunc.name}.${method}`,
          args,
          options,
          bare,
          relevant,
          ufunc: { get: () => func, method },
          probes,
        },
        implementation,
      ),
    });
  };
  const isUnary = ufunc.args.length === 1;
  if (!['comparison', 'classification', 'bitCount'].includes(ufunc.family))
    add(
      'at',
      isUnary ? ['a', 'indices'] : ['a', 'indices', 'b'],
      [],
      (a: unknown, indices: unknown, b: unknown) => {
        updateAt(ufunc, a, indices, b);
      },
    );
  if (isUnary) return;
  add('outer', ['x1', 'x2'], UFUNC_OPTIONS, (x: unknown, y: unknown, options: Options) =>
    outerByUfunc(ufunc, x, y, options),
  );
  add(
    'reduce',
    ['a'],
    op === 'sum' ? SUM_OPTIONS : op ? PROD_OPTIONS : REDUCING,
    (a: unknown, options: Options) => (op ? reduce(op, a, options) : reduceByUfunc(ufunc, a, options)),
  );
  add(
    'accumulate',
    ['a'],
    op === 'sum' ? CUMSUM_OPTIONS : op ? CUMPROD_OPTIONS : ALONG_AXIS,
    (a: unknown, options: Options) => accumulate(ufunc, op, a, options),
  );
  add('reduceat', ['a', 'indices'], ALONG_AXIS, (a: unknown, indices: unknown, options: Options) =>
    reduceAt(ufunc, op, a, indices, options),
  );
}

// `reduce`, `accumulate` and `reduceat`. Their axis is 0 by default.

import type { ArrayFunction, UfuncMethod } from '../../types/protocol.js';
import * as engine from '../addon/engine.js';
import { toArrayResult, toOut } from '../args/arrays.js';
import { toAxis } from '../args/axes.js';
import { checkNumeric, toNumericView } from '../args/operands.js';
import type { Options } from '../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { extreme } from '../compute/extremes.js';
import { checkBounds, toIndices } from '../compute/indices.js';
import { CUMPROD_OPTIONS, CUMSUM_OPTIONS, runningFold, workOf, type FoldOp } from '../compute/scan.js';
import { PROD_OPTIONS, SUM_OPTIONS, toCastable, total } from '../compute/totals.js';
import { truth } from '../compute/truth.js';
import { define, type Implementation } from '../dispatch/define.js';
import type { Probes } from '../dispatch/definitions.js';
import { allocate } from '../memory/allocate.js';
import { replaced } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { axisProbes, reductionProbes } from './probes.js';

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

function accumulate(op: FoldOp, value: unknown, options: Options): unknown {
  const a = toCastable(value, options.dtype);
  return runningFold(op, false, a, toOnlyAxis(a, options), options);
}

function reduceAt(op: FoldOp, value: unknown, indices: unknown, options: Options): unknown {
  const a = toNumericView(value, 'a');
  const given = toNumericView(indices, 'indices');
  if (given.shape.length !== 1)
    throw new ValueError(expected('indices', 'one axis', `shape ${formatShape(given.shape)}`));
  const starts = toIndices(given, 'indices');
  const axis = toOnlyAxis(a, options);
  checkBounds(starts, 0, a.shape[axis] - 1, axis, 'indices');
  const shape = replaced(a.shape, axis, starts.size);
  const out = toOut(options.out, shape);
  const work = checkNumeric(workOf(op, a, options.dtype, out), 'dtype');
  const target = out ?? allocate(shape, work);
  engine.reduceAt({ op, work }, target, a, axis, starts);
  return toArrayResult(target, out, options.out);
}

const PROBES: Record<Exclude<UfuncMethod, '__call__'>, Probes> = {
  reduce: reductionProbes('matrix'),
  accumulate: axisProbes('matrix'),
  reduceat: ({ vector, matrix }) => [
    [vector, [0, 2, 5]],
    [matrix, [0, 3], { axis: 1 }],
  ],
};

export function addMethods(ufunc: ArrayFunction, op: FoldOp): ArrayFunction {
  const add = (
    method: keyof typeof PROBES,
    args: string[],
    options: readonly string[],
    implementation: Implementation,
  ): void => {
    const relevant = [...args, 'out', ...(method === 'reduce' ? ['where'] : [])];
    const spec = {
      name: `${ufunc.name}.${method}`,
      args,
      options,
      bare: 'axis',
      relevant,
      ufunc: { get: () => ufunc, method },
      probes: PROBES[method],
    };
    Object.defineProperty(ufunc, method, { value: define(spec, implementation) });
  };
  add('reduce', ['a'], op === 'sum' ? SUM_OPTIONS : PROD_OPTIONS, (a: unknown, options: Options) =>
    reduce(op, a, options),
  );
  add('accumulate', ['a'], op === 'sum' ? CUMSUM_OPTIONS : CUMPROD_OPTIONS, (a: unknown, options: Options) =>
    accumulate(op, a, options),
  );
  add('reduceat', ['a', 'indices'], CUMPROD_OPTIONS, (a: unknown, indices: unknown, options: Options) =>
    reduceAt(op, a, indices, options),
  );
  return ufunc;
}

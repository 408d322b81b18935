// `reduce`, `accumulate` and `reduceat` of a ufunc that has no fold of its own, and `outer` and `at` of any.

import * as engine from '../addon/engine.js';
import type { MapOp } from '../../types/addon.js';
import { runRoutine } from '../addon/routines.js';
import { toArrayResult, toOut, toTarget } from '../args/arrays.js';
import { wrap } from '../args/brand.js';
import { toNumericView, toOperand, toView, viewOfOperand } from '../args/operands.js';
import { checkCast, NO_OPTIONS, optionalDType, type Options } from '../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { applyUfunc, checkExponents } from '../compute/elementwise/elementwise.js';
import { joinAlong } from '../compute/indexing/join.js';
import { emptyError, parseReducing, toInitial, toResult } from '../folds/reduce.js';
import { scatterInto, toIndexArrays } from '../compute/indexing/scatter.js';
import { planOf, type Ufunc } from '../compute/elementwise/ufunc-plans.js';
import { allocate, scalarView } from '../memory/allocate.js';
import { asDType, copyInto, copyOf, reshaped } from '../memory/copying.js';
import { mapped } from '../memory/mapping.js';
import { BOOL, computedAs, FLOAT64, INT64, type DTypeInfo } from '../view/dtypes.js';
import { toNested } from '../view/elements.js';
import {
  broadcastView,
  lanesLast,
  movedAxes,
  permute,
  replaced,
  reverseAxes,
  sliceAxis,
} from '../view/reshaping.js';
import { sliceView } from '../view/slicing.js';
import { NO_AXES, sizeOf, type View } from '../view/view.js';

/** Those whose terms may be taken in any order, and what no terms give. */
const REORDERABLE: Partial<Record<MapOp, { identity?: number; isExact: boolean }>> = {
  bitwiseAnd: { identity: -1, isExact: true },
  bitwiseOr: { identity: 0, isExact: true },
  bitwiseXor: { identity: 0, isExact: true },
  logicalXor: { identity: 0, isExact: true },
  gcd: { identity: 0, isExact: true },
  fmin: { isExact: true },
  fmax: { isExact: true },
  hypot: { identity: 0, isExact: false },
  logaddexp: { identity: -Infinity, isExact: false },
};

function chainDTypes(ufunc: Ufunc, a: View, dtype: unknown): [work: DTypeInfo, result: DTypeInfo] {
  const wanted = optionalDType(dtype) ?? (ufunc.family === 'logical' ? BOOL : a.dtype);
  const sample = allocate(NO_AXES, wanted);
  const { result, work } = planOf(ufunc, sample, sample, NO_OPTIONS);
  if (computedAs(result) !== computedAs(work))
    throw typeError(expected('a', 'dtype bool, which is what each step gives', wanted.name));
  return [computedAs(work), result];
}

/** In place, down the first axis of a packed array. */
function accumulateDown(ufunc: Ufunc, rows: View): View {
  const [length] = rows.shape;
  if (length > 1) checkExponents(ufunc, rows.dtype, sliceAxis(rows, 0, 1, length - 1));
  runRoutine(
    'accumulateRows',
    ufunc.code,
    ufunc.swapped,
    reshaped(rows, [length, sizeOf(rows.shape.slice(1))]),
  );
  return rows;
}

function reduceDown(ufunc: Ufunc, terms: View, dtype: DTypeInfo): View {
  if (!REORDERABLE[ufunc.op]?.isExact)
    return copyOf(sliceView(accumulateDown(ufunc, copyOf(terms, dtype)), [-1]));
  let rows = asDType(terms, dtype);
  for (let length = rows.shape[0]; length > 1; length >>= 1) {
    const halves = mapped(
      ufunc.op,
      dtype,
      sliceAxis(rows, 0, 0, length >> 1),
      sliceAxis(rows, 0, length >> 1, length >> 1),
    );
    if (length % 2 === 1)
      engine.map(ufunc.op, dtype, sliceView(halves, [0]), [
        sliceView(halves, [0]),
        sliceView(rows, [length - 1]),
      ]);
    rows = halves;
  }
  return copyOf(sliceView(rows, [0]));
}

export function reduceByUfunc(ufunc: Ufunc, value: unknown, options: Options): unknown {
  const { axis = 0 } = options;
  const call = parseReducing(toNumericView(value, 'a'), options, axis);
  const [dtype, result] = chainDTypes(ufunc, call.a, options.dtype);
  const traits = REORDERABLE[ufunc.op];
  if (!traits && call.axes.length > 1)
    throw new ValueError(expected('axis', 'one, as the order of the terms matters', formatShape(call.axes)));
  const identity =
    traits?.identity === undefined
      ? undefined
      : asDType(
          scalarView(traits.identity, Number.isFinite(traits.identity) ? INT64 : FLOAT64, 'initial'),
          dtype,
        );
  if (call.mask && !identity) throw typeError('where: it is not supported for a ufunc that has no identity');
  const initial =
    toInitial(options.initial, dtype) ?? (call.count === 0 || !traits?.isExact ? identity : undefined);
  if (!initial && call.count === 0) throw emptyError(call, ", or 'initial'");
  const taken = call.mask ? mapped('select', dtype, call.mask, call.a, identity as View) : call.a;
  const size = sizeOf(call.shape);
  const terms = reverseAxes(reshaped(lanesLast(taken, call.axes), [size, call.count]));
  const rows = initial
    ? joinAlong([broadcastView(initial, [1, size], 'initial'), asDType(terms, dtype)], 0)
    : terms;
  return toResult(call, reshaped(asDType(reduceDown(ufunc, rows, dtype), result), call.shape));
}

function alongFirstAxis(
  ufunc: Ufunc,
  a: View,
  axis: number,
  options: Options,
  work: (rows: View, dtype: DTypeInfo) => View,
): unknown {
  const ndim = a.shape.length;
  const [dtype, resultDType] = chainDTypes(ufunc, a, options.dtype);
  const result = permute(
    asDType(work(permute(a, movedAxes(ndim, [axis], [0])), dtype), resultDType),
    movedAxes(ndim, [0], [axis]),
  );
  return toArrayResult(result, toOut(options.out, result.shape), options.out);
}

export function accumulateByUfunc(ufunc: Ufunc, a: View, axis: number, options: Options): unknown {
  return alongFirstAxis(ufunc, a, axis, options, (rows, dtype) => accumulateDown(ufunc, copyOf(rows, dtype)));
}

export function reduceAtByUfunc(
  ufunc: Ufunc,
  a: View,
  axis: number,
  starts: View,
  options: Options,
): unknown {
  return alongFirstAxis(ufunc, a, axis, options, (rows, dtype) => {
    const target = allocate(replaced(rows.shape, 0, starts.size), dtype);
    (toNested(starts, Number) as number[]).forEach((start, i, all) => {
      const count = Math.max(1, (all.at(i + 1) ?? rows.shape[0]) - start);
      copyInto(sliceView(target, [i]), reduceDown(ufunc, sliceAxis(rows, 0, start, count), dtype));
    });
    return target;
  });
}

export function outerByUfunc(ufunc: Ufunc, x: unknown, y: unknown, options: Options): unknown {
  const [a, b] = [toView(x, 'x1'), toView(y, 'x2')];
  return applyUfunc(
    ufunc,
    wrap(a.with([...a.shape, ...b.shape.map(() => 1)], [...a.strides, ...b.shape.map(() => 0)])),
    wrap(b),
    options,
  );
}

export function updateAt(ufunc: Ufunc, value: unknown, indices: unknown, given: unknown): void {
  const target = toTarget(value, 'a');
  const operand = ufunc.args.length === 1 ? undefined : toOperand(given, 'b');
  const { work, result } = planOf(ufunc, target, operand, NO_OPTIONS);
  checkCast(result, target.dtype, 'same_kind', 'a');
  const values = asDType(viewOfOperand(operand ?? 0, work, 'b'), work);
  checkExponents(ufunc, work, values);
  scatterInto(target, toIndexArrays(target, indices, 'indices'), values, ufunc.op, work);
}

// Which of the addon's two products suits a pair of arrays.

import { runRoutine } from '../../addon/routines.js';
import { toArrayResult, toOut } from '../../args/arrays.js';
import { checkNumeric, commonDType, toNumericView, toOperand, viewOfOperand } from '../../args/operands.js';
import { checkCast, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { flatRun, reshaped } from '../../memory/copying.js';
import { promote, type DTypeInfo } from '../../view/dtypes.js';
import { readElement } from '../../view/elements.js';
import {
  broadcastShapes,
  broadcastView,
  moveAxisLast,
  padAxes,
  reverseAxes,
  sliceAxis,
  withNewAxis,
} from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import { sizeOf, type View } from '../../view/view.js';
import { joinAlong } from '../indexing/join.js';

function newProduct(
  shape: readonly number[],
  dtype: DTypeInfo,
  depth: number,
  fill: (target: View) => void,
): View {
  if (depth === 0) return allocateZeros(shape, dtype);
  const target = allocate(shape, dtype);
  fill(target);
  return target;
}

export function checkDepths(a: number, b: number, shapes: readonly View[]): void {
  if (a !== b)
    throw new ValueError(
      `the axes to multiply have lengths ${a} and ${b}, in shapes ${shapes.map(({ shape }) => formatShape(shape)).join(' and ')}`,
    );
}

/** Along the last axis of each. The other axes broadcast. */
export function dotsOf(a: View, b: View, dtype: DTypeInfo): View {
  const depth = a.shape[a.shape.length - 1];
  checkDepths(depth, b.shape[b.shape.length - 1], [a, b]);
  const shape = broadcastShapes(a.shape, b.shape, 'x2');
  return newProduct(shape.slice(0, -1), dtype, depth, (target) =>
    runRoutine('vecdot', target, broadcastView(a, shape, 'x1'), broadcastView(b, shape, 'x2')),
  );
}

function swapLastAxes(view: View): View {
  return moveAxisLast(view, view.shape.length - 2);
}

/** Below this many terms in all, packing a matrix costs more than it saves. */
const FEW_TERMS = 1024;

/** Of the last two axes of each. The other axes broadcast. */
export function matrixProduct(a: View, b: View, dtype: DTypeInfo): View {
  const [[rows, depth], [otherDepth, cols]] = [a.shape.slice(-2), b.shape.slice(-2)];
  checkDepths(depth, otherDepth, [a, b]);
  const batch = broadcastShapes(a.shape.slice(0, -2), b.shape.slice(0, -2), 'x2');
  const isAlongTerms =
    cols === 1
      ? rows === 1 || (a.strides.at(-2) !== 1 && (depth > 4 || a.strides.at(-1) === 1))
      : rows === 1 && b.strides.at(-1) !== 1;
  if (isAlongTerms || rows * cols * depth <= FEW_TERMS)
    return dotsOf(
      withNewAxis(a, a.shape.length - 1),
      withNewAxis(swapLastAxes(b), b.shape.length - 2),
      dtype,
    );
  return newProduct([...batch, rows, cols], dtype, depth, (target) => {
    const multiply = (out: View, x: View, y: View): void => {
      if (out.shape.length > 2)
        for (let i = 0; i < out.shape[0]; i++)
          multiply(sliceView(out, [i]), sliceView(x, [i]), sliceView(y, [i]));
      else if (cols === 1) runRoutine('matmul', reverseAxes(out), reverseAxes(y), reverseAxes(x));
      else runRoutine('matmul', out, x, y);
    };
    multiply(
      target,
      broadcastView(a, [...batch, rows, depth], 'x1'),
      broadcastView(b, [...batch, depth, cols], 'x2'),
    );
  });
}

/** Each lane along the last axis of `a` with each of `b`. */
export function allDots(a: View, b: View, dtype: DTypeInfo): View {
  const asRows = (view: View): View =>
    reshaped(view, [sizeOf(view.shape.slice(0, -1)), view.shape[view.shape.length - 1]]);
  checkDepths(a.shape[a.shape.length - 1], b.shape[b.shape.length - 1], [a, b]);
  return reshaped(matrixProduct(asRows(a), reverseAxes(asRows(b)), dtype), [
    ...a.shape.slice(0, -1),
    ...b.shape.slice(0, -1),
  ]);
}

/** A JS scalar if no axis is left and there is no `out`. */
export function toProductResult(result: View, { out: given }: Options): unknown {
  const out = toOut(given, result.shape);
  if (out) checkCast(result.dtype, out.dtype, 'same_kind', 'out');
  return !out && result.shape.length === 0
    ? readElement(result, result.offset)
    : toArrayResult(result, out, given);
}

/** Both arrays, and their common dtype. */
export function toFactors(x: unknown, y: unknown, names: readonly string[]): [View, View, DTypeInfo] {
  const operands = [toOperand(x, names[0]), toOperand(y, names[1])];
  const dtype = checkNumeric(commonDType(operands), names[0]);
  return [viewOfOperand(operands[0], dtype, names[0]), viewOfOperand(operands[1], dtype, names[1]), dtype];
}

/** The sum of `kernel` times each stretch of `signal`, at least as long, with zeros beyond its ends. */
export function slidingDots(
  signal: View,
  kernel: View,
  mode: 'valid' | 'same' | 'full',
  dtype: DTypeInfo,
): View {
  const reach = kernel.size - 1;
  const before = { valid: 0, full: reach, same: Math.ceil(reach / 2) }[mode];
  const after = mode === 'same' ? reach - before : before;
  const dots = (run: View): View => {
    const count = run.size - reach;
    return reshaped(matrixProduct(padAxes(kernel, 2), run.with([kernel.size, count], [1, 1]), dtype), [
      count,
    ]);
  };
  const middle = dots(flatRun(signal, dtype));
  // The ends take only the terms that exist: a zero times an infinity would be NaN.
  const ends = (count: number, isStart: boolean): View => {
    const target = allocate([count], dtype);
    for (let i = 0; i < count; i++) {
      const length = isStart ? kernel.size - count + i : reach - i;
      const part = (view: View, fromEnd: boolean): View =>
        sliceAxis(view, 0, fromEnd ? view.size - length : 0, length);
      runRoutine('vecdot', sliceView(target, [i]), part(signal, !isStart), part(kernel, isStart));
    }
    return target;
  };
  return before + after === 0 ? middle : joinAlong([ends(before, true), middle, ends(after, false)], 0);
}

export function toSignals(x: unknown, y: unknown): [View, View, DTypeInfo] {
  const [a, v] = [toNumericView(x, 'a'), toNumericView(y, 'v')].map((view, i) => {
    if (view.shape.length > 1 || view.size === 0)
      throw new ValueError(
        expected('av'[i], 'one axis, and at least one element', `shape ${formatShape(view.shape)}`),
      );
    return padAxes(view, 1);
  });
  return [a, v, promote(a.dtype, v.dtype)];
}

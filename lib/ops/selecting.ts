// Picking elements out by position or by mask.

import type { ArrayInput, DTypeOf, NoOptions } from '../../types/arrays.js';
import type { Taken } from '../../types/methods.js';
import type { TakeOptions } from '../../types/options.js';
import type { Gives, Heavy, OnlySignal, Takes, Timing } from '../../types/timing.js';
import { toOut } from '../args/arrays.js';
import { isAbsent, toAxis } from '../args/axes.js';
import { toBoolView, toNumericView, toView } from '../args/operands.js';
import { checkCast, toChoice, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { reshaped } from '../array/copying.js';
import { isScalar, readElement } from '../array/elements.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { padAxes, replaced } from '../array/reshaping.js';
import { sliceView } from '../array/slicing.js';
import { checkedSize, sameShape, type View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { expected, formatShape, IndexError, ValueError } from '../errors.js';
import * as engine from '../native/engine.js';
import { checkBounds, nonzeroRows, refuseIndices, toIndices, truePositions } from './indices.js';
import { moveElements } from './moving.js';
import { deliverArray } from './reducing.js';

/** `indices` is packed, 1-D int64. */
export function takeAlong(a: View, indices: View, axis = 0, mode: engine.IndexMode = 'raise'): View {
  const length = a.shape[axis];
  const target = allocate(replaced(a.shape, axis, indices.size), a.dtype);
  if (target.size === 0 && mode === 'raise' && length > 0)
    checkBounds(indices, -length, length - 1, axis, 'indices');
  if (!moveElements(target, [a], (to, from) => engine.take(to, from[0], axis, indices, mode))) {
    refuseIndices(indices, -length, length - 1, axis, 'indices');
  }
  return target;
}

export function takeMasked(value: unknown, givenMask: unknown): NDArray {
  const a = toView(value, 'this');
  const mask = toBoolView(givenMask, 'mask');
  const covered = a.shape.slice(0, mask.shape.length);
  if (!sameShape(mask.shape, covered)) {
    throw new IndexError(
      expected('mask', `the leading lengths of shape ${formatShape(a.shape)}`, formatShape(mask.shape)),
    );
  }
  return wrap(takeAlong(reshaped(a, [mask.size, ...a.shape.slice(covered.length)]), truePositions(mask)));
}

export type TakeCall<T extends Timing> = <
  A extends ArrayInput,
  Indices extends ArrayInput,
  const O extends Takes<T, TakeOptions> | number | null = NoOptions,
>(
  a: A,
  indices: Indices,
  options?: O,
) => Gives<T, Taken<DTypeOf<A>, Indices, O>>;

/** The elements at `indices` along an axis, or of the flattened array. */
export const take: Heavy<'take', TakeCall<'now'>, TakeCall<'later'>> = define(
  {
    name: 'take',
    args: ['a', 'indices'],
    options: ['axis', 'out', 'mode'],
    bare: 'axis',
    relevant: ['a', 'out'],
    fallsBackToMethod: true,
  },
  (value: unknown, indices: unknown, options: Options) => {
    const whole = padAxes(toView(value, 'a'), 1);
    const flat = isAbsent(options.axis);
    const a = flat ? reshaped(whole, [whole.size]) : whole;
    const axis = flat ? 0 : toAxis(options.axis, a.shape.length);
    const given = toNumericView(indices, 'indices');
    const shape = a.shape.toSpliced(axis, 1, ...given.shape);
    checkedSize(shape, 'indices');
    const out = toOut(options.out, shape);
    if (out) checkCast(a.dtype, out.dtype, 'same_kind', 'out');
    const mode = toChoice(options.mode, 'mode', engine.INDEX_MODES);
    const result = reshaped(takeAlong(a, toIndices(given, 'indices'), axis, mode), shape);
    return flat && !out && isScalar(indices)
      ? readElement(result, 0)
      : deliverArray(result, out, options.out);
  },
);

export type NonzeroCall<T extends Timing> = (
  a: ArrayInput,
  ...options: OnlySignal<T>
) => Gives<T, NDArray<'int64'>[]>;

/** The indices of the elements that are not zero: one array for each axis. */
export const nonzero: Heavy<'nonzero', NonzeroCall<'now'>, NonzeroCall<'later'>> = define(
  { name: 'nonzero', args: ['a'], relevant: ['a'], fallsBackToMethod: true },
  (value: unknown) => {
    const a = toNumericView(value, 'a');
    if (a.shape.length === 0) throw new ValueError(expected('a', 'at least one axis', 'a 0-d array'));
    const rows = nonzeroRows(a, a.shape.length);
    return a.shape.map((_, axis) => wrap(sliceView(rows, [axis])));
  },
);

export type FlatNonzeroCall<T extends Timing> = (
  a: ArrayInput,
  ...options: OnlySignal<T>
) => Gives<T, NDArray<'int64'>>;

/** The positions, in C order, of the elements that are not zero. */
export const flatnonzero: Heavy<'flatnonzero', FlatNonzeroCall<'now'>, FlatNonzeroCall<'later'>> = define(
  { name: 'flatnonzero', args: ['a'], relevant: ['a'] },
  (a: unknown) => wrap(truePositions(toNumericView(a, 'a'))),
);

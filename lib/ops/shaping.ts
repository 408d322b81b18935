// Functions that rearrange an array's axes. Most return views.

import type { Axes, ShapeInput } from '../../types/arrays.js';
import type { Moving, Rearranging } from '../../types/functions.js';
import type { AnyOrder, AxisOption, Optional, OrderOption } from '../../types/options.js';
import { isAbsent, toAxes, toIntegers, toShape } from '../args/axes.js';
import { toView } from '../args/operands.js';
import { toChoice, type Options } from '../args/options.js';
import { copyOf, flatRun, reshaped } from '../array/copying.js';
import { wrap } from '../array/ndarray.js';
import {
  allAxes,
  broadcastView,
  movedAxes,
  permute,
  resolveShape,
  reverseAxes,
  sliceAxis,
} from '../array/reshaping.js';
import { checkedSize, isFortran, type View } from '../array/view.js';
import { define, type Spec } from '../dispatch/define.js';
import { expected, formatShape, ValueError } from '../errors.js';

export function wantsFortran(order: unknown): boolean {
  return toChoice(order, 'order', ['C', 'F']) === 'F';
}

/** A view whose C order is `order` of the array. 'K' is the order in memory, with no axis reversed. */
export function inOrder(a: View, order: unknown): View {
  if (order !== 'K') return keepsFortran(order, a, 'C') ? reverseAxes(a) : a;
  // As in NumPy, an axis goes before those with shorter strides, and a broadcast one has no say.
  const strideOf = (axis: number): number => (a.shape[axis] === 1 ? 0 : Math.abs(a.strides[axis]));
  const axes: number[] = [];
  for (const axis of allAxes(a.shape.length).reverse()) {
    let place = 0;
    for (let i = 0; i < axes.length && strideOf(axis) > 0; i++) {
      if (strideOf(axes[i]) > strideOf(axis)) place = i + 1;
      else if (strideOf(axes[i]) > 0) break;
    }
    axes.splice(place, 0, axis);
  }
  return permute(a, axes);
}

/** 'K' and 'A' keep Fortran order if the array has it, and otherwise give C order. */
export function keepsFortran(order: unknown, source: View, absent: AnyOrder): boolean {
  const choice = toChoice(order, 'order', ['C', 'F', 'K', 'A'], absent);
  return choice === 'F' || (choice !== 'C' && isFortran(source));
}

/** The shape with a length of 1 at each of the given axes of the result. */
export function expandedShape(shape: readonly number[], axis: unknown): number[] {
  const ndim = shape.length + toIntegers(axis, 'axis').length;
  const added = toAxes(axis, ndim);
  let next = 0;
  const expanded = allAxes(ndim).map((i) => (added.includes(i) ? 1 : shape[next++]));
  checkedSize(expanded, 'axis');
  return expanded;
}

export function squeezedShape(shape: readonly number[], axis: unknown): number[] {
  if (isAbsent(axis)) return shape.filter((length) => length !== 1);
  const axes = shape.length === 0 && (axis === 0 || axis === -1) ? [] : toAxes(axis, shape.length);
  if (axes.some((i) => shape[i] !== 1)) {
    throw new ValueError(
      expected('axis', `only axes of length 1 in shape ${formatShape(shape)}`, formatShape(axes)),
    );
  }
  return shape.filter((_, i) => !axes.includes(i));
}

export function toMovedAxes(ndim: number, source: unknown, destination: unknown): number[] {
  const from = toAxes(source, ndim, 'source');
  const to = toAxes(destination, ndim, 'destination');
  if (from.length !== to.length)
    throw new ValueError(expected('destination', `${from.length} axes, as in source`, String(to.length)));
  return movedAxes(ndim, from, to);
}

function defineShaping<Signature>(
  spec: Omit<Spec, 'relevant'>,
  rearrange: (a: View, ...rest: never[]) => View,
): Signature {
  return define<Signature>({ ...spec, relevant: ['a'] }, (a: unknown, ...rest: never[]) =>
    wrap(rearrange(toView(a, 'a'), ...rest)),
  );
}

/** The same elements in another shape: a view where strides allow. One length may be -1. */
export const reshape: Rearranging<'reshape', [shape: ShapeInput, options?: OrderOption<'C' | 'F' | 'A'>]> =
  defineShaping(
    { name: 'reshape', args: ['a', 'shape'], options: ['order'], fallsBackToMethod: true },
    (a, lengths: unknown, { order }: Options) => {
      const shape = resolveShape(toIntegers(lengths, 'shape'), a.size);
      return keepsFortran(toChoice(order, 'order', ['C', 'F', 'A']), a, 'C')
        ? reverseAxes(reshaped(reverseAxes(a), shape.toReversed()))
        : reshaped(a, shape);
    },
  );

/** One axis of adjacent elements: a view if the array is contiguous. */
export const ravel: Rearranging<'ravel', [options?: OrderOption<AnyOrder>]> = defineShaping(
  { name: 'ravel', args: ['a'], options: ['order'] },
  (a, { order }: Options) => flatRun(inOrder(a, order)),
);

/** A view with the axes in the given order, or reversed. */
export const transpose: Rearranging<
  'transpose',
  [axes?: readonly number[] | null | Optional<{ axes: readonly number[] | null }>]
> = defineShaping(
  { name: 'transpose', args: ['a'], options: ['axes'], bare: 'axes', fallsBackToMethod: true },
  (a, { axes }: Options) => {
    if (isAbsent(axes)) return reverseAxes(a);
    const given = toIntegers(axes, 'axes');
    if (given.length !== a.shape.length)
      throw new ValueError(expected('axes', `all ${a.shape.length} axes`, formatShape(given)));
    return permute(a, toAxes(given, a.shape.length, 'axes'));
  },
);

/** A view with some axes in new places, and the rest in their old order. */
export const moveaxis: Rearranging<'moveaxis', [source: Axes, destination: Axes]> = defineShaping(
  { name: 'moveaxis', args: ['a', 'source', 'destination'] },
  (a, source: unknown, destination: unknown) => permute(a, toMovedAxes(a.shape.length, source, destination)),
);

/** A view with new axes of length 1. */
export const expandDims: Rearranging<'expandDims', [axis: Axes]> = defineShaping(
  { name: 'expandDims', args: ['a', 'axis'] },
  (a, axis: unknown) => reshaped(a, expandedShape(a.shape, axis)),
);

/** A view without the given axes of length 1, or without any. */
export const squeeze: Rearranging<'squeeze', [axis?: Axes | null | AxisOption<Axes | null>]> = defineShaping(
  { name: 'squeeze', args: ['a'], options: ['axis'], bare: 'axis', fallsBackToMethod: true },
  (a, { axis }: Options) => reshaped(a, squeezedShape(a.shape, axis)),
);

/** A read-only view that repeats the array to fill `shape`. */
export const broadcastTo: Rearranging<'broadcastTo', [shape: ShapeInput]> = defineShaping(
  { name: 'broadcastTo', args: ['a', 'shape'] },
  (a, shape: unknown) => broadcastView(a, toShape(shape), 'a'),
);

/** A view with the given axes reversed, or all of them. */
export const flip: Rearranging<'flip', [axis?: Axes | null | AxisOption<Axes | null>]> = defineShaping(
  { name: 'flip', args: ['a'], options: ['axis'], bare: 'axis' },
  (a, { axis }: Options) =>
    (isAbsent(axis) ? allAxes(a.shape.length) : toAxes(axis, a.shape.length)).reduce(
      (view, i) => sliceAxis(view, i, a.shape[i] - 1, a.shape[i], -1),
      a,
    ),
);

/** A copy, in Fortran order if the array is. */
export const copy: Moving<'copy', [], OrderOption<AnyOrder>> = defineShaping(
  { name: 'copy', args: ['a'], options: ['order'] },
  (a, { order }: Options) => copyOf(a, a.dtype, keepsFortran(order, a, 'K')),
);

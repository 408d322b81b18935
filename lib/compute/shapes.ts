// The `order` option, and the shapes that new and moved axes give.

import type { AnyOrder } from '../../types/options.js';
import { isAbsent, toAxes, toIntegers } from '../args/axes.js';
import { toChoice } from '../args/options.js';
import { expected, formatShape, ValueError } from '../base/errors.js';
import { allAxes, movedAxes, permute, reverseAxes } from '../view/reshaping.js';
import { checkedSize, isFortran, type View } from '../view/view.js';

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

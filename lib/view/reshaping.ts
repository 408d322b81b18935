// New views of the same elements. Axes and shapes here are already normalised.

import { expected, formatShape, ValueError } from '../base/errors.js';
import { checkedSize, packedStrides, sameShape, View } from './view.js';

export function allAxes(ndim: number): number[] {
  const axes = [];
  for (let axis = 0; axis < ndim; axis++) axes.push(axis);
  return axes;
}

/** `list` with one item changed. */
export function replaced(list: readonly number[], index: number, value: number): number[] {
  if (list.length === 1) return [value];
  const copy = list.slice();
  copy[index] = value;
  return copy;
}

export function permute(view: View, axes: readonly number[]): View {
  return view.with(
    axes.map((axis) => view.shape[axis]),
    axes.map((axis) => view.strides[axis]),
  );
}

export function reverseAxes(view: View): View {
  const { shape, strides } = view;
  // The built-in method costs more than all the rest of `T`.
  if (shape.length === 2) return view.with([shape[1], shape[0]], [strides[1], strides[0]]);
  return view.with(shape.toReversed(), strides.toReversed());
}

/** The permutation that moves each of `from` to the matching place in `to`. */
export function movedAxes(ndim: number, from: readonly number[], to: readonly number[]): number[] {
  const staying = allAxes(ndim).filter((axis) => !from.includes(axis));
  let next = 0;
  return allAxes(ndim).map((place) => (to.includes(place) ? from[to.indexOf(place)] : staying[next++]));
}

/** `count` places along `axis`, from `start`. */
export function sliceAxis(view: View, axis: number, start: number, count: number, step = 1): View {
  const stride = view.strides[axis];
  const offset = count > 0 ? view.offset + start * stride : view.offset;
  const strides = step === 1 || count <= 1 ? view.strides : replaced(view.strides, axis, stride * step + 0);
  return view.with(replaced(view.shape, axis, count), strides, offset);
}

/** Adds leading axes of length 1. */
export function padAxes(view: View, ndim: number): View {
  const missing = ndim - view.shape.length;
  if (missing <= 0) return view;
  const shape = [];
  const strides = [];
  for (let axis = -missing; axis < view.shape.length; axis++) {
    shape.push(axis < 0 ? 1 : view.shape[axis]);
    strides.push(axis < 0 ? 0 : view.strides[axis]);
  }
  return view.with(shape, strides);
}

/** The same elements in C order with another shape of the same size, if strides can express it. */
export function tryReshape(view: View, shape: readonly number[]): View | undefined {
  if (view.packed) return view.with(shape, packedStrides(shape));
  const strides = shape.map(() => 0);
  // From the fastest axis on, merge old axes into evenly spaced stretches and deal them out.
  let source = view.shape.length - 1;
  let left = 1;
  let stride = 0;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    while (left % shape[axis] !== 0) {
      const length = view.shape[source];
      const next = view.strides[source--];
      if (left === 1) stride = next;
      else if (length !== 1 && next !== stride * left) return undefined;
      left *= length;
    }
    strides[axis] = stride;
    stride *= shape[axis];
    left /= shape[axis];
  }
  return view.with(shape, strides);
}

/** Fills in a length of -1, and checks that `shape` holds `size` elements. */
export function resolveShape(shape: readonly number[], size: number): readonly number[] {
  let unknown = -1;
  let hasNegative = false;
  for (let axis = 0; axis < shape.length; axis++) {
    if (shape[axis] === -1 && unknown < 0) unknown = axis;
    else if (shape[axis] < 0) hasNegative = true;
  }
  const knownSize = hasNegative ? NaN : checkedSize(unknown < 0 ? shape : replaced(shape, unknown, 1));
  if (unknown < 0 ? knownSize !== size : size % knownSize !== 0) {
    throw new ValueError(
      expected('shape', `lengths that hold ${size} elements, at most one of them -1`, formatShape(shape)),
    );
  }
  return unknown < 0 ? shape : replaced(shape, unknown, size / knownSize);
}

export function checkBroadcast(from: readonly number[], to: readonly number[], argument: string): void {
  const added = to.length - from.length;
  let fits = added >= 0;
  for (let axis = 0; fits && axis < from.length; axis++)
    fits = from[axis] === 1 || from[axis] === to[axis + added];
  if (!fits)
    throw new ValueError(
      expected(argument, `a shape that broadcasts to ${formatShape(to)}`, formatShape(from)),
    );
}

/** Read-only, since one element may stand in many places. */
export function broadcastView(view: View, shape: readonly number[], argument: string): View {
  checkBroadcast(view.shape, shape, argument);
  const padded = padAxes(view, shape.length);
  const strides = padded.strides.map((stride, axis) => (padded.shape[axis] === shape[axis] ? stride : 0));
  return new View(view.memory, view.dtype, shape, strides, view.offset, false);
}

/** As in NumPy's assignment, values may have extra leading axes of length 1. */
export function fitValues(values: View, shape: readonly number[], argument: string): View {
  let extra = 0;
  while (values.shape.length - extra > shape.length && values.shape[extra] === 1) extra++;
  const fitted = extra === 0 ? values : values.with(values.shape.slice(extra), values.strides.slice(extra));
  checkBroadcast(fitted.shape, shape, argument);
  return fitted;
}

/** Whether `end` is `shape`, or its last lengths. */
export function endsWithShape(shape: readonly number[], end: readonly number[]): boolean {
  const skipped = shape.length - end.length;
  for (let axis = 0; skipped >= 0 && axis < end.length; axis++)
    if (end[axis] !== shape[skipped + axis]) return false;
  return skipped >= 0;
}

/** The shape that both broadcast to. */
export function broadcastShapes(
  a: readonly number[],
  b: readonly number[],
  argument: string,
): readonly number[] {
  if (b.length === 0 || sameShape(a, b)) return a;
  return a.length === 0 ? b : broadcastUnequal(a, b, argument);
}

function broadcastUnequal(a: readonly number[], b: readonly number[], argument: string): readonly number[] {
  const [longer, shorter] = a.length >= b.length ? [a, b] : [b, a];
  const shape = longer.slice();
  shorter.forEach((length, i) => {
    const axis = i + longer.length - shorter.length;
    if (shape[axis] === 1) shape[axis] = length;
    else if (length !== 1 && length !== shape[axis]) {
      throw new ValueError(
        expected(argument, `a shape that broadcasts with ${formatShape(a)}`, formatShape(b)),
      );
    }
  });
  return shape;
}

export function withNewAxis(part: View, axis: number): View {
  return part.with(part.shape.toSpliced(axis, 0, 1), part.strides.toSpliced(axis, 0, 0));
}

export function moveAxisLast(view: View, axis: number): View {
  const ndim = view.shape.length;
  return permute(view, movedAxes(ndim, [axis], [ndim - 1]));
}

/** The same elements with `axes` last, so that each lane is consecutive in C order. */
export function lanesLast(view: View, axes: readonly number[]): View {
  const all = allAxes(view.shape.length);
  return permute(view, [
    ...all.filter((axis) => !axes.includes(axis)),
    ...all.filter((axis) => axes.includes(axis)),
  ]);
}

export function reversed(view: View, axis = 0): View {
  return sliceAxis(view, axis, view.shape[axis] - 1, view.shape[axis], -1);
}

export function readOnly({ memory, dtype, shape, strides, offset }: View): View {
  return new View(memory, dtype, shape, strides, offset, false);
}

/** Of a 1-D array that is not empty: all but its last element, and all but its first. */
export function neighbours(values: View): [lower: View, upper: View] {
  return [sliceAxis(values, 0, 0, values.size - 1), sliceAxis(values, 0, 1, values.size - 1)];
}

// The `order` option, and the shapes that new and moved axes give.

import * as engine from '../../addon/engine.js';
import type { AnyOrder } from '../../../types/options.js';
import { isAbsent, toAxes, toAxis, toIntegers } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toOrderedView, toView } from '../../args/operands.js';
import { toChoice, toCount, toInteger, type Options } from '../../args/options.js';
import { expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { checkHeapRoom } from '../../base/heap.js';
import { allocate, allocateZeros, scalarView } from '../../memory/allocate.js';
import { copyInto } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../../types/classes.js';
import { INT64, type DTypeInfo } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { allAxes, broadcastView, movedAxes, permute, reverseAxes, sliceAxis } from '../../view/reshaping.js';
import { checkedSize, isFortran, type View } from '../../view/view.js';
import { progression, toIndices } from './indices.js';

export function wantsFortran(order: unknown): boolean {
  return order !== undefined && toChoice(order, 'order', ['C', 'F']) === 'F';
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
  const choice = order === undefined ? absent : toChoice(order, 'order', ['C', 'F', 'K', 'A']);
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

/** Views of the stretches between cuts, or of `sections` stretches as even as can be. */
export function splitAlong(value: unknown, given: unknown, options: Options, mustBeEven: boolean): NDArray[] {
  const a = toView(value, 'ary');
  const axis = toAxis(options.axis ?? 0, a.shape.length);
  const length = a.shape[axis];
  const where = toNumericView(given, 'indicesOrSections');
  let cuts = toNested(toIndices(where, 'indicesOrSections'), Number) as number[];
  if (where.shape.length === 0) {
    const sections = toCount(cuts[0], 'indicesOrSections', 1);
    if (mustBeEven && length % sections !== 0)
      throw new ValueError(
        expected(
          'indicesOrSections',
          `a count that divides ${length} (arraySplit takes any)`,
          String(sections),
        ),
      );
    checkHeapRoom(sections, 400 * sections);
    cuts = Array.from(
      { length: sections - 1 },
      (_, i) => (i + 1) * Math.floor(length / sections) + Math.min(i + 1, length % sections),
    );
  }
  checkHeapRoom(cuts.length, 400 * cuts.length);
  const edges = [0, ...cuts, length].map((cut) =>
    Math.max(0, Math.min(cut < 0 ? cut + length : cut, length)),
  );
  return edges.slice(1).map((end, i) => wrap(sliceAxis(a, axis, edges[i], Math.max(0, end - edges[i]))));
}

/** A view of the diagonal of two axes, which becomes the last axis. */
export function diagonalOf(a: View, { offset = 0, axis1 = 0, axis2 = 1 }: Options): View {
  if (a.shape.length < 2)
    throw new ValueError(expected('a', 'at least two axes', `shape ${formatShape(a.shape)}`));
  const [row, col] = toAxes([axis1, axis2], a.shape.length, 'axis2');
  const above = toInteger(offset, 'offset');
  const length = Math.max(0, Math.min(a.shape[row] + Math.min(above, 0), a.shape[col] - Math.max(above, 0)));
  const others = (list: readonly number[]): number[] =>
    list.filter((_, axis) => axis !== row && axis !== col);
  const skipped =
    length === 0 || a.size === 0 ? 0 : above > 0 ? above * a.strides[col] : -above * a.strides[row];
  return a.with(
    [...others(a.shape), length],
    [...others(a.strides), a.strides[row] + a.strides[col]],
    a.offset + skipped,
  );
}

/** Zeros, with these values along one diagonal. */
export function withDiagonal(
  shape: readonly number[],
  offset: unknown,
  values: View,
  dtype: DTypeInfo,
  fortran = false,
): NDArray {
  const target = allocateZeros(shape, dtype, fortran);
  copyInto(diagonalOf(target, { offset }), values);
  return wrap(target);
}

/** A copy with zeros on one side of a diagonal of the last two axes. */
export function triangleOf(value: unknown, { k = 0 }: Options, isUpper: boolean): NDArray {
  const given = toOrderedView(value, 'm');
  if (given.shape.length === 0) throw typeError(expected('m', 'at least one axis', 'a 0-d array'));
  const a = given.shape.length === 1 ? broadcastView(given, [given.size, given.size], 'm') : given;
  const [rows, cols] = a.shape.slice(-2);
  const target = allocate(a.shape, a.dtype);
  if (a.size === 0) return wrap(target);
  // Whether an element is kept depends on its column less its row, so one run of flags serves every row.
  const distances = progression(1 - rows, rows + cols - 1);
  const flags = isUpper
    ? mapped('lessEqual', INT64, toInteger(k, 'k'), distances)
    : mapped('lessEqual', INT64, distances, toInteger(k, 'k'));
  return wrap(
    engine.map('select', a.dtype, target, [
      flags.with([rows, cols], [-1, 1], rows - 1),
      a,
      scalarView(0, a.dtype, 'm'),
    ]),
  );
}

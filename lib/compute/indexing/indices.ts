// Index arguments: any integer dtype, and floats that are whole.

import * as engine from '../../addon/engine.js';
import { checkNumeric } from '../../args/operands.js';
import { describe, expected, IndexError, typeError, ValueError } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import { flatRun, tryCast } from '../../memory/copying.js';
import { INT64, isTime, Kind, UINT64, type DTypeInfo } from '../../view/dtypes.js';
import { readElement } from '../../view/elements.js';
import { outOfBounds, sliceView } from '../../view/slicing.js';
import type { View } from '../../view/view.js';
import { compare } from '../elementwise/elementwise.js';
import { countTrue, foldAll } from '../numeric/fold-all.js';

/** The flat position of the first element that a cast changed, or -1. */
function firstChanged(cast: View, original: View): number {
  const changed = compare('notEqual', cast, original);
  return foldAll('any', changed) === 0 ? -1 : Number(foldAll('argmax', changed, INT64));
}

/** The same values in another dtype, or undefined if it cannot hold them all. */
export function castExactly(view: View, dtype: DTypeInfo): View | undefined {
  const cast = tryCast(view, dtype);
  return firstChanged(cast, view) < 0 ? cast : undefined;
}

/** Packed, 1-D int64, which may be the caller's own memory. */
export function toIndices(view: View, argument: string): View {
  if (isTime(view.dtype)) checkNumeric(view.dtype, argument);
  if (view.dtype.kind < Kind.Float && view.dtype !== UINT64) return flatRun(view, INT64);
  const original = flatRun(view);
  const indices = tryCast(original, INT64);
  const position = firstChanged(indices, original);
  if (position < 0) return indices;
  const value = readElement(original, original.offset + position);
  if (typeof value === 'bigint' || Number.isInteger(value))
    throw new IndexError(expected(argument, 'an index within the array', describe(value)));
  throw typeError(expected(argument, 'whole numbers', describe(value)));
}

export function checkBounds(
  indices: View,
  lowest: number,
  highest: number,
  axis: number,
  argument: string,
): void {
  if (indices.size === 0) return;
  for (const index of [foldAll('min', indices), foldAll('max', indices)]) {
    if (Number(index) < lowest || Number(index) > highest)
      throw outOfBounds(argument, index, lowest, highest, axis);
  }
}

/** For after the engine has met a bad index: names it. */
export function refuseIndices(
  indices: View,
  lowest: number,
  highest: number,
  axis: number,
  argument: string,
): never {
  checkBounds(indices, lowest, highest, axis, argument);
  throw new IndexError(`${argument}: the indices changed while they were being read`);
}

/** One row of flat positions, or one row for each axis. */
export function nonzeroRows(view: View, rows: number): View {
  return engine.nonzero(allocate([rows, countTrue(view)], INT64), view);
}

export function nonzeroIndices(view: View, argument: string): View[] {
  if (view.shape.length === 0) throw new ValueError(expected(argument, 'at least one axis', 'a 0-d array'));
  const rows = nonzeroRows(view, view.shape.length);
  return view.shape.map((_, axis) => sliceView(rows, [axis]));
}

/** The flat positions of the elements that are not zero. */
export function truePositions(view: View): View {
  return flatRun(nonzeroRows(view, 1));
}

/** `count` integers from `start`, `step` apart. */
export function progression(start: number, count: number, step = 1): View {
  const view = allocate([count], INT64);
  for (let i = 0; i < Math.min(count, 2); i++) view.put(i, BigInt(start + i * step));
  return engine.ramp(view);
}

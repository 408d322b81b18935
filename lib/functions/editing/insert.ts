import type { ArrayInput, DTypeOf, NoOptions, OrOut } from '../../../types/arrays.js';
import type { AxisOption, OutOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import * as engine from '../../addon/engine.js';
import { copyWithGap, FURTHEST } from '../../addon/short-calls.js';
import { toArrayResult, toOut } from '../../args/arrays.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toView } from '../../args/operands.js';
import { checkCast, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { allocateEdited, toEdited, type Edited } from '../../compute/indexing/edit.js';
import {
  checkBounds,
  progression,
  refuseIndices,
  toIndices,
  truePositions,
} from '../../compute/indexing/indices.js';
import { moveElements } from '../../compute/indexing/move-elements.js';
import { define } from '../../dispatch/define.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { asDType } from '../../memory/copying.js';
import { checkAttached } from '../../memory/disposal.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { BOOL, INT64, OBJECT } from '../../view/dtypes.js';
import { isScalar, toElement } from '../../view/elements.js';
import { fitValues, movedAxes, padAxes, permute, replaced } from '../../view/reshaping.js';
import { outOfBounds, parseSlice } from '../../view/slicing.js';
import type { View } from '../../view/view.js';

/** The positions to insert at, and whether they were given as one bare position. */
function toInsertPositions(obj: unknown, length: number, axis: number): [positions: View, bare: boolean] {
  if (typeof obj === 'string') {
    const { start, count, step } = parseSlice(obj, length, 'obj');
    return [progression(start, count, step), false];
  }
  if (typeof obj === 'bigint' || Number.isInteger(obj)) {
    if (Math.abs(Number(obj)) > length) throw outOfBounds('obj', obj, -length, length, axis);
    return [padAxes(scalarView(obj, INT64, 'obj'), 1), true];
  }
  const given = toNumericView(obj, 'obj');
  const ndim = given.shape.length;
  if (ndim > 1 || (ndim === 0 && given.dtype === BOOL)) {
    throw new ValueError(
      expected(
        'obj',
        'a position, a slice, or a 1-D list or mask',
        `${given.dtype.name} of shape ${formatShape(given.shape)}`,
      ),
    );
  }
  return [given.dtype === BOOL ? truePositions(given) : toIndices(given, 'obj'), ndim === 0];
}

/** JavaScript fills the gap, on one thread. */
const WIDEST_GAP = 4096;

/**
 * One value into elements that are adjacent, and that it parts at one place: the commonest call, where
 * planning would be a good part of the time. Undefined for any other.
 */
function insertIntoRun({ arr, shape, axis }: Edited, index: number, value: unknown): NDArray | undefined {
  const { dtype, size } = arr;
  const length = shape[axis];
  if (!arr.packed || dtype === OBJECT || Math.abs(index) > length) return undefined;
  let gap = 1;
  for (let later = axis + 1; later < shape.length; later++) gap *= shape[later];
  if (gap > WIDEST_GAP || size === 0 || size + gap > FURTHEST || gap * length !== size) return undefined;

  const element = toElement(value, dtype, 'values');
  const result = allocate(replaced(shape, axis, length + 1), dtype);
  const cut = (index < 0 ? index + length : index) * gap;
  if (!copyWithGap(result, checkAttached(arr, 'arr'), cut)) return undefined;
  const { storage, base } = result.memory;
  if (gap === 1) result.put(cut, element);
  else (storage as Uint8Array).fill(element as number, base + cut, base + cut + gap);
  return wrap(result);
}

function insertValues(value: unknown, obj: unknown, givenValues: unknown, options: Options): unknown {
  const edited = toEdited(value, options.axis);
  const { arr, shape, axis } = edited;
  const length = shape[axis];
  if (isScalar(givenValues) && Number.isInteger(obj) && options.out === undefined) {
    const result = insertIntoRun(edited, obj as number, givenValues);
    if (result) return result;
  }
  const [positions, bare] = toInsertPositions(obj, length, axis);
  let values = asDType(toView(givenValues, 'values', arr.dtype), arr.dtype);
  let added = positions.size;
  // At a single position, the values say how many go in.
  if (added === 1 && values.shape.length > 0) {
    values = padAxes(values, shape.length);
    if (bare && axis > 0) values = permute(values, movedAxes(values.shape.length, [0], [axis]));
    added = values.shape[axis];
  }
  try {
    if (values.shape.length > 0) values = fitValues(values, replaced(shape, axis, added), 'values');
  } catch (error) {
    // As in NumPy, a bad position comes first. The engine would find it only later.
    checkBounds(positions, -length, length, axis, 'obj');
    throw error;
  }

  const newShape = replaced(shape, axis, length + added);
  const out = toOut(options.out, newShape);
  if (out) checkCast(arr.dtype, out.dtype, 'same_kind', 'out');
  const target = out?.dtype === arr.dtype ? out : allocateEdited(edited, newShape);
  if (
    !moveElements(target, [arr, values], (to, from) => engine.insert(axis, to, from[0], positions, from[1]))
  ) {
    refuseIndices(positions, -length, length, axis, 'obj');
  }
  return toArrayResult(target, out, options.out);
}

export type InsertCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, AxisOption & OutOption> | number | null = NoOptions,
>(
  arr: A,
  obj: ArrayInput | string,
  values: DTypeOf<A> extends 'object' ? unknown : ArrayInput,
  options?: O,
) => Gives<T, OrOut<O, NDArray<DTypeOf<A>>>>;

/**
 * A new array with `values` put before the positions that `obj` names. Positions go from -N to N.
 *
 * At one position, the values' length along the axis says how many go in, and a bare integer first moves
 * their first axis to `axis`. At several, each position gets one place, and ties keep their order.
 *
 * @param arr The array.
 * @param obj A position, a 1-D list of them, a boolean mask, or a slice such as `'1::2'`. It refers to the
 * original array.
 * @param values What to insert, cast to the array's dtype.
 * @param options.axis The axis to work along. Default: none, and the array is flattened.
 * @returns An array of `arr`'s dtype.
 * @throws {IndexError} If a position is out of range.
 * @throws {ValueError} If the values do not broadcast to their places.
 * @throws {OverflowError} If a JS value does not fit the dtype.
 * @example
 * np.insert([1, 2, 3], [2, 0, 2], [7, 8, 9]); // => [8, 1, 2, 7, 9, 3]
 * np.insert([[1, 2], [3, 4]], 1, [7, 8], { axis: 1 }); // => [[1, 7, 2], [3, 8, 4]]
 * np.insert([[1, 2], [3, 4]], [1], [7, 8], { axis: 1 }); // => [[1, 7, 8, 2], [3, 7, 8, 4]]
 * @see numpy.insert
 */
export const insert: Heavy<'insert', InsertCall<'now'>, InsertCall<'later'>> = define(
  {
    name: 'insert',
    args: ['arr', 'obj', 'values'],
    options: ['axis', 'out'],
    bare: 'axis',
    relevant: ['arr', 'obj', 'values', 'out'],
    probes: ({ vector, matrix, of }) => [
      [vector, [4, 1], of([8, 9])],
      [matrix, 1, of([8, 0, 9]), { axis: 1 }],
    ],
  },
  insertValues,
);

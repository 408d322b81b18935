// insert and delete.

import type { ArrayInput, DTypeOf, NoOptions, OrOut } from '../../types/arrays.js';
import type { Moving } from '../../types/functions.js';
import type { AxisOption, OutOption } from '../../types/options.js';
import type { Gives, Heavy, Takes, Timing } from '../../types/timing.js';
import { toOut } from '../args/arrays.js';
import { isAbsent, toAxis } from '../args/axes.js';
import { toNumericView, toView } from '../args/operands.js';
import { checkCast, type Options } from '../args/options.js';
import { allocate, allocateZeros } from '../array/allocate.js';
import { asDType, copyOf } from '../array/copying.js';
import { checkAttached } from '../array/disposal.js';
import { BOOL, INT64, OBJECT } from '../array/dtypes.js';
import { isScalar, scalarView, toElement } from '../array/elements.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { fitValues, movedAxes, padAxes, permute, replaced, tryReshape } from '../array/reshaping.js';
import { outOfBounds, parseSlice } from '../array/slicing.js';
import { isFortran, viewOfStorage, type View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { expected, formatShape, ValueError } from '../errors.js';
import { addon } from '../native/addon.js';
import * as engine from '../native/engine.js';
import { checkBounds, progression, refuseIndices, toIndices, truePositions } from './indices.js';
import { moveElements } from './moving.js';
import { deliverArray } from './reducing.js';
import { distinct } from './sets.js';

interface Edited {
  /** With no axis this stays N-d if flattening would copy it; the engine reads it in C order. */
  readonly arr: View;
  readonly shape: readonly number[];
  readonly axis: number;
}

function toEdited(value: unknown, axis: unknown): Edited {
  const arr = toView(value, 'arr');
  if (!isAbsent(axis)) return { arr, shape: arr.shape, axis: toAxis(axis, arr.shape.length) };
  if (arr.shape.length === 1) return { arr, shape: arr.shape, axis: 0 };
  const shape = [arr.size];
  return { arr: tryReshape(arr, shape) ?? arr, shape, axis: 0 };
}

function allocateEdited({ arr, shape }: Edited, newShape: readonly number[]): View {
  return allocate(newShape, arr.dtype, shape.length > 1 && isFortran(arr));
}

/** The positions to insert at, and whether they were given as one bare position. */
function toInsertPositions(obj: unknown, length: number, axis: number): [positions: View, bare: boolean] {
  if (typeof obj === 'string') {
    const { start, count, step } = parseSlice(obj, length, 'obj');
    return [progression(start, count, step), false];
  }
  if (typeof obj === 'bigint' || Number.isInteger(obj)) {
    if (Math.abs(Number(obj)) > length) throw outOfBounds('obj', obj, -length, length, axis);
    return [viewOfStorage(scalarView(obj, INT64, 'obj').data, INT64), true];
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

/** Up to here, moving the tail a second time costs less than a native call. */
const TINY_RUN = 1024;
/** JavaScript fills the gap, on one thread. */
const WIDEST_GAP = 4096;

/**
 * One value into elements that are adjacent, and that it parts at one place: the commonest call, where
 * planning would be a good part of the time. Undefined for any other.
 */
function insertIntoRun({ arr, shape, axis }: Edited, index: number, value: unknown): NDArray | undefined {
  const { dtype, offset, size } = arr;
  const length = shape[axis];
  if (!arr.packed || dtype === OBJECT || Math.abs(index) > length) return undefined;
  let gap = 1;
  for (let later = axis + 1; later < shape.length; later++) gap *= shape[later];
  if (gap > WIDEST_GAP || size === 0 || gap * length !== size) return undefined;

  const element = toElement(value, dtype, 'values');
  const result = allocate(replaced(shape, axis, length + 1), dtype);
  const [from, to] = [checkAttached(arr, 'arr').data as Uint8Array, result.data as Uint8Array];
  const cut = (index < 0 ? index + length : index) * gap;
  if (size <= TINY_RUN && from.length === size) {
    to.set(from);
    to.copyWithin(cut + gap, cut, size);
  } else {
    addon.copyWithGap(to, from, dtype.code, offset, cut, gap);
  }
  if (gap === 1) result.data[cut] = element;
  else to.fill(element as number, cut, cut + gap);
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
  if (values.shape.length > 0) values = fitValues(values, replaced(shape, axis, added), 'values');

  const newShape = replaced(shape, axis, length + added);
  const out = toOut(options.out, newShape);
  if (out) checkCast(arr.dtype, out.dtype, 'same_kind', 'out');
  const target = out?.dtype === arr.dtype ? out : allocateEdited(edited, newShape);
  if (
    !moveElements(target, [arr, values], (to, from) => engine.insert(axis, to, from[0], positions, from[1]))
  ) {
    refuseIndices(positions, -length, length, axis, 'obj');
  }
  return deliverArray(target, out, options.out);
}

/** From one position in this many places, a flag for each place is quicker than a sort. */
const DENSE_POSITIONS = 32;

/** Ascending, each once. */
function toDeletePositions(obj: unknown, length: number, axis: number): View {
  if (typeof obj === 'string') {
    const { start, count, step } = parseSlice(obj, length, 'obj');
    return progression(step > 0 ? start : start + (count - 1) * step, count, Math.abs(step));
  }
  const given = toNumericView(obj, 'obj');
  if (given.dtype === BOOL) {
    if (given.shape.length === 1 && given.size === length) return truePositions(given);
    throw new ValueError(expected('obj', `a mask of shape [${length}]`, formatShape(given.shape)));
  }
  const indices = toIndices(given, 'obj');
  if (indices.size > 1 && indices.size * DENSE_POSITIONS >= length) {
    const flags = allocateZeros([length], BOOL);
    if (!engine.mark(flags, indices)) refuseIndices(indices, -length, length - 1, axis, 'obj');
    return truePositions(flags);
  }
  checkBounds(indices, -length, length - 1, axis, 'obj');
  const positions = copyOf(indices);
  const fromEnd = engine.map('less', INT64, allocate(indices.shape, BOOL), [
    positions,
    scalarView(0, INT64, 'obj'),
  ]);
  engine.map('add', INT64, positions, [positions, scalarView(length, INT64, 'obj')], fromEnd);
  return positions.size > 1 ? distinct(positions) : positions;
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

/** A new array with `values` put before the positions that `obj` names in the original. */
export const insert: Heavy<'insert', InsertCall<'now'>, InsertCall<'later'>> = define(
  {
    name: 'insert',
    args: ['arr', 'obj', 'values'],
    options: ['axis', 'out'],
    bare: 'axis',
    relevant: ['arr', 'obj', 'values', 'out'],
  },
  insertValues,
);

/** A new array without the positions that `obj` names. */
export const remove: Moving<'delete', [obj: ArrayInput | string], AxisOption, number | null> = define(
  { name: 'delete', args: ['arr', 'obj'], options: ['axis'], bare: 'axis', relevant: ['arr', 'obj'] },
  (value: unknown, obj: unknown, options: Options) => {
    const edited = toEdited(value, options.axis);
    const { arr, shape, axis } = edited;
    const positions = toDeletePositions(obj, shape[axis], axis);
    const target = allocateEdited(edited, replaced(shape, axis, shape[axis] - positions.size));
    moveElements(target, [arr], (to, from) => engine.remove(axis, to, from[0], positions));
    return wrap(target);
  },
);

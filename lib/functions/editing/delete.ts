import type { ArrayInput } from '../../../types/arrays.js';
import type { Moving } from '../../../types/functions.js';
import type { AxisOption } from '../../../types/options.js';
import * as engine from '../../addon/engine.js';
import { isAbsent, toAxis } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { distinct } from '../../compute/ordering/distinct.js';
import { allocateEdited, toEdited } from '../../compute/indexing/edit.js';
import {
  checkBounds,
  progression,
  refuseIndices,
  toIndices,
  truePositions,
} from '../../compute/indexing/indices.js';
import { moveElements } from '../../compute/indexing/move-elements.js';
import { define } from '../../dispatch/define.js';
import { callByName, shapeOf } from '../../dispatch/derivation.js';
import { allocate, allocateZeros, scalarView } from '../../memory/allocate.js';
import { copyOf } from '../../memory/copying.js';
import { BOOL, INT64 } from '../../view/dtypes.js';
import { replaced } from '../../view/reshaping.js';
import { parseSlice } from '../../view/slicing.js';
import { sizeOf, type View } from '../../view/view.js';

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

function fromTake(arr: unknown, obj: unknown, { axis }: Options): unknown {
  const shape = shapeOf(arr);
  const length = isAbsent(axis) ? sizeOf(shape) : shape[toAxis(axis, shape.length)];
  return callByName('take', arr, callByName('delete', wrap(progression(0, length)), obj), { axis });
}

/**
 * A new array without the positions that `obj` names.
 *
 * @param arr The array.
 * @param obj A position, a 1-D list of them, a boolean mask, or a slice such as `'1::2'`. It refers to the
 * original array.
 * @param options.axis The axis to work along. Default: none, and the array is flattened.
 * @returns An array of `arr`'s dtype.
 * @throws {IndexError} If a position is out of range.
 * @throws {ValueError} If a mask has the wrong length.
 * @example
 * np.delete([1, 2, 3, 4], [0, -1]); // => [2, 3]
 * @see numpy.delete
 */
const remove: Moving<'delete', [obj: ArrayInput | string], AxisOption, number | null> = define(
  {
    name: 'delete',
    args: ['arr', 'obj'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['arr', 'obj'],
    probes: ({ vector, matrix }) => [
      [vector, [4, 1]],
      [matrix, [5, -1]],
      [matrix, [3, 0], { axis: 1 }],
    ],
    derivation: { needs: ['take'], run: fromTake },
  },
  (value: unknown, obj: unknown, options: Options) => {
    const edited = toEdited(value, options.axis);
    const { arr, shape, axis } = edited;
    const positions = toDeletePositions(obj, shape[axis], axis);
    const target = allocateEdited(edited, replaced(shape, axis, shape[axis] - positions.size));
    moveElements(target, [arr], (to, from) => engine.remove(axis, to, from[0], positions));
    return wrap(target);
  },
);

export { remove as delete };

import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Overridable } from '../../../types/protocol.js';
import { toAxis } from '../../args/axes.js';
import { defineShaping } from '../../families/shapes.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { allAxes, permute } from '../../view/reshaping.js';

/**
 * The array with two axes exchanged.
 *
 * @param a The array.
 * @param axis1 One axis.
 * @param axis2 The other.
 * @returns A view.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.swapaxes([[1, 2]], 0, 1); // => [[1], [2]]
 * @see numpy.swapaxes
 */
export const swapaxes: Overridable<
  'swapaxes',
  <A extends ArrayInput>(a: A, axis1: number, axis2: number) => NDArray<DTypeOf<A>>
> = defineShaping(
  { name: 'swapaxes', args: ['a', 'axis1', 'axis2'], probes: ({ cube }) => [[cube, 0, -1]] },
  (a, axis1: unknown, axis2: unknown) => {
    const [first, second] = [toAxis(axis1, a.shape.length, 'axis1'), toAxis(axis2, a.shape.length, 'axis2')];
    return permute(a, allAxes(a.shape.length).with(first, second).with(second, first));
  },
);

import type { Axes } from '../../../types/arrays.js';
import type { Rearranging } from '../../../types/functions.js';
import { expandedShape } from '../../compute/indexing/shapes.js';
import { withShape } from '../../dispatch/derivation.js';
import { defineShaping } from '../../families/shapes.js';
import { reshaped } from '../../memory/copying.js';

/**
 * The array with new axes of length 1.
 *
 * @param a The array.
 * @param axis Where they are in the result.
 * @returns A view.
 * @throws {AxisError} If the result has no such axis.
 * @example
 * np.expandDims([1, 2], 1); // => [[1], [2]]
 * @see numpy.expand_dims
 */
export const expandDims: Rearranging<'expandDims', [axis: Axes]> = defineShaping(
  {
    name: 'expandDims',
    args: ['a', 'axis'],
    probes: ({ matrix, vector }) => [
      [matrix, 1],
      [vector, [0, -1]],
    ],
    derivation: {
      needs: ['reshape'],
      run: (a: unknown, axis: unknown) => withShape(a, (shape) => expandedShape(shape, axis)),
    },
  },
  (a, axis: unknown) => reshaped(a, expandedShape(a.shape, axis)),
);

import type { Axes } from '../../../types/arrays.js';
import type { Rearranging } from '../../../types/functions.js';
import { toMovedAxes } from '../../compute/indexing/shapes.js';
import { callByName, shapeOf } from '../../dispatch/derivation.js';
import { defineShaping } from '../../families/shapes.js';
import { permute } from '../../view/reshaping.js';

/**
 * The array with some axes in new places, and the rest in their old order.
 *
 * @param a The array.
 * @param source The axes to move.
 * @param destination Where each goes.
 * @returns A view.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.moveaxis(np.zeros([2, 3, 4]), 0, -1).shape; // => [3, 4, 2]
 * @see numpy.moveaxis
 */
export const moveaxis: Rearranging<'moveaxis', [source: Axes, destination: Axes]> = defineShaping(
  {
    name: 'moveaxis',
    args: ['a', 'source', 'destination'],
    probes: ({ cube }) => [[cube, 0, -1]],
    derivation: {
      needs: ['transpose'],
      run: (a: unknown, from: unknown, to: unknown) =>
        callByName('transpose', a, toMovedAxes(shapeOf(a).length, from, to)),
    },
  },
  (a, source: unknown, destination: unknown) => permute(a, toMovedAxes(a.shape.length, source, destination)),
);

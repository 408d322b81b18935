import type { ShapeInput } from '../../../types/arrays.js';
import type { Rearranging } from '../../../types/functions.js';
import { toShape } from '../../args/axes.js';
import { defineShaping } from '../../families/shapes.js';
import { broadcastView } from '../../view/reshaping.js';

/**
 * The array repeated to fill a shape, with nothing copied.
 *
 * @param a The array.
 * @param shape The shape to fill.
 * @returns A read-only view.
 * @throws {ValueError} If the array does not broadcast to it.
 * @example
 * np.broadcastTo([1, 2], [2, 2]); // => [[1, 2], [1, 2]]
 * @see numpy.broadcast_to
 */
export const broadcastTo: Rearranging<'broadcastTo', [shape: ShapeInput]> = defineShaping(
  { name: 'broadcastTo', args: ['a', 'shape'], probes: ({ column }) => [[column, [2, 3, 4]]] },
  (a, shape: unknown) => broadcastView(a, toShape(shape), 'a'),
);

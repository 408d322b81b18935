import type { ArrayInput } from '../../../types/arrays.js';
import type { Overridable } from '../../../types/protocol.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { defineVariadic, type EachAsArray } from '../../families/shapes.js';
import { broadcastShapes, broadcastView } from '../../view/reshaping.js';
import { NO_AXES } from '../../view/view.js';

/**
 * The arrays, stretched to the one shape that they broadcast to.
 *
 * @param [...arrays] The arrays.
 * @returns A list of read-only views.
 * @throws {ValueError} If the shapes do not broadcast.
 * @example
 * np.broadcastArrays([1, 2], 0); // => [[1, 2], [0, 0]]
 * @see numpy.broadcast_arrays
 */
export const broadcastArrays: Overridable<
  'broadcastArrays',
  <const List extends ArrayInput[]>(...arrays: List) => EachAsArray<List>
> = defineVariadic('broadcastArrays', [], (arrays) => {
  const shape = toShape(
    arrays.reduce((common, array) => broadcastShapes(common, array.shape, 'arrays'), NO_AXES),
  );
  return arrays.map((array) => wrap(broadcastView(array, shape, 'arrays')));
});

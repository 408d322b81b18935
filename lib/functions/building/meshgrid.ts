import type { ArrayInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toChoice, toFlag } from '../../args/options.js';
import { defineVariadic, type EachAsArray } from '../../families/shapes.js';
import { copyOf, reshaped } from '../../memory/copying.js';
import { broadcastView, replaced } from '../../view/reshaping.js';

/**
 * The coordinates of each point of a grid, from the positions along each of its axes.
 *
 * @param [...xi] The positions along each axis.
 * @param options.indexing `'ij'` gives the axes in the order of the arguments, and `'xy'` swaps the first
 * two. Default: `'xy'`.
 * @param options.sparse Leaves the other axes of each result with length 1. Default: false.
 * @param options.copy If false, the results are read-only views. Default: true.
 * @returns A list with an array for each argument.
 * @example
 * np.meshgrid([1, 2], [7, 8]); // => [[[1, 2], [1, 2]], [[7, 7], [8, 8]]]
 * @see numpy.meshgrid
 */
export const meshgrid: Overridable<
  'meshgrid',
  {
    <const List extends ArrayInput[]>(...xi: List): EachAsArray<List>;
    <const List extends ArrayInput[]>(
      ...xi: [...List, Optional<{ indexing: 'xy' | 'ij'; sparse: boolean; copy: boolean }>]
    ): EachAsArray<List>;
  }
> = defineVariadic('meshgrid', ['indexing', 'sparse', 'copy'], (arrays, options) => {
  const swaps = toChoice(options.indexing, 'indexing', ['xy', 'ij']) === 'xy' && arrays.length > 1;
  const axisOf = (i: number): number => (swaps && i < 2 ? 1 - i : i);
  const shape = arrays.map((_, axis) => arrays[axisOf(axis)].size);
  const [sparse, copies] = [toFlag(options.sparse, 'sparse'), toFlag(options.copy, 'copy', true)];
  return arrays.map((array, i) => {
    const line = reshaped(
      array,
      replaced(
        shape.map(() => 1),
        axisOf(i),
        array.size,
      ),
    );
    const grid = sparse ? line : broadcastView(line, toShape(shape), 'xi');
    return wrap(copies ? copyOf(grid) : grid);
  });
});

import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { splitAlong } from '../../compute/indexing/shapes.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type SplitOptions = Optional<{
  /** The axis to cut. Default: 0. */
  axis: number;
}>;

/**
 * Cuts an array into equal parts, or at given positions.
 *
 * @param ary The array.
 * @param indicesOrSections How many parts, or a list of where to cut.
 * @returns A list of views.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If the count does not divide the axis.
 * @example
 * np.split([1, 2, 3, 4], [1, 3]); // => [[1], [2, 3], [4]]
 * @see numpy.split
 */
export const split: Overridable<
  'split',
  <A extends ArrayInput>(
    ary: A,
    indicesOrSections: ArrayInput,
    options?: SplitOptions | number,
  ) => NDArray<DTypeOf<A>>[]
> = define(
  {
    name: 'split',
    args: ['ary', 'indicesOrSections'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['ary'],
    probes: ({ matrix }) => [[matrix, 2, { axis: 1 }]],
  },
  (ary: unknown, where: unknown, options: Options) => splitAlong(ary, where, options, true),
);

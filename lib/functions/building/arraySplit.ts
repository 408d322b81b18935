import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { splitAlong } from '../../compute/indexing/shapes.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type ArraySplitOptions = Optional<{
  /** The axis to cut. Default: 0. */
  axis: number;
}>;

/**
 * As `split`, but a count need not divide the axis: the first parts are one longer.
 *
 * @param ary The array.
 * @param indicesOrSections How many parts, or a list of where to cut.
 * @returns A list of views.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.arraySplit([1, 2, 3], 2); // => [[1, 2], [3]]
 * @see numpy.array_split
 */
export const arraySplit: Overridable<
  'arraySplit',
  <A extends ArrayInput>(
    ary: A,
    indicesOrSections: ArrayInput,
    options?: ArraySplitOptions | number,
  ) => NDArray<DTypeOf<A>>[]
> = define(
  {
    name: 'arraySplit',
    args: ['ary', 'indicesOrSections'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['ary'],
    probes: ({ matrix }) => [[matrix, 2, { axis: 1 }]],
  },
  (ary: unknown, where: unknown, options: Options) => splitAlong(ary, where, options, false),
);

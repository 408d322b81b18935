import type { Rearranging } from '../../../types/functions.js';
import type { Optional } from '../../../types/options.js';
import { isAbsent, toAxes, toIntegers } from '../../args/axes.js';
import type { Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { defineShaping } from '../../families/shapes.js';
import { permute, reverseAxes } from '../../view/reshaping.js';

/**
 * The array with its axes in another order.
 *
 * @param a The array.
 * @param options.axes The old axis for each new one. It may be given bare. Default: all, reversed.
 * @returns A view.
 * @throws {ValueError} If `axes` does not name each axis once.
 * @example
 * np.transpose([[1, 2], [3, 4]]); // => [[1, 3], [2, 4]]
 * @see numpy.transpose
 */
export const transpose: Rearranging<
  'transpose',
  [axes?: readonly number[] | null | Optional<{ axes: readonly number[] | null }>]
> = defineShaping(
  {
    name: 'transpose',
    args: ['a'],
    options: ['axes'],
    bare: 'axes',
    fallsBackToMethod: true,
    method: true,
    probes: ({ matrix, cube }) => [[matrix], [cube, { axes: [1, 2, 0] }]],
  },
  (a, { axes }: Options) => {
    if (isAbsent(axes)) return reverseAxes(a);
    const given = toIntegers(axes, 'axes');
    if (given.length !== a.shape.length)
      throw new ValueError(expected('axes', `all ${a.shape.length} axes`, formatShape(given)));
    return permute(a, toAxes(given, a.shape.length, 'axes'));
  },
);

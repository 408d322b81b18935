import type { ArrayInput } from '../../../types/arrays.js';
import type { Options } from '../../args/options.js';
import { define } from '../../dispatch/define.js';
import { filledLike, LIKE_OPTIONS, type Like } from '../../families/creation.js';

/**
 * An array like another, with every element set to one value.
 *
 * @param a The array whose shape and dtype are taken.
 * @param options.order `'C'` or `'F'`; `'K'` and `'A'` keep Fortran order if the array has it. Default:
 * `'K'`.
 * @param fillValue The value, or an array that broadcasts to the shape.
 * @returns A new array.
 * @throws {ValueError} If a length is negative.
 * @throws {RangeError} If there is not enough memory.
 * @throws {OverflowError} If a JS value does not fit the dtype.
 * @example
 * np.fullLike([5, 6], 7); // => [7, 7]
 * @see numpy.full_like
 */
export const fullLike: Like<'fullLike', [fillValue: ArrayInput]> = define(
  {
    name: 'fullLike',
    args: ['a', 'fillValue'],
    options: LIKE_OPTIONS,
    relevant: ['a'],
    probes: ({ matrix }) => [[matrix, 7]],
  },
  (a: unknown, value: unknown, options: Options) => filledLike(a, value, false, options),
);

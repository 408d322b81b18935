import type { ArrayInput, DTypeOf, NumberInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { triangleOf } from '../../compute/indexing/shapes.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type TriuOptions = Optional<{
  /** The diagonal: 0 is the main one, and 1 the one above it. Default: 0. */
  k: NumberInput;
}>;

type TriuCall<T extends Timing> = <A extends ArrayInput>(
  m: A,
  options?: Takes<T, TriuOptions> | number,
) => Gives<T, NDArray<DTypeOf<A>>>;

/**
 * A copy with zeros below a diagonal of the last two axes.
 *
 * @param m The array.
 * @returns An array of the same dtype.
 * @example
 * np.triu([[1, 2], [3, 4]]); // => [[1, 2], [0, 4]]
 * @see numpy.triu
 */
export const triu: Heavy<'triu', TriuCall<'now'>, TriuCall<'later'>> = define(
  {
    name: 'triu',
    args: ['m'],
    options: ['k'],
    bare: 'k',
    relevant: ['m'],
    probes: ({ matrix }) => [[matrix], [matrix, { k: 1 }]],
  },
  (m: unknown, options: Options) => triangleOf(m, options, true),
);

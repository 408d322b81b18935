import type { ArrayInput, DTypeOf, NumberInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { triangleOf } from '../../compute/indexing/shapes.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type TrilOptions = Optional<{
  /** The diagonal: 0 is the main one, and 1 the one above it. Default: 0. */
  k: NumberInput;
}>;

type TrilCall<T extends Timing> = <A extends ArrayInput>(
  m: A,
  options?: Takes<T, TrilOptions> | number,
) => Gives<T, NDArray<DTypeOf<A>>>;

/**
 * A copy with zeros above a diagonal of the last two axes.
 *
 * @param m The array.
 * @returns An array of the same dtype.
 * @example
 * np.tril([[1, 2], [3, 4]]); // => [[1, 0], [3, 4]]
 * @see numpy.tril
 */
export const tril: Heavy<'tril', TrilCall<'now'>, TrilCall<'later'>> = define(
  {
    name: 'tril',
    args: ['m'],
    options: ['k'],
    bare: 'k',
    relevant: ['m'],
    probes: ({ matrix }) => [[matrix], [matrix, { k: 1 }]],
  },
  (m: unknown, options: Options) => triangleOf(m, options, false),
);

import type { ArrayInput } from '../../../types/arrays.js';
import type { Gives, OnlySignal, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { nonzeroIndices } from '../../compute/indexing/indices.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';
import type { NDArray } from '../../ndarray/ndarray.js';

export type NonzeroCall<T extends Timing> = (
  a: ArrayInput,
  ...options: OnlySignal<T>
) => Gives<T, NDArray<'int64'>[]>;

/**
 * The indices of the elements that are not zero.
 *
 * @param a The array.
 * @returns A list with an int64 array for each axis.
 * @throws {ValueError} If the array is 0-d.
 * @example
 * np.nonzero([[0, 5], [7, 0]]); // => [[0n, 1n], [1n, 0n]]
 * @see numpy.nonzero
 */
export const nonzero: Heavy<'nonzero', NonzeroCall<'now'>, NonzeroCall<'later'>> = define(
  {
    name: 'nonzero',
    args: ['a'],
    relevant: ['a'],
    fallsBackToMethod: true,
    method: true,
    probes: wholeArrayProbes,
  },
  (value: unknown) => nonzeroIndices(toNumericView(value, 'a'), 'a').map(wrap),
);

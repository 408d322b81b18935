import type { ArrayInput } from '../../../types/arrays.js';
import type { Gives, OnlySignal, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import { truePositions } from '../../compute/indexing/indices.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';
import type { NDArray } from '../../ndarray/ndarray.js';

export type FlatNonzeroCall<T extends Timing> = (
  a: ArrayInput,
  ...options: OnlySignal<T>
) => Gives<T, NDArray<'int64'>>;

/**
 * The positions, in C order, of the elements that are not zero.
 *
 * @param a The array.
 * @returns An int64 array.
 * @throws {TypeError} If the array has dtype `object`.
 * @example
 * np.flatnonzero([0, 5, 0, 7]); // => [1n, 3n]
 * @see numpy.flatnonzero
 */
export const flatnonzero: Heavy<'flatnonzero', FlatNonzeroCall<'now'>, FlatNonzeroCall<'later'>> = define(
  { name: 'flatnonzero', args: ['a'], relevant: ['a'], probes: wholeArrayProbes },
  (a: unknown) => wrap(truePositions(toNumericView(a, 'a'))),
);

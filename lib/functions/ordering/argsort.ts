import type { ArrayInput } from '../../../types/arrays.js';
import type { SortOptions } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toFlag, type Options } from '../../args/options.js';
import { SORT_OPTIONS, stableOrder, toSorted } from '../../compute/ordering/sorting.js';
import { define } from '../../dispatch/define.js';
import { axisProbes } from '../../families/probes.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type ArgsortCall<T extends Timing> = (
  a: ArrayInput,
  options?: Takes<T, SortOptions> | number | null,
) => Gives<T, NDArray<'int64'>>;

/**
 * The positions that would sort the array. Equal elements keep their order, and NaN goes last.
 *
 * @param a The array.
 * @returns An int64 array of the same shape.
 * @throws {AxisError} If the array has no such axis.
 * @example
 * np.argsort([30, 10, 20]); // => [1n, 2n, 0n]
 * np.argsort([1, NaN, 1, 5], { descending: true }); // => [3n, 0n, 2n, 1n]
 * @see numpy.argsort
 */
export const argsort: Heavy<'argsort', ArgsortCall<'now'>, ArgsortCall<'later'>> = define(
  {
    name: 'argsort',
    args: ['a'],
    options: [...SORT_OPTIONS],
    bare: 'axis',
    relevant: ['a'],
    probes: axisProbes('gappy'),
  },
  (a: unknown, options: Options) =>
    wrap(stableOrder(...toSorted(a, options), toFlag(options.descending, 'descending'))),
);

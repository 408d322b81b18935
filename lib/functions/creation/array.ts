import type { AnyOrder, CreateOptions, Optional, OrderOption } from '../../../types/options.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { type ConvertCalls, convertToArray, defineCreation } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';

type ArrayOptions = CreateOptions &
  OrderOption<AnyOrder> &
  Optional<{
    /** The fewest axes that the result has; leading ones of length 1 are added. Default: 0. */
    ndmin: number;
  }>;

/**
 * A new array with a copy of the data.
 *
 * @param a An array, nested lists or a scalar.
 * @param options.dtype The result's dtype. In a list with a float dtype, `null` is NaN. Default: float64 for
 * numbers, int64 for bigints, bool for booleans, or an array's own.
 * @param options.order `'C'` or `'F'`; `'K'` and `'A'` keep Fortran order if the array has it. Default:
 * `'K'`.
 * @returns An array that shares no memory with `a`.
 * @throws {ValueError} If nested lists are ragged.
 * @throws {OverflowError} If a JS value does not fit the dtype.
 * @example
 * np.array([[1, 2], [3, 4]]).shape; // => [2, 2]
 * np.array([1, 2], { dtype: 'int8' }).dtype; // => 'int8'
 * @see numpy.array
 */
export const array: Heavy<
  'array',
  ConvertCalls<'now', ArrayOptions>,
  ConvertCalls<'later', ArrayOptions>
> = defineCreation(
  {
    name: 'array',
    args: ['a'],
    options: ['order', 'ndmin'],
    probes: creationProbes([3, 0, -1.5, 4, 0, 2.5]),
  },
  (a: unknown, options: Options) => convertToArray(a, options, true),
);

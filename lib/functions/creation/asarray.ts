import type { AnyOrder, CreateOptions, OrderOption } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { convertToArray, defineCreation, type ConvertCalls } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';

/**
 * The data as an NDArray, copied only if it must be.
 *
 * @param a An array, nested lists or a scalar.
 * @param options.dtype The result's dtype. In a list with a float dtype, `null` is NaN. Default: float64 for
 * numbers, int64 for bigints, bool for booleans, or an array's own.
 * @param options.order `'C'` or `'F'`; `'K'` and `'A'` keep Fortran order if the array has it. Default:
 * `'K'`.
 * @returns An array that shares the memory of `a`, if that is an array of the right dtype and order.
 * @throws {ValueError} If nested lists are ragged.
 * @throws {OverflowError} If a JS value does not fit the dtype.
 * @example
 * np.asarray(Int32Array.of(1, 2)).dtype; // => 'int32'
 * @see numpy.asarray
 */
export const asarray: Overridable<
  'asarray',
  ConvertCalls<'now', CreateOptions & OrderOption<AnyOrder>>
> = defineCreation(
  { name: 'asarray', args: ['a'], options: ['order'], probes: creationProbes([3, 0, -1.5, 4, 0, 2.5]) },
  (a: unknown, options: Options) => convertToArray(a, options, false),
);

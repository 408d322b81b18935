import type { ArrayInput, AsOptions, Checked, Chosen, DTypeOf } from '../../../types/arrays.js';
import type { DType } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { isNDArray } from '../../args/brand.js';
import type { Options } from '../../args/options.js';
import { define } from '../../dispatch/define.js';
import { convertToArray } from '../../families/creation.js';
import { wholeArrayProbes } from '../../families/probes.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type AscontiguousarrayOptions = Optional<{
  /** The result's dtype. Default: the array's. */
  dtype: DType;
}>;

type AscontiguousarrayCall<T extends Timing> = <
  A extends ArrayInput,
  const O extends Takes<T, AscontiguousarrayOptions> | undefined = undefined,
>(
  a: A,
  options?: Checked<O, Takes<T, AscontiguousarrayOptions>>,
) => Gives<T, NDArray<Chosen<AsOptions<O>, DTypeOf<A>>>>;

/**
 * The array with its elements adjacent and in C order, and with at least one axis.
 *
 * @param a The array.
 * @returns The array itself if it is so already, and otherwise a copy.
 * @example
 * np.ascontiguousarray(np.eye(2).T).strides; // => [2, 1]
 * @see numpy.ascontiguousarray
 */
export const ascontiguousarray: Heavy<
  'ascontiguousarray',
  AscontiguousarrayCall<'now'>,
  AscontiguousarrayCall<'later'>
> = define(
  { name: 'ascontiguousarray', args: ['a'], options: ['dtype'], relevant: ['a'], probes: wholeArrayProbes },
  (a: unknown, { dtype }: Options) =>
    convertToArray(a, { dtype, order: 'C', ndmin: isNDArray(a) && a.ndim > 0 ? 0 : 1 }, false),
);

import type { Chosen, DTypeOf, NoOptions, Only } from '../../../types/arrays.js';
import type { DType } from '../../../types/dtypes.js';
import type { CreateOptions, Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { either, NO_OPTIONS, optionalDType, toInteger, type Options } from '../../args/options.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { join } from '../../compute/indexing/join.js';
import { defineCreation } from '../../families/creation.js';
import { creationProbes } from '../../families/probes.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import type { DTypeInfo } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';

type FromiterOptions = CreateOptions & Optional<{ count: number }>;

/** In batches, since a long iterable would outgrow a plain array. */
function readIterable(iterable: unknown, count: number, dtype: DTypeInfo | undefined): View {
  if (typeof (iterable as Partial<Iterable<unknown>> | null | undefined)?.[Symbol.iterator] !== 'function') {
    throw typeError(expected('iterable', 'something iterable', describe(iterable)));
  }
  const batches: View[] = [];
  const items: unknown[] = [];
  let taken = 0;
  const flush = (): void => {
    const start = taken - items.length;
    batches.push(toView(items.splice(0), start === 0 ? 'iterable' : `iterable.drop(${start})`, dtype));
  };
  for (const item of count === 0 ? [] : (iterable as Iterable<unknown>)) {
    if (items.length === 65_536) flush();
    items.push(item);
    if (++taken === count) break;
  }
  if (taken < count) throw new ValueError(expected('iterable', `${count} items`, String(taken)));
  flush();
  return batches.length === 1 ? batches[0] : join(batches, NO_OPTIONS, (parts) => [parts, 0])[0];
}

/**
 * An array of an iterable's items.
 *
 * @param iterable Anything that `for … of` takes.
 * @param [dtype] The same as the option.
 * @param options.dtype The result's dtype. Default: as in `array`.
 * @param options.count How many items to take. Default: all.
 * @returns A new array.
 * @throws {ValueError} If there are fewer than `count` items.
 * @example
 * np.fromiter(new Set([3, 1]), 'int32'); // => [3, 1]
 * @see numpy.fromiter
 */
export const fromiter: Overridable<
  'fromiter',
  {
    <D extends DType>(
      iterable: Iterable<unknown>,
      dtype: D,
      options?: Omit<FromiterOptions, 'dtype'>,
    ): NDArray<D>;
    <Item, const O extends FromiterOptions = NoOptions>(
      iterable: Iterable<Item>,
      options?: Only<O, FromiterOptions> & FromiterOptions,
    ): NDArray<Chosen<O, DTypeOf<Item>>>;
  }
> = defineCreation(
  {
    name: 'fromiter',
    args: ['iterable'],
    optional: 1,
    options: ['count'],
    probes: creationProbes([3, 0, -1.5, 4, 0, 2.5]),
  },
  (iterable: unknown, dtype: unknown, options: Options) => {
    const wanted = optionalDType(either(dtype, options, 'dtype'));
    return wrap(readIterable(iterable, toInteger(options.count ?? -1, 'count'), wanted));
  },
);

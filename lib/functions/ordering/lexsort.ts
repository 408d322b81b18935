import type { ArrayInput } from '../../../types/arrays.js';
import type { KeyInput } from '../../../types/keys.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toAxis } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { toParts } from '../../compute/indexing/join.js';
import { ownKey, type Key } from '../../compute/keys/key.js';
import { takeAlongLanes } from '../../compute/indexing/scatter.js';
import { stableOrder } from '../../compute/ordering/sorting.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { sameShape, View } from '../../view/view.js';

type LexsortOptions = Optional<{
  /** The axis to order along. Default: the last. */
  axis: number;
}>;

type LexsortCall<T extends Timing> = (
  keys: ArrayInput | readonly KeyInput[],
  options?: Takes<T, LexsortOptions> | number,
) => Gives<T, NDArray<'int64'>>;

/**
 * The positions that sort by several keys. As in NumPy, the last key decides first.
 *
 * @param keys A list of arrays of one shape, or Categoricals, or an array with a row for each key.
 * @returns An int64 array.
 * @throws {ValueError} If the keys differ in shape.
 * @example
 * np.lexsort([[1, 2, 0], [5, 4, 5]]); // => [1n, 2n, 0n]
 * @see numpy.lexsort
 */
export const lexsort: Heavy<'lexsort', LexsortCall<'now'>, LexsortCall<'later'>> = define(
  {
    name: 'lexsort',
    args: ['keys'],
    options: ['axis'],
    bare: 'axis',
    relevant: ['...keys'],
    probes: ({ matrix }) => [[matrix]],
  },
  (given: unknown, { axis = -1 }: Options) => {
    const listed = Array.isArray(given)
      ? given.map((key: unknown) => (ownKey(key) ? wrap((ownKey(key) as Key).codes) : key))
      : given;
    const keys = toParts(listed).map((part) => (part instanceof View ? part : toView(part, 'keys')));
    const odd = keys.find(({ shape }) => !sameShape(shape, keys[0].shape));
    if (odd)
      throw new ValueError(
        expected('keys', `all of shape ${formatShape(keys[0].shape)}`, formatShape(odd.shape)),
      );
    const along = toAxis(axis, keys[0].shape.length);
    const reordered = (order: View, key: View): View =>
      takeAlongLanes(order, stableOrder(takeAlongLanes(key, order, along), along), along);
    return wrap(keys.slice(1).reduce(reordered, stableOrder(keys[0], along)));
  },
);

import type { ArrayInput, TimeInput } from '../../../types/arrays.js';
import type { Scalar } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toNumericView, toOrderedView, viewOfOperand } from '../../args/operands.js';
import { toChoice, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { checkBounds, toIndices } from '../../compute/indexing/indices.js';
import { findPlaces } from '../../compute/ordering/sorting.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { toTimeOperand } from '../../compute/times/time-arithmetic.js';
import { define } from '../../dispatch/define.js';
import { scalarView } from '../../memory/allocate.js';
import { reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { FLOAT64, INT64, isTime, UINT64 } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';
import { fitsInteger } from '../../view/exactness.js';
import { isDate } from '../../view/times.js';
import { sameShape, type View } from '../../view/view.js';

function toNeedles(value: unknown, haystack: View): View {
  if (isTime(haystack.dtype))
    return viewOfOperand(toTimeOperand(value, 'v', haystack.dtype), haystack.dtype, 'v');
  if (typeof value !== 'bigint' || fitsInteger(value, INT64)) return toNumericView(value, 'v');
  if (haystack.dtype === UINT64 && fitsInteger(value, UINT64)) return scalarView(value, UINT64, 'v');
  return scalarView(haystack.dtype.big ? Math.sign(Number(value)) * Infinity : value, FLOAT64, 'v');
}

export type SearchOptions = Optional<{
  /** Whether a value goes before or after those equal to it. Default: `'left'`. */
  side: 'left' | 'right';
  /** Indices that put `a` in order, if it is not sorted itself. Default: none. */
  sorter: ArrayInput;
}>;

export type SearchCall<T extends Timing> = <V extends TimeInput>(
  a: ArrayInput,
  v: V,
  options?: Takes<T, SearchOptions>,
) => Gives<T, V extends Scalar | Date | string ? number : NDArray<'int64'>>;

/**
 * Where values would go in a sorted array to keep it in order.
 *
 * @param a A 1-D array in ascending order.
 * @param v The values to place.
 * @returns An int64 array of the shape of `v`, or a number if `v` is a JS scalar.
 * @throws {ValueError} If `a` is not 1-D.
 * @throws {IndexError} If `sorter` is out of range.
 * @example
 * np.searchsorted([10, 20, 30], [5, 20], { side: 'right' }); // => [0n, 2n]
 * @see numpy.searchsorted
 */
export const searchsorted: Heavy<'searchsorted', SearchCall<'now'>, SearchCall<'later'>> = define(
  {
    name: 'searchsorted',
    args: ['a', 'v'],
    options: ['side', 'sorter'],
    relevant: ['a', 'v', 'sorter'],
    fallsBackToMethod: true,
    probes: ({ vector, of }) => [[of([0, 1, 1, 3, 8]), vector]],
  },
  (value: unknown, v: unknown, options: Options) => {
    let a = toOrderedView(value, 'a');
    if (a.shape.length !== 1)
      throw new ValueError(expected('a', 'one axis', `shape ${formatShape(a.shape)}`));
    const right = toChoice(options.side, 'side', ['left', 'right']) === 'right';
    if (options.sorter !== undefined) {
      const sorter = toNumericView(options.sorter, 'sorter');
      if (!sameShape(sorter.shape, a.shape))
        throw new ValueError(expected('sorter', `shape ${formatShape(a.shape)}`, formatShape(sorter.shape)));
      const order = toIndices(sorter, 'sorter');
      checkBounds(order, 0, a.size - 1, 0, 'sorter');
      a = takeAlong(a, order);
    }
    const needles = toNeedles(v, a);
    const places = findPlaces(a, needles, right);
    return isScalar(v) || typeof v === 'string' || isDate(v)
      ? Number(places.at(0))
      : wrap(reshaped(places, needles.shape));
  },
);

// sort and searchsorted.

import type { ArrayInput } from '../../types/arrays.js';
import type { Scalar } from '../../types/dtypes.js';
import type { Moving } from '../../types/functions.js';
import type { AxisOption, Optional } from '../../types/options.js';
import type { Gives, Heavy, Takes, Timing } from '../../types/timing.js';
import { toAxis } from '../args/axes.js';
import { toNumericView } from '../args/operands.js';
import { toChoice, type Options } from '../args/options.js';
import { allocate } from '../array/allocate.js';
import { flatRun, reshaped } from '../array/copying.js';
import { FLOAT64, INT64, promote, UINT64 } from '../array/dtypes.js';
import { isScalar, scalarView } from '../array/elements.js';
import { fitsInteger } from '../array/exactness.js';
import { wrap, type NDArray } from '../array/ndarray.js';
import { isFortran, sameShape, type View } from '../array/view.js';
import { define } from '../dispatch/define.js';
import { expected, formatShape, ValueError } from '../errors.js';
import * as engine from '../native/engine.js';
import { castExactly, checkBounds, toIndices } from './indices.js';
import { takeAlong } from './selecting.js';

export function sorted(a: View, axis = 0): View {
  const target = allocate(a.shape, a.dtype, isFortran(a));
  engine.sort(axis, target, a);
  return target;
}

/** Where each needle belongs in a sorted 1-D array, as a flat array. */
export function findPlaces(haystack: View, needles: View, right: boolean): View {
  // Keeping the haystack's dtype spares a copy of it, and keeps 64-bit integers exact.
  const common = promote(haystack.dtype, needles.dtype);
  const narrowed = common === haystack.dtype ? undefined : castExactly(needles, haystack.dtype);
  const dtype = narrowed?.dtype ?? common;
  const places = allocate([needles.size], INT64);
  engine.searchSorted(Number(right), places, flatRun(haystack, dtype), flatRun(narrowed ?? needles, dtype));
  return places;
}

function toNeedles(value: unknown, haystack: View): View {
  if (typeof value !== 'bigint' || fitsInteger(value, INT64)) return toNumericView(value, 'v');
  if (haystack.dtype === UINT64 && fitsInteger(value, UINT64)) return scalarView(value, UINT64, 'v');
  return scalarView(haystack.dtype.big ? Math.sign(Number(value)) * Infinity : value, FLOAT64, 'v');
}

/** A copy sorted along an axis, the last by default, with NaN at the end. `axis: null` flattens. */
export const sort: Moving<'sort', [], AxisOption, number | null> = define(
  { name: 'sort', args: ['a'], options: ['axis'], bare: 'axis', relevant: ['a'] },
  (value: unknown, { axis = -1 }: Options) => {
    const a = toNumericView(value, 'a');
    return wrap(axis === null ? sorted(reshaped(a, [a.size])) : sorted(a, toAxis(axis, a.shape.length)));
  },
);

export type SearchOptions = Optional<{
  /** Whether a value goes before (`'left'`, the default) or after those equal to it. */
  side: 'left' | 'right';
  /** Indices that put `a` in order, if it is not sorted itself. */
  sorter: ArrayInput;
}>;

export type SearchCall<T extends Timing> = <V extends ArrayInput>(
  a: ArrayInput,
  v: V,
  options?: Takes<T, SearchOptions>,
) => Gives<T, V extends Scalar ? number : NDArray<'int64'>>;

/** Where each of `v` would go in the sorted 1-D array `a`. */
export const searchsorted: Heavy<'searchsorted', SearchCall<'now'>, SearchCall<'later'>> = define(
  {
    name: 'searchsorted',
    args: ['a', 'v'],
    options: ['side', 'sorter'],
    relevant: ['a', 'v', 'sorter'],
    fallsBackToMethod: true,
  },
  (value: unknown, v: unknown, options: Options) => {
    let a = toNumericView(value, 'a');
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
    return isScalar(v) ? Number(places.data[0]) : wrap(reshaped(places, needles.shape));
  },
);

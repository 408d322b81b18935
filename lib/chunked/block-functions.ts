// What tasks do to a block, where that is not one public function.

import * as np from '../index.js';

import { momentsOf } from './moments.js';
import { digitCounts } from './order-keys.js';
import type { Reducer } from './task.js';

function keyOf(codes: np.NDArray, count: number): np.Categorical {
  return np.categorical(codes, { categories: np.arange(count, { dtype: 'int32' }) });
}

export const BLOCK_FUNCTIONS = {
  astype: (a: np.NDArray, dtype: np.DType): np.NDArray => a.astype(dtype),
  rows: (a: np.NDArray, start: number, count: number): np.NDArray => a.slice(`${start}:${start + count}`),
  keyOf,
  digitCounts,
  joinMoments: (moments: np.NDArray, reducer: Reducer): np.NDArray =>
    momentsOf(moments, { ...reducer, ofMoments: true, last: true }),
  countOf: (a: np.NDArray): np.NDArray => np.array([a.size]),

  /** Each group's count, total and squared deviations, stacked. */
  momentsByKey(a: np.NDArray, by: np.Categorical, name: string): np.NDArray {
    const options = { by, dtype: 'float64' } as const;
    const skipsNan = name.startsWith('nan');
    const count = np.sum(skipsNan ? a.equal(a) : np.broadcastTo(true, a.shape), options);
    const total = (skipsNan ? np.nansum : np.sum)(a, options);
    return np.stack([
      count,
      total,
      name.endsWith('mean')
        ? np.zerosLike(count)
        : (skipsNan ? np.nanvar : np.var)(a, options).multiply(count),
    ]);
  },

  /** The best values, or with `positions` the entries of those that go with them. */
  best(a: np.NDArray, k: number, options: { axis: number }, positions?: np.NDArray | number): np.NDArray {
    const [values, indices] = np.topK(a, k, options);
    if (positions === undefined) return values;
    return typeof positions === 'number'
      ? indices.add(positions)
      : np.takeAlongAxis(positions, indices, options.axis);
  },
};

// What tasks do to a block, where that is not one public function.

import * as np from '../index.js';

import { digitCounts } from './order-keys.js';
import { mergeStates, statesOfBlock } from './states.js';

function keyOf(codes: np.NDArray, count: number): np.Categorical {
  return np.categorical(codes, { categories: np.arange(count, { dtype: 'int32' }) });
}

export const BLOCK_FUNCTIONS = {
  astype: (a: np.NDArray, dtype: np.DType): np.NDArray => a.astype(dtype),
  rows: (a: np.NDArray, start: number, count: number): np.NDArray => a.slice(`${start}:${start + count}`),
  keyOf,
  digitCounts,
  statesOfBlock,
  mergeStates,
  countOf: (a: np.NDArray): np.NDArray => np.array([a.size]),

  /** The best values, or with `positions` the entries of those that go with them. */
  best(a: np.NDArray, k: number, options: { axis: number }, positions?: np.NDArray | number): np.NDArray {
    const [values, indices] = np.topK(a, k, options);
    if (positions === undefined) return values;
    return typeof positions === 'number'
      ? indices.add(positions)
      : np.takeAlongAxis(positions, indices, options.axis);
  },
};

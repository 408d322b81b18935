// A program that does not say its arrays' dtypes.

import * as np from 'ndfold';

export function describe(a: np.NDArray): string {
  const mean: number = np.mean(a);
  const spread = a.std() / np.median(np.multiply(a, 1.5));
  const largestMean: number = np.max(np.mean(a, { axis: 0 }));
  const roots: np.NDArray<'float32' | 'float64'> = np.sqrt(a);
  const shares: Float32Array | Float64Array = np.divide(a, a).toTypedArray();
  return [mean.toFixed(1), spread, largestMean, np.median(a) - mean, roots.size, shares[0]].join();
}

export function bytesOfTotal(a: np.NDArray): number {
  const { dtype } = a.cumsum();
  switch (dtype) {
    case 'float32':
      return 4;
    case 'int64':
    case 'uint64':
    case 'float64':
    case 'object':
      return 8;
    default:
      return dtype satisfies never;
  }
}

export const either = (skipsNan: boolean, a: np.NDArray) =>
  (skipsNan ? np.nansum : np.sum)(a, { axis: 0 }).shape;

import * as np from 'ndfold';

/** Written once against `np.*`: the mean of each column of two tables together. */
export function pooledMeans<T extends np.ArrayInput | object>(first: T, second: T | np.NDArray): T {
  const tables = [first, second] as np.NDArray[];
  return np.mean(np.vstack(tables), { axis: 0 }) as T;
}

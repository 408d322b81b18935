// Means and variances in one pass over the data: each chunk gives a count, a total and its squared
// deviations, and those combine without the cancellation of a sum of squares.

import * as np from '../index.js';

import { sizeOf } from '../view/view.js';
import type { Reducer } from './task.js';

type Moments = [count: np.NDArray, total: np.NDArray, squares: np.NDArray];

export function needsMoments(name: string): boolean {
  return /mean|var|std/.test(name);
}

function ofBlock(block: np.NDArray, { name, axes }: Reducer): Moments {
  const options = { axis: axes, keepdims: true, dtype: 'float64' } as const;
  const skipsNan = name.startsWith('nan');
  const total = skipsNan ? np.nansum(block, options) : np.sum(block, options);
  const length = sizeOf(axes.map((axis) => block.shape[axis]));
  const count = skipsNan ? np.subtract(length, np.sum(np.isnan(block), options)) : np.fullLike(total, length);
  if (name.endsWith('mean')) return [count, total, np.zerosLike(total)];
  const spread = { ...options, mean: np.divide(total, count) };
  return [count, total, np.multiply(skipsNan ? np.nanvar(block, spread) : np.var(block, spread), count)];
}

function combine([counts, totals, squares]: Moments, { axes }: Reducer): Moments {
  const options = { axis: axes, keepdims: true } as const;
  const [count, total] = [np.sum(counts, options), np.sum(totals, options)];
  const shifts = np.subtract(np.divide(totals, counts), np.divide(total, count));
  const terms = np.add(squares, np.multiply(counts, np.multiply(shifts, shifts)));
  // A chunk of nothing but NaN has no mean.
  return [count, total, np.sum(terms, { ...options, where: np.greater(counts, 0) })];
}

function finish([count, total, squares]: Moments, { name, ddof = 0 }: Reducer): np.NDArray {
  if (name.endsWith('mean')) return np.divide(total, count);
  const freedom = np.subtract(count, ddof);
  const variance = np.divide(
    squares,
    np.where(np.greater(freedom, 0), freedom, name.startsWith('nan') ? NaN : 0),
  );
  return name.endsWith('std') ? np.sqrt(variance) : variance;
}

export function momentsOf(
  block: np.NDArray,
  step: Reducer & { ofMoments: boolean; last: boolean },
): np.NDArray {
  const moments = step.ofMoments
    ? combine([block.slice(0), block.slice(1), block.slice(2)], step)
    : ofBlock(block, step);
  return step.last ? finish(moments, step) : np.stack(moments);
}

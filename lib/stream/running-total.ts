// cumsum over batches. The total so far is added to each batch's first row before the batch is
// summed, so every addition is the one that a single call would make.

import { Transform } from 'node:stream';
import * as np from 'ndfold';

import { checkOptions, optionalDType } from '#core';
import type { Optional } from '../../types/options.js';
import { attributed, BatchCheck, BATCHES_HELD, toBatch } from './batches.js';

export type CumsumStreamOptions = Optional<{
  /** 0 runs down the rows, from batch to batch. Absent or null runs through all elements, and gives 1-D batches. */
  axis: number | null;
  dtype: np.NumericDType;
  overflow: 'wrap' | 'throw';
  signal: AbortSignal;
}>;

const OPTIONS = new Set(['axis', 'dtype', 'overflow', 'signal']);

function carrying(
  name: 'cumsum' | 'nancumsum',
  given: CumsumStreamOptions | undefined,
): (batch: np.NDArray) => np.NDArray {
  const { axis = null, dtype, overflow } = checkOptions(given, OPTIONS) as CumsumStreamOptions;
  const batches = new BatchCheck({ dtype: optionalDType(dtype) === undefined, row: axis !== null });
  let carry: np.NDArray | undefined;
  return (batch) => {
    batches.check(batch);
    const terms = axis === null ? batch.ravel() : batch;
    // An empty list has one axis, whatever the other batches have.
    if (batch.ndim === 1 && batch.size === 0 && carry)
      return np.zeros([0, ...carry.shape], { dtype: carry.dtype });
    if (batch.ndim === 1 && batch.size === 0) return np.cumsum(batch, { dtype });
    const runsDown = axis === null || axis === 0 || axis === -batch.ndim;
    if (!runsDown || terms.shape[0] === 0) return np[name](terms, { axis: axis ?? 0, dtype, overflow });

    let totals: np.NDArray;
    if (carry) {
      const options = { axis: 0, dtype: carry.dtype, overflow };
      totals = np.array(
        name === 'cumsum' || !terms.dtype.startsWith('float') ? terms : np.where(np.isnan(terms), 0, terms),
        { dtype: carry.dtype },
      );
      totals.slice(0).assign(np.cumsum(np.stack([carry, totals.slice(0)]), options).slice(1));
      np.cumsum(totals, { ...options, out: totals });
    } else {
      totals = np[name](terms, { axis: 0, dtype, overflow });
    }
    carry = totals.slice(-1).copy();
    return totals;
  };
}

function transformOf(name: 'cumsum' | 'nancumsum', options: CumsumStreamOptions | undefined): Transform {
  const next = attributed(name, () => carrying(name, options));
  return new Transform({
    objectMode: true,
    highWaterMark: BATCHES_HELD,
    signal: options?.signal,
    transform(value: unknown, _, done) {
      let totals;
      try {
        totals = next(toBatch(value));
      } catch (error) {
        done(error as Error);
        return;
      }
      done(null, totals);
    },
  });
}

/** A Transform from batches to their running totals, with the bits of one `np.cumsum` of them all. */
export function cumsum(options?: CumsumStreamOptions): Transform {
  return transformOf('cumsum', options);
}

/** `cumsum`, with NaN as zero. */
export function nancumsum(options?: CumsumStreamOptions): Transform {
  return transformOf('nancumsum', options);
}

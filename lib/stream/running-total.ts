// cumsum over batches. The total so far is added to each batch's first row before the batch is
// summed, so every addition is the one that a single call would make.

import { Transform } from 'node:stream';
import * as np from '../index.js';

import type { Optional } from '../../types/options.js';
import { checkOptions, optionalDType } from '../args/options.js';
import { attributed, BatchCheck, BATCHES_HELD, toBatch } from './batches.js';

export type CumsumStreamOptions = Optional<{
  /** 0 runs down the rows, from batch to batch. Absent or null runs through all elements, and gives 1-D batches. */
  axis: number | null;
  dtype: np.NumericDType;
  overflow: 'wrap' | 'throw';
  signal: AbortSignal;
}>;

const OPTIONS = new Set(['axis', 'dtype', 'overflow', 'signal']);

type Name = 'cumsum' | 'nancumsum';

function continueTotals(name: Name, carry: np.NDArray, terms: np.NDArray): np.NDArray {
  const options = { axis: 0, dtype: carry.dtype };
  const hasNan = name === 'nancumsum' && terms.dtype.startsWith('float');
  const totals = np.array(hasNan ? np.where(np.isnan(terms), 0, terms) : terms, { dtype: carry.dtype });
  np.add(carry, totals.slice(0), { out: totals.slice(0) });
  return np.cumsum(totals, { ...options, out: totals });
}

/**
 * The check is on the terms as they are, before any cast, so here the carry joins them instead. It goes
 * as three rows, each of which a double or an int64 holds exactly.
 */
function continueChecked(name: Name, carry: np.NDArray, terms: np.NDArray): np.NDArray {
  const dtype = terms.dtype.startsWith('float') ? 'float64' : terms.dtype === 'uint64' ? 'uint64' : 'int64';
  const totals = Array.from(carry.ravel(), (total) => BigInt(total as number | bigint));
  const halves = totals.map((total) => (total / 2n ** 33n) * 2n ** 32n);
  const rests = totals.map((total, i) => total - 2n * halves[i]);
  const rows = np.concatenate(
    [np.array([halves, halves, rests], { dtype }).reshape([3, ...carry.shape]), terms],
    { dtype },
  );
  return np[name](rows, { axis: 0, dtype: carry.dtype, overflow: 'throw' }).slice('3:').copy();
}

function carrying(name: Name, given: CumsumStreamOptions | undefined): (batch: unknown) => np.NDArray {
  const { axis = null, dtype, overflow } = checkOptions(given, OPTIONS) as CumsumStreamOptions;
  const batches = new BatchCheck({ dtype: optionalDType(dtype) === undefined, row: axis !== null });
  let carry: np.NDArray | undefined;
  return (value) => {
    const batch = attributed(name, () => batches.check(toBatch(value)));
    const terms = axis === null ? batch.ravel() : batch;
    // An empty list has one axis, whatever the other batches have.
    if (batch.ndim === 1 && batch.size === 0 && carry)
      return np.zeros([0, ...carry.shape], { dtype: carry.dtype });
    if (batch.ndim === 1 && batch.size === 0) return np.cumsum(batch, { dtype });
    const runsDown = axis === null || axis === 0 || axis === -batch.ndim;
    if (!runsDown || terms.shape[0] === 0) return np[name](terms, { axis: axis ?? 0, dtype, overflow });

    let totals: np.NDArray;
    if (!carry) totals = np[name](terms, { axis: 0, dtype, overflow });
    else if (overflow === 'throw' && carry.dtype.includes('int'))
      totals = continueChecked(name, carry, terms);
    else totals = continueTotals(name, carry, terms);
    carry = totals.slice(-1).copy();
    return totals;
  };
}

function transformOf(name: Name, options: CumsumStreamOptions | undefined): Transform {
  const next = attributed(name, () => carrying(name, options));
  return new Transform({
    objectMode: true,
    highWaterMark: BATCHES_HELD,
    signal: options?.signal,
    transform(value: unknown, _, done) {
      let totals;
      try {
        totals = next(value);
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

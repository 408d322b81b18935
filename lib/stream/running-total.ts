// cumsum over batches. The total so far is added to each batch's first row before the batch is
// summed, so every addition is the one that a single call would make.

import type { Transform } from 'node:stream';
import * as np from '../index.js';

import type { Optional } from '../../types/options.js';
import { checkOptions, optionalDType } from '../args/options.js';
import { typeError } from '../base/errors.js';
import { wrap } from '../args/brand.js';
import { KeyTable } from '../compute/keys/key-table.js';
import { toKey } from '../compute/keys/to-key.js';
import { attributed, BatchCheck, toBatch } from './batches.js';
import { toBatchKey } from './known-keys.js';
import { ADDING_OPTIONS, toPicker, transformOf, type AddingOptions } from './records.js';

export type CumsumStreamOptions = AddingOptions &
  Optional<{
    /** 0 runs down the rows, from batch to batch. Absent or null runs through all elements, and gives 1-D batches. */
    axis: number | null;
    dtype: np.NumericDType;
    overflow: 'wrap' | 'throw';
  }>;

const OPTIONS = new Set(['axis', 'dtype', 'overflow', ...ADDING_OPTIONS]);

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

function carrying(
  name: Name,
  { axis = null, dtype, overflow }: CumsumStreamOptions,
): (batch: unknown) => np.NDArray {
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

/** Each key's total so far goes before the batch, as a row of its own. */
function carryingByKey(
  name: Name,
  { axis, dtype, overflow }: CumsumStreamOptions,
): (batch: unknown, by: unknown) => np.NDArray {
  if ((axis ?? 0) !== 0) throw typeError('axis: with by, totals run down the rows');
  if (dtype !== undefined && overflow === 'throw')
    throw typeError("dtype: with by, it does not go with overflow: 'throw'");
  const batches = new BatchCheck({ dtype: optionalDType(dtype) === undefined, row: true });
  const table = new KeyTable();
  /** By the keys' numbers, with room to grow. */
  let carried: np.NDArray | undefined;
  return (value, by) =>
    attributed(name, () => {
      const batch = batches.check(toBatch(value));
      const key = toBatchKey(by, batch.shape[0]);
      if (batch.shape[0] === 0) return carried?.slice(':0').copy() ?? np.cumsum(batch, { axis: 0, dtype });
      const known = table.count;
      const numbers = wrap(table.numbersOf(toKey(key, 'by')));
      const continued = np.flatnonzero(numbers.less(known));
      // A total that is NaN came from infinities, and stays NaN.
      const terms =
        name === 'nancumsum' && batch.dtype.startsWith('float') ? np.where(np.isnan(batch), 0, batch) : batch;
      const rows = carried
        ? np.concatenate([np.take(carried, numbers.take(continued), 0), terms], {
            dtype: carried.dtype,
            casting: 'unsafe',
          })
        : terms;
      const codes = np.concatenate([continued.astype('int32'), key.codes]);
      const totals = np.cumsum(rows, { by: codes, dtype, overflow });
      if (!carried || carried.shape[0] < table.count) {
        const wider = np.zeros(totals.shape.with(0, 2 * table.count), { dtype: totals.dtype });
        if (carried) wider.slice(`:${known}`).assign(carried.slice(`:${known}`));
        carried = wider;
      }
      carried.assignAt(numbers, np.last(totals, { by: codes }));
      return totals.slice(`${continued.size}:`).copy();
    });
}

function totalsOf(name: Name, given: CumsumStreamOptions | undefined): Transform {
  return attributed(name, () => {
    const options = checkOptions(given, OPTIONS);
    const pick = toPicker(options);
    const next = (options.by === undefined ? carrying : carryingByKey)(name, options);
    return transformOf(name, options, (batch) => next(...pick(batch)));
  });
}

/** A Transform from batches to their running totals, with the bits of one `np.cumsum` of them all. */
export function cumsum(options?: CumsumStreamOptions): Transform {
  return totalsOf('cumsum', options);
}

/** `cumsum`, with NaN as zero. */
export function nancumsum(options?: CumsumStreamOptions): Transform {
  return totalsOf('nancumsum', options);
}

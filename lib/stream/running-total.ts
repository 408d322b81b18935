// cumsum over batches. Every addition is the one that a single call would make.

import type { Transform } from 'node:stream';
import * as np from '../index.js';

import type { Optional } from '../../types/options.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { checkOptions, optionalDType } from '../args/options.js';
import { attributed, typeError } from '../base/errors.js';
import { forCall } from '../compute/keys/key.js';
import { toAccuracy } from '../folds/accuracy.js';
import { PRECISIONS, scanGroups } from '../folds/scan.js';
import { accumulatorFor } from '../folds/totals.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import { copyInto, reshaped } from '../memory/copying.js';
import { dispose } from '../memory/disposal.js';
import { INT32, UINT64 } from '../view/dtypes.js';
import { sliceAxis } from '../view/reshaping.js';
import type { View } from '../view/view.js';
import { BatchCheck, toBatch } from './batches.js';
import { codesOfElements, KnownKeys, toBatchKey } from './known-keys.js';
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

/** The total so far is added to the first row, so that the rest can be summed in vectors. */
function continueTotals(name: Name, carry: np.NDArray, terms: np.NDArray): np.NDArray {
  const options = { axis: 0, dtype: carry.dtype };
  const hasNan = name === 'nancumsum' && terms.dtype.startsWith('float');
  const totals = np.array(hasNan ? np.where(np.isnan(terms), 0, terms) : terms, { dtype: carry.dtype });
  np.add(carry, totals.slice(0), { out: totals.slice(0) });
  return np.cumsum(totals, { ...options, out: totals });
}

/** The engine's state for each key and each element of a row. */
class RunningTotals {
  private readonly keys = new KnownKeys();
  private states = allocate([0], UINT64);
  private groups = 0;

  constructor(
    private readonly name: Name,
    private readonly options: Pick<CumsumStreamOptions, 'dtype' | 'overflow'>,
  ) {}

  /** The batch has rows. */
  next(batch: np.NDArray, by?: unknown): np.NDArray {
    const { keys, options, groups: known, states } = this;
    const a = toView(batch, 'batch');
    const work = accumulatorFor(a, options.dtype, undefined);
    const accuracy = toAccuracy(options, work, PRECISIONS);
    const [rows, lanes] = [a.shape[0], a.size / a.shape[0]];
    const numbers = by === undefined ? undefined : keys.numberRows(toBatchKey(by, rows));
    if (lanes === 0) return wrap(allocate(a.shape, work));
    const codes: View = codesOfElements(numbers, rows, lanes, lanes) ?? allocateZeros([rows], INT32);
    const count = (this.groups = (numbers ? keys.count : 1) * lanes);
    if (2 * count > states.size) {
      this.states = allocate([4 * count], UINT64);
      copyInto(sliceAxis(this.states, 0, 0, states.size), states);
      dispose(states);
    }
    const grouping = { axis: 0, key: forCall({ codes, count, categories: codes }), window: undefined };
    const [terms, skipsNan] = [reshaped(a, [a.size]), this.name === 'nancumsum'];
    const totals = scanGroups('sum', accuracy, skipsNan, terms, work, grouping, undefined, [
      known,
      this.states,
    ]);
    dispose(codes);
    return wrap(reshaped(totals, a.shape));
  }
}

function carrying(
  name: Name,
  { axis = null, dtype, overflow }: CumsumStreamOptions,
): (batch: unknown) => np.NDArray {
  const batches = new BatchCheck({ dtype: optionalDType(dtype) === undefined, row: axis !== null });
  const checked = overflow === 'throw' ? new RunningTotals(name, { dtype, overflow }) : undefined;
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
    if (checked) totals = attributed(name, () => checked.next(terms));
    else if (carry) totals = continueTotals(name, carry, terms);
    else totals = np[name](terms, { axis: 0, dtype, overflow });
    carry = totals.slice(-1).copy();
    return totals;
  };
}

function carryingByKey(
  name: Name,
  { axis, dtype, overflow }: CumsumStreamOptions,
): (batch: unknown, by: unknown) => np.NDArray {
  if ((axis ?? 0) !== 0) throw typeError('axis: with by, totals run down the rows');
  const batches = new BatchCheck({ dtype: optionalDType(dtype) === undefined, row: true });
  const totals = new RunningTotals(name, { dtype, overflow });
  let none: np.NDArray | undefined;
  return (value, by) =>
    attributed(name, () => {
      const batch = batches.check(toBatch(value));
      if (batch.shape[0] === 0) {
        toBatchKey(by, 0);
        return none?.copy() ?? np.cumsum(batch, { axis: 0, dtype });
      }
      const result = totals.next(batch, by ?? null);
      none ??= result.slice(':0').copy();
      return result;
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

// Values as unsigned integers of the same order, so that a quantile can be found a few bits at a time.

import * as np from '../index.js';

import { itemBytesOf } from './storage.js';
import type { StoredDType } from './task.js';

type Keys = np.NDArray<'uint64'>;

export function widthOf(dtype: StoredDType): number {
  return 8 * itemBytesOf(dtype);
}

function reread(values: np.NDArray, dtype: string): np.NDArray {
  return np
    .frombuffer(values.toTypedArray() as np.TypedArray, { dtype: dtype as np.NumericDType })
    .reshape(values.shape);
}

/** The bits to flip in a value whose sign is clear, and in one whose sign is set. */
function flipsOf(dtype: StoredDType): [bigint, bigint] {
  const sign = 1n << BigInt(widthOf(dtype) - 1);
  return /^(uint|bool)/.test(dtype) ? [0n, 0n] : [sign, dtype.startsWith('float') ? 2n * sign - 1n : sign];
}

function flipped(bits: Keys, dtype: StoredDType, flips: readonly bigint[]): Keys {
  return bits.bitwiseXor(
    np.array(flips, { dtype: 'uint64' }).take(bits.rightShift(widthOf(dtype) - 1).astype('int64')),
  );
}

export function valuesOfKeys(keys: Keys, dtype: StoredDType): np.NDArray {
  return reread(
    flipped(keys, dtype, flipsOf(dtype).reverse()).astype(`uint${widthOf(dtype)}` as np.DType),
    dtype,
  );
}

/**
 * `prefixes` has a row for each search and a column for each lane: a group's values in one column of `a`. For
 * each, this counts the values whose keys start with it, by their next `bits`. NaN and NaT are left out.
 */
export function digitCounts(
  a: np.NDArray,
  codes: np.NDArray | null,
  prefixes: Keys,
  shift: number,
  bits: number,
): np.NDArray {
  const dtype = a.dtype as StoredDType;
  const columns = a.size / a.shape[0];
  const values = a.reshape([a.shape[0], columns]);
  const keys = flipped(
    reread(values, `uint${widthOf(dtype)}`).astype('uint64'),
    dtype,
    flipsOf(dtype),
  ).rightShift(shift);
  const firsts = codes ? codes.astype('int64').multiply(columns).reshape([a.shape[0], 1]) : 0n;
  const lanes = np.add(firsts, np.arange(columns, { dtype: 'int64' }));
  const cells = keys
    .bitwiseAnd(2 ** bits - 1)
    .astype('int64')
    .add(lanes.multiply(2 ** bits));
  const [starts, known] = [keys.rightShift(bits), values.equal(values)];
  const minlength = prefixes.shape[1] * 2 ** bits;
  return np.stack(
    Array.from({ length: prefixes.shape[0] }, (_, search) => {
      const matches = starts.equal(prefixes.slice(search).take(lanes)).logicalAnd(known);
      const counts = np.bincount(cells.mask(matches), { minlength });
      matches.dispose();
      return counts;
    }),
  );
}

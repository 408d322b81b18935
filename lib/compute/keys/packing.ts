// A key of several columns. Each is a digit of one integer, which is then numbered as any column is.

import { allocate, scalarView } from '../../memory/allocate.js';
import { asDType, flatRun } from '../../memory/copying.js';
import { mapped, retyped, ticksOf } from '../../memory/mapping.js';
import { INT32, INT64, isInteger, isTime, OBJECT, UINT64, type DTypeInfo } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';
import { mapOrDefer, runFused } from '../elementwise/deferred.js';
import { takeAlong } from '../indexing/take.js';
import { foldAll } from '../numeric/fold-all.js';
import { keyOfNumbers, type Key } from './key.js';

/** A column whose values ascend as `values` do, which are `range` integers from `lowest` on. */
export interface Digit {
  readonly values: View;
  readonly lowest: bigint;
  readonly range: number;
  /** From digits, as int64, to each of the columns that they stand for. It reads nothing that a user can change. */
  readonly columns: readonly (readonly [name: string, read: (digits: View) => View])[];
}

const MOST_PACKED = 2 ** 62;

function pick(categories: View, positions: View): View {
  if (categories.dtype !== OBJECT) return takeAlong(categories, positions);
  const picked = allocate(positions.shape, OBJECT);
  const [to, from, at] = [picked.data, flatRun(categories), asDType(positions, INT32).data as Int32Array];
  const { data, offset } = from;
  for (let i = 0; i < picked.size; i++) to[i] = data[offset + at[i]];
  return picked;
}

export function digitOfKey(name: string, { codes, count }: Key, categories: View): Digit {
  return {
    values: codes,
    lowest: 0n,
    range: Math.max(1, count),
    columns: [[name, (digits) => pick(categories, digits)]],
  };
}

/** Integers and times in a narrow range are digits as they are. */
export function digitOfColumn(name: string, column: View): Digit | undefined {
  const { dtype } = column;
  if (!(isInteger(dtype) || isTime(dtype)) || dtype === UINT64 || column.size === 0) return undefined;
  const values = ticksOf(column);
  const [lowest, highest] = (['min', 'max'] as const).map((op) =>
    BigInt(foldAll(op, values) as number | bigint),
  );
  if (highest - lowest >= 2 ** 31 - 1) return undefined;
  const read = (digits: View): View =>
    retyped(asDType(mapped('add', INT64, digits, lowest), values.dtype), dtype);
  return { values, lowest, range: Number(highest - lowest) + 1, columns: [[name, read]] };
}

/** One pass, which wraps where a step on the way does not fit. */
function packed(digits: readonly Digit[], range: number): View {
  const work = range < 2 ** 31 ? INT32 : INT64;
  const { shape } = digits[0].values;
  const step = (op: 'add' | 'multiply', a: View, b: View): View =>
    mapOrDefer(op, work, work, shape, false, [a, b]);
  const constant = (value: bigint, dtype: DTypeInfo = work): View =>
    scalarView(BigInt.asIntN(8 * dtype.bytes, value), dtype, 'by');
  return runFused(() => {
    let [total, lowest] = [digits[0].values, digits[0].lowest];
    for (const digit of digits.slice(1)) {
      total = step('add', step('multiply', total, constant(BigInt(digit.range))), digit.values);
      lowest = lowest * BigInt(digit.range) + digit.lowest;
    }
    return step('add', total, constant(-lowest));
  });
}

/** The digits as one, with only the combinations that occur. */
function joined(digits: readonly Digit[]): [Key, Digit] {
  const key = keyOfNumbers(
    packed(
      digits,
      digits.reduce((product, { range }) => product * range, 1),
    ),
    'spent',
  );
  const numbers = key.categories as View;
  const columns = digits.flatMap(({ range, columns: own }, place) => {
    const weight = digits.slice(place + 1).reduce((product, later) => product * BigInt(later.range), 1n);
    const digitsOf = (codes: View | undefined): View =>
      mapped(
        'remainder',
        INT64,
        mapped('floorDivide', INT64, codes ? takeAlong(numbers, codes) : numbers, weight),
        range,
      );
    return own.map(([name, read]) => [name, (codes?: View) => read(digitsOf(codes))] as const);
  });
  const categories: Record<string, View> = {};
  // A key that only labels a call never needs them.
  for (const [name, read] of columns) {
    let known: View | undefined;
    Object.defineProperty(categories, name, { get: () => (known ??= read()), enumerable: true });
  }
  return [
    { ...key, categories },
    { values: key.codes, lowest: 0n, range: Math.max(1, key.count), columns },
  ];
}

export function keyOfDigits(digits: readonly Digit[]): Key {
  let [together, range]: [Digit[], number] = [[], 1];
  for (const digit of digits) {
    if (range * digit.range > MOST_PACKED) {
      together = [joined(together)[1]];
      ({ range } = together[0]);
    }
    together.push(digit);
    range *= digit.range;
  }
  return joined(together)[0];
}

// A key of several columns. Each is a digit of one integer, which is then numbered as any column is.

import type { MapOp } from '../../../types/addon.js';
import { runRoutine } from '../../addon/routines.js';
import { describe, ValueError } from '../../base/errors.js';
import { lazyRecord } from '../../base/lazy-record.js';
import { allocate, scalarView } from '../../memory/allocate.js';
import { asHeld, codeDTypeFor, decoded, textsOf, wholeTextsOf } from '../../memory/coded.js';
import { retyped, ticksOf } from '../../memory/mapping.js';
import { INT64, isInteger, isTime, Kind, OBJECT, UINT64, type DTypeInfo } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import type { Coding } from '../../view/memory.js';
import { sizeOf, View } from '../../view/view.js';
import { mapOrDefer, runFused, settled } from '../elementwise/deferred.js';
import { progression } from '../indexing/indices.js';
import { takeAlong } from '../indexing/take.js';
import { keyOfNumbers, type Categories, type Key } from './key.js';

/** Does a chain's steps on arrays of one shape, in one pass. */
type Step = (op: MapOp, a: View, b: View | bigint, result?: DTypeInfo) => View;

/** From digits, which are int64 that may be yet to be worked out, to the values that they stand for. */
type Decoder = (digits: View, step: Step) => View;

/** A column whose values ascend as `values` do, which are `range` integers from `lowest` on. */
export interface Digit {
  readonly values: View;
  readonly lowest: bigint;
  readonly range: number;
  /** The columns that it stands for. Their decoders read nothing that a user can change. */
  readonly columns: readonly (readonly [name: string, decode: Decoder])[];
}

const MOST_PACKED = 2 ** 62;

/** Steps wrap where they do not fit `work`. */
function fused(work: DTypeInfo, shape: readonly number[], chain: (step: Step) => View): View {
  const bits = 8 * work.bytes;
  const constant = (value: bigint): View =>
    scalarView(
      work.kind === Kind.Unsigned ? BigInt.asUintN(bits, value) : BigInt.asIntN(bits, value),
      work,
      'by',
    );
  const step: Step = (op, a, b, result = work) =>
    mapOrDefer(op, work, result, shape, false, [a, b instanceof View ? b : constant(b)]);
  let result: View | undefined;
  // Given no result to look into, it leaves the earlier steps undone.
  runFused(() => void (result = settled(chain(step))));
  return result as View;
}

/** Without a copy, if it can. Undefined for some texts out of a list of bytes. */
function listOf(objects: View): Coding['values'] {
  if (textsOf(objects)) return wholeTextsOf(objects);
  const isWhole = objects.packed && objects.size === objects.data.length;
  return (isWhole ? objects.data : toNested(objects)) as unknown[];
}

export function digitOfKey(name: string, { codes, count }: Key, categories: View): Digit {
  const decode: Decoder = (digits, step) => {
    const list = categories.dtype === OBJECT ? listOf(categories) : undefined;
    return list
      ? decoded(settled(step('add', digits, 0n, codeDTypeFor(count, digits.size))), list)
      : takeAlong(categories, digits);
  };
  return { values: asHeld(codes), lowest: 0n, range: Math.max(1, count), columns: [[name, decode]] };
}

/** Integers and times in a narrow range are digits as they are. */
export function digitOfColumn(name: string, column: View): Digit | undefined {
  const { dtype } = column;
  if (!(isInteger(dtype) || isTime(dtype)) || dtype === UINT64 || column.size === 0) return undefined;
  const values = ticksOf(column);
  const bounds = allocate([2], INT64);
  runRoutine('boundKeys', bounds, values);
  const [lowest, highest] = toNested(bounds) as bigint[];
  if (highest - lowest >= 2 ** 31 - 1) return undefined;
  const decode: Decoder = (digits, step) => retyped(step('add', digits, lowest, values.dtype), dtype);
  return { values, lowest, range: Number(highest - lowest) + 1, columns: [[name, decode]] };
}

function packed(digits: readonly Digit[], range: number): View {
  const { shape, size } = digits[0].values;
  return fused(range < 2 ** 31 ? codeDTypeFor(range, size) : INT64, shape, (step) => {
    let [total, lowest] = [digits[0].values, digits[0].lowest];
    for (const digit of digits.slice(1)) {
      total = step('add', step('multiply', total, BigInt(digit.range)), digit.values);
      lowest = lowest * BigInt(digit.range) + digit.lowest;
    }
    return lowest === 0n && digits.length > 1 ? total : step('add', total, -lowest);
  });
}

const rangeOf = (digits: readonly Digit[]): bigint =>
  digits.reduce((product, { range }) => product * BigInt(range), 1n);

/** For each column, how to get its values from the digits as one number. */
function decodersOf(digits: readonly Digit[], isPadded: boolean): Digit['columns'] {
  return digits.flatMap(({ range, columns }, place) => {
    const weight = rangeOf(digits.slice(place + 1));
    const digitsOf = (all: View, step: Step): View =>
      isPadded
        ? step(
            'bitwiseAnd',
            step('rightShift', all, BigInt(weight.toString(2).length - 1)),
            BigInt(range - 1),
          )
        : step('remainder', step('floorDivide', all, weight), BigInt(range));
    return columns.map(
      ([name, decode]) => [name, (all: View, step: Step) => decode(digitsOf(all, step), step)] as const,
    );
  });
}

/** A key that only labels a call never needs them. */
function lazyCategories(decoders: Digit['columns'], count: number, numbers: () => View): Categories {
  return lazyRecord(
    decoders.map(([name, decode]) => [name, () => fused(INT64, [count], (step) => decode(numbers(), step))]),
  );
}

/** The digits as one, with only the combinations that occur. Those are also given as numbers. */
function joined(given: readonly Digit[], mostRanked?: number): [key: Key, digit: Digit, numbers: View] {
  // Shifts are quicker to undo than products, where the range is too wide to be worth keeping tight.
  const padded = given.map((digit) => ({ ...digit, range: 2 ** Math.ceil(Math.log2(digit.range)) }));
  const isPadded = rangeOf(given) > 2 ** 32 && rangeOf(padded) <= MOST_PACKED;
  const digits = isPadded ? padded : given;
  const spentRange = Number(rangeOf(digits));
  const key = keyOfNumbers(packed(digits, spentRange), spentRange, mostRanked);
  const [numbers, decoders] = [key.categories as View, decodersOf(digits, isPadded)];
  const columns = decoders.map(
    ([name, decode]) => [name, (codes: View, step: Step) => decode(takeAlong(numbers, codes), step)] as const,
  );
  return [
    { ...key, categories: lazyCategories(decoders, key.count, () => numbers) },
    { values: asHeld(key.codes), lowest: 0n, range: Math.max(1, key.count), columns },
    numbers,
  ];
}

/** Keys of one column each, with one number of rows. */
export type NamedKeys = readonly (readonly [name: string, key: Key])[];

function digitsOfGrid(keys: NamedKeys): [digits: Digit[], cells: number] {
  const counts = keys.map(([, { count }]) => count);
  if (sizeOf(counts) >= 2 ** 31)
    throw new ValueError(
      `${keys.map(([name]) => describe(name)).join(' and ')} have ${counts.join(' × ')} combinations, and the limit is 2^31`,
    );
  return [keys.map(([name, key]) => digitOfKey(name, key, key.categories as View)), sizeOf(counts)];
}

/** It has every combination of their categories. */
export function completeKey(keys: NamedKeys): Key {
  const [digits, count] = digitsOfGrid(keys);
  const categories = lazyCategories(decodersOf(digits, false), count, () => progression(0, count));
  return { codes: decoded(packed(digits, count)), count, categories, isDeclared: true };
}

/** The key with the combinations that occur, and the place of each among all of them. It takes memory for all. */
export function keyOfCells(keys: NamedKeys): [key: Key, places: View] {
  const [key, , places] = joined(...digitsOfGrid(keys));
  return [key, places];
}

/** Fewer columns, by which the rows compare as they did. Neighbours that are integers in a narrow range become one. */
export function packedColumns(columns: readonly View[]): View[] {
  const runs: (View | Digit[])[] = [];
  for (const column of columns) {
    const [digit, last] = [columns.length > 1 ? digitOfColumn('', column) : undefined, runs.at(-1)];
    if (digit && Array.isArray(last) && rangeOf([...last, digit]) <= MOST_PACKED) last.push(digit);
    else runs.push(digit ? [digit] : column);
  }
  return runs.map((run) =>
    run instanceof View ? run : run.length > 1 ? packed(run, Number(rangeOf(run))) : run[0].values,
  );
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

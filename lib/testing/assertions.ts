import { AssertionError } from 'node:assert';

import * as np from '../index.js';

import { checkOptionNames } from '../args/option-names.js';

export interface EqualOptions {
  /** Also require one dtype and one shape. Otherwise a scalar stands for every element. */
  strict?: boolean | undefined;
  /** Goes before the account of what differs. */
  message?: string | undefined;
}

export interface ExactOptions extends EqualOptions {
  /** Whether -0 differs from 0; false by default. */
  zeroSigns?: boolean | undefined;
}

export interface CloseOptions extends EqualOptions {
  /** The tolerance relative to each expected value; 1e-7 by default. */
  rtol?: number | undefined;
  /** The absolute tolerance, added to the relative one; 0 by default. */
  atol?: number | undefined;
  /** Whether NaN matches NaN; true by default. */
  equalNan?: boolean | undefined;
}

type Matcher = (actual: np.NDArray, expected: np.NDArray) => np.NDArray;

function differenceOf(
  actual: np.NDArray,
  expected: np.NDArray,
  strict: boolean,
  matches: Matcher,
): string | undefined {
  if (strict && actual.dtype !== expected.dtype) return `dtype ${actual.dtype} is not ${expected.dtype}`;
  const stretches = !strict && (actual.ndim === 0 || expected.ndim === 0);
  if (!stretches && actual.shape.join() !== expected.shape.join())
    return `shape [${actual.shape.join(', ')}] is not [${expected.shape.join(', ')}]`;
  const shape = actual.ndim > 0 ? actual.shape : expected.shape;
  const [first, second] = [actual, expected].map((a) => np.broadcastTo(a, shape).ravel());
  const wrong = np.flatnonzero(np.logicalNot(matches(first, second)));
  if (wrong.size === 0) return undefined;
  const at = Number(wrong.get(0));
  const index = shape.map(
    (length, axis) => Math.floor(at / shape.slice(axis + 1).reduce((a, b) => a * b, 1)) % length,
  );
  const shown = (a: np.NDArray): string => (Object.is(a.get(at), -0) ? '-0' : String(a.get(at)));
  return `${wrong.size} of ${first.size} elements differ; at [${index.join(', ')}], ${shown(first)} is not ${shown(second)}`;
}

function assertMatches(
  actual: np.ArrayInput,
  expected: np.ArrayInput,
  options: EqualOptions,
  matches: Matcher,
): void {
  // A lone bigint may be a uint64 beyond the range of int64.
  const toArray = (value: np.ArrayInput): np.NDArray =>
    np.asarray(value, { dtype: typeof value === 'bigint' && value >= 2n ** 63n ? 'uint64' : undefined });
  const difference = differenceOf(toArray(actual), toArray(expected), options.strict ?? false, matches);
  if (difference === undefined) return;
  throw new AssertionError({ message: options.message ? `${options.message}: ${difference}` : difference });
}

function bothNan(actual: np.NDArray, expected: np.NDArray): np.NDArray {
  return np.logicalAnd(np.isnan(actual), np.isnan(expected));
}

function areEqual(actual: np.NDArray, expected: np.NDArray): np.NDArray {
  if (actual.dtype !== 'object' && expected.dtype !== 'object')
    return np.logicalOr(np.equal(actual, expected), bothNan(actual, expected));
  const isNumeric = (value: unknown): boolean => ['number', 'bigint', 'boolean'].includes(typeof value);
  // Loose equality compares a bigint with a number exactly.
  const isSame = (a: unknown, b: unknown): boolean =>
    Object.is(a, b) || (isNumeric(a) && isNumeric(b) && a == b);
  return np.array(Array.from({ length: actual.size }, (_, i) => isSame(actual.get(i), expected.get(i))));
}

function isMinusZero(a: np.NDArray): np.NDArray {
  if (a.dtype.startsWith('float')) return np.logicalAnd(np.equal(a, 0), np.signbit(a));
  return np.array(
    Array.from(a, (item) => Object.is(item, -0)),
    { dtype: 'bool' },
  );
}

/** Throws an AssertionError unless the arrays have one shape and equal elements. NaN equals NaN. */
export function assertArrayEqual(
  actual: np.ArrayInput,
  expected: np.ArrayInput,
  options: ExactOptions = {},
): void {
  checkOptionNames('assertArrayEqual', options, ['strict', 'message', 'zeroSigns']);
  assertMatches(actual, expected, options, (first, second) =>
    options.zeroSigns
      ? np.logicalAnd(areEqual(first, second), np.equal(isMinusZero(first), isMinusZero(second)))
      : areEqual(first, second),
  );
}

/** Throws an AssertionError unless |actual - expected| <= atol + rtol × |expected| everywhere. */
export function assertAllclose(
  actual: np.ArrayInput,
  expected: np.ArrayInput,
  options: CloseOptions = {},
): void {
  checkOptionNames('assertAllclose', options, ['strict', 'message', 'rtol', 'atol', 'equalNan']);
  const { rtol = 1e-7, atol = 0, equalNan = true } = options;
  assertMatches(actual, expected, options, (first, second) => {
    const [a, b] = [first, second].map((array) => np.asarray(array, { dtype: 'float64' }));
    // Two 64-bit integers can differ by less than a double can tell.
    const whole = [first, second].every(({ dtype }) => dtype.includes('int'));
    const distance = np.maximum(np.abs(np.subtract(a, b)), whole ? np.notEqual(first, second) : 0);
    const near = np.logicalAnd(
      np.lessEqual(distance, np.add(np.multiply(np.abs(b), rtol), atol)),
      np.isfinite(b),
    );
    return np.logicalOr(np.logicalOr(near, whole ? false : np.equal(a, b)), equalNan && bothNan(a, b));
  });
}

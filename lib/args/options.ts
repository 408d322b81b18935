import type { Casting } from '../../types/dtypes.js';
import { describe, expected, typeError, ValueError } from '../base/errors.js';
import { suggestion } from '../base/suggestions.js';
import { canCast, DTYPE_BY_NAME, FLOAT64, Kind, type DTypeInfo } from '../view/dtypes.js';
import { isScalar, toElement } from '../view/elements.js';
import { TIME_UNITS } from '../view/times.js';
import { isNDArray } from './brand.js';

/** Options whose names have been checked, and whose values have not. */
export type Options = Readonly<Record<string, unknown>>;

export const NO_OPTIONS: Options = Object.freeze({});

/** An object literal from any realm, as opposed to an array or an instance of some class. */
export function isPlainObject(value: unknown): value is Options {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The entries of a Map from any realm or of an object literal, and undefined for anything else. */
export function namedItems(value: unknown): [name: unknown, item: unknown][] | undefined {
  if (isPlainObject(value)) return Object.entries(value);
  return Object.prototype.toString.call(value) === '[object Map]'
    ? [...(value as Map<unknown, unknown>)]
    : undefined;
}

export function checkOptions(given: unknown, allowed: ReadonlySet<string>): Options {
  if (given === undefined) return NO_OPTIONS;
  if (!isPlainObject(given)) throw typeError(expected('options', 'an object of options', describe(given)));
  let options = NO_OPTIONS;
  for (const key in given) {
    options = given;
    if (allowed.has(key) || given[key] === undefined) continue;
    const hint = allowed.size === 0 ? 'it takes none' : suggestion(key, allowed);
    throw typeError(`unknown option ${describe(key)}; ${hint}`);
  }
  return options;
}

export function toDType(value: unknown, argument = 'dtype'): DTypeInfo {
  const dtype = DTYPE_BY_NAME.get(value);
  if (dtype) return dtype;
  const names = [...DTYPE_BY_NAME.values()].filter(({ unit }) => !unit).map(({ name }) => name);
  const times = `datetime64[unit] or timedelta64[unit] with a unit of ${TIME_UNITS.join(', ')}`;
  throw typeError(expected(argument, `one of ${names.join(', ')}, or ${times}`, describe(value)));
}

export function optionalDType(value: unknown): DTypeInfo | undefined {
  return value === undefined ? undefined : toDType(value);
}

export function toFlag(value: unknown, argument: string, absent = false): boolean {
  if (value === undefined) return absent;
  if (typeof value === 'boolean') return value;
  throw typeError(expected(argument, 'true or false', describe(value)));
}

export function toChoice<const Choice extends string>(
  value: unknown,
  argument: string,
  choices: readonly Choice[],
  absent = choices[0],
): Choice {
  if (value === undefined) return absent;
  if (choices.includes(value as Choice)) return value as Choice;
  const message = expected(argument, `one of ${choices.map(describe).join(', ')}`, describe(value));
  throw typeof value === 'string' ? new ValueError(message) : typeError(message);
}

/** The element of a 0-d array of numbers, which NumPy takes wherever it takes a number. Else `value`. */
export function unwrapNumber(value: unknown): unknown {
  const isNumeric = isNDArray(value) && (DTYPE_BY_NAME.get(value.dtype)?.kind ?? Kind.Object) < Kind.Object;
  return isNumeric && value.ndim === 0 ? value.item() : value;
}

export function toNumber(given: unknown, argument: string): number {
  const value = unwrapNumber(given);
  if (isScalar(value)) return toElement(value, FLOAT64, argument) as number;
  throw typeError(expected(argument, 'a number', describe(value)));
}

/** For an axis or a length, where a bool is likely an option in the wrong place. NumPy refuses it there too. */
export function toDimension(given: unknown, argument: string): number {
  const value = typeof given === 'number' ? given : unwrapNumber(given);
  // Adding zero turns -0 into 0.
  if (typeof value === 'bigint' || Number.isInteger(value)) return Number(value) + 0;
  throw typeError(expected(argument, 'a whole number', describe(value)));
}

export function toInteger(given: unknown, argument: string): number {
  const value = typeof given === 'number' ? given : unwrapNumber(given);
  return typeof value === 'boolean' ? Number(value) : toDimension(value, argument);
}

export function toCount(value: unknown, argument: string, least = 0): number {
  const count = toInteger(value, argument);
  if (count >= least) return count;
  throw new ValueError(expected(argument, `${least} or more`, describe(value)));
}

/** A count, or Infinity. */
export function toLimit(value: unknown, argument: string): number {
  return unwrapNumber(value) === Infinity ? Infinity : toCount(value, argument);
}

export function toText(value: unknown, argument: string): string {
  if (typeof value === 'string') return value;
  throw typeError(expected(argument, 'a string', describe(value)));
}

/** A string, or a list of them. */
export function toStrings(value: unknown, argument: string): string[] {
  return Array.from(Array.isArray(value) ? value : [value], (item) => toText(item, argument));
}

const CASTINGS = ['same_kind', 'no', 'equiv', 'safe', 'unsafe'] as const;

export function toCasting(value: unknown, absent: Casting = 'same_kind'): Casting {
  return toChoice(value, 'casting', CASTINGS, absent);
}

export function checkCast(from: DTypeInfo, to: DTypeInfo, casting: Casting, argument: string): void {
  if (!canCast(from, to, casting))
    throw typeError(`${argument}: cannot cast ${from.name} to ${to.name} under the rule '${casting}'`);
}

/** An optional argument that may be given by position or by name, but not both ways. */
export function either(positional: unknown, options: Options, name: string): unknown {
  const named = options[name];
  if (positional !== undefined && named !== undefined)
    throw typeError(`${name}: given both by position and as an option`);
  return positional === undefined ? named : positional;
}

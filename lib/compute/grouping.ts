// The `by` and `window` options.

import { toAxes } from '../args/axes.js';
import { toOrderedView } from '../args/operands.js';
import { checkOptions, isPlainObject, toCount, toFlag, toNumber, type Options } from '../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { scalarView } from '../memory/allocate.js';
import { flatRun } from '../memory/copying.js';
import { checkAttached } from '../memory/disposal.js';
import { missingIn, ticksOf } from '../memory/mapping.js';
import { FLOAT64, INT64, Kind, UINT64, type DTypeInfo } from '../view/dtypes.js';
import { isCalendarUnit, lengthOf, parseDuration } from '../view/times.js';
import { sizeOf, type View } from '../view/view.js';
import { describeCategory, toKey, type Key } from './keys.js';
import { foldAll } from './fold-all.js';

export interface Window {
  readonly before: number;
  readonly after: number;
  readonly minCount: number;
  readonly over?: View;
  readonly span?: View;
}

export interface Grouping {
  readonly axis: number;
  readonly key: Key | undefined;
  readonly window: Window | undefined;
}

const WINDOW_OPTIONS = new Set(['size', 'center', 'span', 'over', 'minCount']);

function checkRows(rows: number, length: number, axis: number, argument: string): void {
  if (rows !== length)
    throw new ValueError(
      expected(argument, `${length} values, one for each position along axis ${axis}`, String(rows)),
    );
}

/** In ticks of `over`, rounded up: a whole tick is within a span just when it is within that. */
function toSpan(span: unknown, over: View): number | bigint {
  const { unit } = over.dtype;
  if (typeof span !== 'string') return typeof span === 'bigint' ? span : toNumber(span, 'window.span');
  if (!unit)
    throw typeError(expected('window.span', `a number, as over is ${over.dtype.name}`, describe(span)));
  const [count, spanUnit] = parseDuration(span, 'window.span');
  if (isCalendarUnit(spanUnit) !== isCalendarUnit(unit))
    throw new ValueError(
      expected('window.span', `a unit that is a fixed multiple of ${over.dtype.name}'s`, describe(span)),
    );
  return (count * lengthOf(spanUnit) + lengthOf(unit) - 1n) / lengthOf(unit);
}

function toSpanWindow(given: Options, length: number, axis: number, minCount: number): Window {
  if (given.size !== undefined || toFlag(given.center, 'window.center'))
    throw typeError('window: span and over go with neither size nor center');
  if (given.span === undefined || given.over === undefined)
    throw typeError('window: span and over go together');
  const over = toOrderedView(given.over, 'window.over');
  if (over.shape.length !== 1)
    throw new ValueError(expected('window.over', 'one axis', `shape ${formatShape(over.shape)}`));
  checkRows(over.size, length, axis, 'window.over');
  const gaps = missingIn(over);
  if (gaps)
    throw new ValueError(
      `window.over: it must ascend, but the value at position ${String(foldAll('argmax', gaps, INT64))} is missing`,
    );
  let span = toSpan(given.span, over);
  if (!(span > 0)) throw new ValueError(expected('window.span', 'more than 0', describe(given.span)));
  const wide = over.dtype.kind === Kind.Float ? FLOAT64 : over.dtype === UINT64 ? UINT64 : INT64;
  if (wide !== FLOAT64) {
    span = span >= 2 ** 64 ? 2n ** 64n - 1n : BigInt(typeof span === 'number' ? Math.ceil(span) : span);
    if (wide === INT64) span = BigInt.asIntN(64, span);
  }
  return {
    before: 0,
    after: 0,
    minCount,
    over: flatRun(ticksOf(over), wide),
    span: scalarView(span, wide, 'window.span'),
  };
}

function toWindow(value: unknown, length: number, axis: number): Window {
  const given = isPlainObject(value) ? checkOptions(value, WINDOW_OPTIONS) : { size: value };
  const minCount = Math.min(toCount(given.minCount ?? 0, 'window.minCount'), length + 1);
  if (given.span !== undefined || given.over !== undefined)
    return toSpanWindow(given, length, axis, minCount);
  const size = toCount(given.size, given === value ? 'window.size' : 'window', 1);
  const after = toFlag(given.center, 'window.center') ? Math.ceil(size / 2) - 1 : 0;
  return { before: Math.min(size - 1 - after, length), after: Math.min(after, length), minCount };
}

/** The axis is 0 by default. */
export function toGrouping(a: View, { by, window }: Options, givenAxis: unknown): Grouping {
  if (givenAxis === null && a.shape.length > 1)
    throw typeError('axis: this runs along one axis, and null means all');
  const axes = toAxes(givenAxis ?? 0, a.shape.length);
  if (axes.length !== 1)
    throw typeError(expected('axis', 'one axis, as by and window run along one', formatShape(axes)));
  const [axis] = axes;
  const key = by === undefined ? undefined : toKey(by, 'by');
  if (key) checkRows(checkAttached(key.codes, 'by').size, a.shape[axis], axis, 'by');
  return { axis, key, window: window === undefined ? undefined : toWindow(window, a.shape[axis], axis) };
}

/** As the addon's routines take them. */
export function keyArguments({ axis, key }: Grouping): [number, number, View | undefined] {
  return [axis, key?.count ?? 1, key && flatRun(key.codes)];
}

export function windowArguments({
  before,
  after,
  minCount,
  over,
  span,
}: Window): [number, number, number, View | undefined, View | undefined] {
  return [before, after, minCount, over, span];
}

export function checkMinCount(grouping: Grouping | undefined, result: DTypeInfo): void {
  if (grouping?.window?.minCount && result.kind !== Kind.Float)
    throw typeError(
      `window.minCount: it gives NaN, and so needs a float result, not ${result.name}; cast the array to float64`,
    );
}

const COMPLETE = -1;

/** From what a routine returned, whether every entry has a result. */
export function isComplete(outcome: number, { key }: Grouping): boolean {
  if (outcome < 0) return outcome === COMPLETE;
  const where = key ? ' within each group' : '';
  throw new ValueError(
    `window.over: it must ascend${where}, but goes down at position ${outcome}; argsort gives an order that does`,
  );
}

/** Names the first entry of the result that `isEmpty` marks. */
export function emptyEntryError({ axis, key, window }: Grouping, isEmpty: View, remedy = ''): ValueError {
  const index =
    Math.floor(Number(foldAll('argmax', isEmpty, INT64)) / sizeOf(isEmpty.shape.slice(axis + 1))) %
    isEmpty.shape[axis];
  const entry =
    key && !window ? `the category ${describeCategory(key, index)}` : `the window at position ${index}`;
  return new ValueError(`a: ${entry} has no element to choose from${remedy}`);
}

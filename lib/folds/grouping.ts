// The `by` and `window` options.

import type { Argument } from '../addon/routines.js';
import { toAxes } from '../args/axes.js';
import { toOrderedView } from '../args/operands.js';
import {
  checkOptions,
  isPlainObject,
  toChoice,
  toCount,
  toFlag,
  toNumber,
  type Options,
} from '../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { scalarView } from '../memory/allocate.js';
import { asHeld } from '../memory/coded.js';
import { flatRun } from '../memory/copying.js';
import { checkAttached } from '../memory/disposal.js';
import { missingIn, ticksOf } from '../memory/mapping.js';
import { FLOAT64, INT64, Kind, widestOf, type DTypeInfo } from '../view/dtypes.js';
import { isCalendarUnit, lengthOf, parseDuration } from '../view/times.js';
import { sizeOf, type View } from '../view/view.js';
import { codesOf, countsOf, describeCategory, type CallKey } from '../compute/keys/key.js';
import { toCallKey } from '../compute/keys/to-key.js';
import { foldAll } from '../compute/numeric/fold-all.js';

export interface Window {
  readonly before: number;
  /** -1 leaves out the row itself. */
  readonly after: number;
  readonly minCount: number;
  /** Whether a row that is exactly one span old is in. */
  readonly takesEdge?: boolean;
  readonly over?: View;
  readonly span?: View;
}

export interface Grouping {
  readonly axis: number;
  readonly key: CallKey | undefined;
  readonly window: Window | undefined;
}

const WINDOW_OPTIONS = new Set(['size', 'center', 'span', 'over', 'minCount', 'closed']);
const CLOSED = ['right', 'left', 'both', 'neither'] as const;

function checkRows(rows: number, length: number, axis: number, argument: string): void {
  if (rows !== length)
    throw new ValueError(
      expected(argument, `${length} values, one for each position along axis ${axis}`, String(rows)),
    );
}

/** In ticks of `over`, rounded so that the same whole ticks are within it: down if its edge is in, and otherwise up. */
function toSpan(span: unknown, over: View, takesEdge: boolean): number | bigint {
  const { unit } = over.dtype;
  const checked = <T extends number | bigint>(length: T): T => {
    if (length > 0) return length;
    throw new ValueError(expected('window.span', 'more than 0', describe(span)));
  };
  if (typeof span !== 'string')
    return checked(typeof span === 'bigint' ? span : toNumber(span, 'window.span'));
  if (!unit)
    throw typeError(expected('window.span', `a number, as over is ${over.dtype.name}`, describe(span)));
  const [count, spanUnit] = parseDuration(span, 'window.span');
  if (isCalendarUnit(spanUnit) !== isCalendarUnit(unit))
    throw new ValueError(
      expected('window.span', `a unit that is a fixed multiple of ${over.dtype.name}'s`, describe(span)),
    );
  return (checked(count) * lengthOf(spanUnit) + (takesEdge ? 0n : lengthOf(unit) - 1n)) / lengthOf(unit);
}

/** What rows are measured by. */
export function toOver(value: unknown, length: number, axis: number, argument: string): View {
  const over = toOrderedView(value, argument);
  if (over.shape.length !== 1)
    throw new ValueError(expected(argument, 'one axis', `shape ${formatShape(over.shape)}`));
  checkRows(over.size, length, axis, argument);
  const gaps = missingIn(over);
  if (!gaps) return over;
  throw new ValueError(
    `${argument}: it must ascend, but the value at position ${String(foldAll('argmax', gaps, INT64))} is missing`,
  );
}

/** Packed, and 64 bits wide. */
export function widened(over: View): View {
  return flatRun(ticksOf(over), widestOf(over.dtype));
}

function toSpanBounds(
  given: Options,
  length: number,
  axis: number,
  takesEdge: boolean,
): Pick<Window, 'over' | 'span' | 'takesEdge'> {
  if (given.size !== undefined || toFlag(given.center, 'window.center'))
    throw typeError('window: span and over go with neither size nor center');
  if (given.span === undefined || given.over === undefined)
    throw typeError('window: span and over go together');
  const column = toOver(given.over, length, axis, 'window.over');
  const over = widened(column);
  let span = toSpan(given.span, column, takesEdge);
  if (over.dtype !== FLOAT64) {
    const whole = typeof span === 'number' ? (takesEdge ? Math.floor : Math.ceil)(span) : span;
    span = whole >= 2 ** 64 ? 2n ** 64n - 1n : BigInt(whole);
    if (over.dtype === INT64) span = BigInt.asIntN(64, span);
  }
  return { over, span: scalarView(span, over.dtype, 'window.span'), takesEdge };
}

function toWindow(value: unknown, length: number, axis: number): Window {
  const given = isPlainObject(value) ? checkOptions(value, WINDOW_OPTIONS) : { size: value };
  const minCount = Math.min(toCount(given.minCount ?? 0, 'window.minCount'), length + 1);
  const closed = toChoice(given.closed, 'window.closed', CLOSED);
  const takesEdge = closed === 'left' || closed === 'both';
  const end = closed === 'left' || closed === 'neither' ? -1 : 0;
  if (given.span !== undefined || given.over !== undefined)
    return { before: 0, after: end, minCount, ...toSpanBounds(given, length, axis, takesEdge) };
  // Twice the rows reach all of them from the middle too.
  const size =
    given.size === Infinity
      ? 2 * length + 3
      : toCount(given.size, given === value ? 'window.size' : 'window', 1);
  const after = toFlag(given.center, 'window.center') ? Math.ceil(size / 2) - 1 : 0;
  return {
    before: Math.min(size - 1 - after + Number(takesEdge), length),
    after: Math.min(after + end, length),
    minCount,
  };
}

/** The axis is 0 by default. */
export function toGrouping(a: View, { by, window }: Options, givenAxis: unknown): Grouping {
  if (givenAxis === null && a.shape.length > 1)
    throw typeError('axis: this runs along one axis, and null means all');
  const axes = toAxes(givenAxis ?? 0, a.shape.length);
  if (axes.length !== 1)
    throw typeError(expected('axis', 'one axis, as by and window run along one', formatShape(axes)));
  const [axis] = axes;
  const key = by === undefined ? undefined : toCallKey(by, 'by');
  if (key) checkRows(checkAttached(key.labels, 'by').size, a.shape[axis], axis, 'by');
  return { axis, key, window: window === undefined ? undefined : toWindow(window, a.shape[axis], axis) };
}

/** As the addon's routines take them. */
export function keyArguments({ axis, key }: Grouping): Argument[] {
  return [axis, key?.count ?? 1, key?.lowest ?? 0, key && flatRun(asHeld(key.labels))];
}

export const NO_KEY: readonly Argument[] = [0, 1, 0, undefined];

export function windowArguments({
  before,
  after,
  minCount,
  takesEdge = false,
  over,
  span,
}: Window): Argument[] {
  return [before, after, minCount, takesEdge, over, span];
}

export function checkMinCount(grouping: Grouping | undefined, result: DTypeInfo): void {
  if (grouping?.window?.minCount && result.kind !== Kind.Float)
    throw typeError(
      `window.minCount: it gives NaN, and so needs a float result, not ${result.name}; cast the array to float64`,
    );
}

const COMPLETE = -1;

/** From what a routine returned, whether every entry has a result. */
export function isComplete(
  outcome: number,
  grouping: Grouping | undefined,
  argument = 'window.over',
): boolean {
  if (outcome < 0) return outcome === COMPLETE;
  const where = grouping?.key ? ' within each group' : '';
  throw new ValueError(
    `${argument}: it must ascend${where}, but goes down at position ${outcome}; argsort gives an order that does`,
  );
}

/** Names the first entry of the result that `isEmpty` marks. */
export function emptyEntryError({ axis, key, window }: Grouping, isEmpty: View, remedy = ''): ValueError {
  const index =
    Math.floor(Number(foldAll('argmax', isEmpty, INT64)) / sizeOf(isEmpty.shape.slice(axis + 1))) %
    isEmpty.shape[axis];
  const isCategory = key && !window;
  const entry = isCategory
    ? `the category ${describeCategory(key, index)}`
    : `the window at position ${index}`;
  const unused =
    isCategory && countsOf({ codes: codesOf(key), count: key.count }).at(index) === 0n
      ? '; np.categorical(key) drops the categories that have no rows'
      : '';
  return new ValueError(`a: ${entry} has no element to choose from${remedy}${unused}`);
}

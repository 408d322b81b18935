// For each row of a table, the latest row of another that is not after it.

import type { TimeUnit } from '../../../types/dtypes.js';
import { runRoutine } from '../../addon/routines.js';
import { toNumber } from '../../args/options.js';
import { attributed, describe, expected, typeError, ValueError } from '../../base/errors.js';
import { scatterInto } from '../../compute/indexing/scatter.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { castLosslessly } from '../../compute/numeric/exact-casts.js';
import { orderIfUnsorted } from '../../compute/ordering/sorting.js';
import { allocate } from '../../memory/allocate.js';
import { asDType, flatRun } from '../../memory/copying.js';
import { mapped, missingIn, setWhere, ticksOf } from '../../memory/mapping.js';
import {
  BOOL,
  FLOAT64,
  INT64,
  isTime,
  promote,
  UINT64,
  widestOf,
  type DTypeInfo,
} from '../../view/dtypes.js';
import { isCalendarUnit, lengthOf, parseDuration } from '../../view/times.js';
import { View } from '../../view/view.js';
import { named } from './columns.js';
import { eitherOf } from './gaps.js';
import { groupsOf, noMatches, through, usableRows, type Groups, type Pair } from './matching.js';

/** Both in one dtype of 64 bits. */
function comparable(own: View, other: View): View[] {
  if (isTime(own.dtype)) return [own, other].map((times) => asDType(times, promote(own.dtype, other.dtype)));
  for (const dtype of new Set([widestOf(own.dtype), widestOf(other.dtype), FLOAT64])) {
    const both = [own, other].map((values) =>
      widestOf(values.dtype) === dtype ? asDType(values, dtype) : castLosslessly(values, dtype),
    );
    if (both.every((values) => values !== undefined)) return both;
  }
  throw new ValueError(
    `no dtype holds both its ${own.dtype.name} and its ${other.dtype.name} values exactly`,
  );
}

/** In ticks, for times. `isMixed` is whether the two tables have different units. */
function toTolerance(given: unknown, { name, unit }: DTypeInfo, isMixed: boolean): number | bigint {
  let length;
  if (typeof given !== 'string') {
    if (unit && isMixed)
      throw typeError(
        expected('tolerance', "a text such as '5m', as the tables' units differ", describe(given)),
      );
    length = typeof given === 'bigint' ? given : toNumber(given, 'tolerance');
  } else {
    if (!unit) throw typeError(expected('tolerance', `a number, as the column is ${name}`, describe(given)));
    const [count, own]: [bigint, TimeUnit] = parseDuration(given, 'tolerance');
    if (isCalendarUnit(own) !== isCalendarUnit(unit))
      throw new ValueError(
        expected('tolerance', `a unit that is a fixed multiple of ${name}'s`, describe(given)),
      );
    length = count < 0n ? count : (count * lengthOf(own)) / lengthOf(unit);
  }
  if (length >= 0) return length;
  throw new ValueError(expected('tolerance', '0 or more', describe(given)));
}

function exceeds(later: View, earlier: View, tolerance: number | bigint): View {
  if (later.dtype === FLOAT64)
    return mapped('less', FLOAT64, Number(tolerance), mapped('subtract', FLOAT64, later, earlier));
  // Unsigned, the difference of any two fits.
  const most = tolerance >= 2 ** 64 ? 2n ** 64n - 1n : tolerance;
  return mapped('less', UINT64, most, mapped('subtract', UINT64, later, earlier));
}

const pick = (values: View, rows: View | undefined): View => (rows ? takeAlong(values, rows) : values);

/** Each row's place among `sorted`, or -1. */
function search(
  times: View,
  sorted: View,
  groups: Pick<Groups, 'count' | 'numbers' | 'found'> | undefined,
): View {
  const [order, places] = [orderIfUnsorted(times), allocate([times.size], INT64)];
  runRoutine(
    'findLatest',
    places,
    flatRun(sorted),
    flatRun(pick(times, order)),
    groups?.count ?? 0,
    groups?.numbers,
    groups && pick(groups.found, order),
  );
  if (!order) return places;
  const restored = allocate([times.size], INT64);
  scatterInto(restored, [order], places);
  return restored;
}

/** Gives packed int64, with -1 for a row that has no match. Neither table need be in order. */
export function matchAsOf(
  name: string,
  { own, other, unusable }: Pair,
  keys: ReadonlyMap<string, Pair>,
  givenTolerance: unknown,
): View {
  if (!(own instanceof View && other instanceof View) || own.dtype === BOOL)
    throw typeError(
      expected(
        'asOf',
        'numbers or times',
        `${named(name)}, which is ${own instanceof View ? 'bool' : 'text'}`,
      ),
    );
  const both = attributed(named(name), () => comparable(own, other));
  const tolerance =
    givenTolerance === undefined
      ? undefined
      : toTolerance(givenTolerance, both[0].dtype, own.dtype !== other.dtype);
  // NaT is the lowest integer, so nothing is at or before it.
  const [times, theirs] = both.map(ticksOf);
  const groups = keys.size > 0 ? groupsOf(keys, unusable) : undefined;
  const usable = groups ? groups.usable : usableRows(unusable);
  const known = pick(theirs, usable);
  if (known.size === 0 || (keys.size > 0 && !groups)) return noMatches(times.size);
  const order = orderIfUnsorted(known);
  const sorted = pick(known, order);
  const places = search(times, sorted, groups && { ...groups, numbers: pick(groups.numbers, order) });
  const isTooFar = tolerance === undefined ? undefined : exceeds(times, takeAlong(sorted, places), tolerance);
  const isUnmatched = eitherOf([missingIn(times), isTooFar]);
  return through(usable, through(order, isUnmatched ? setWhere(places, isUnmatched, -1) : places));
}

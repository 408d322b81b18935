// For each row of a table, the latest row of another that is not after it.

import type { TimeUnit } from '../../../types/dtypes.js';
import { runRoutine } from '../../addon/routines.js';
import { toNumber } from '../../args/options.js';
import { attributed, describe, expected, typeError, ValueError } from '../../base/errors.js';
import { joinAlong } from '../../compute/indexing/join.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { countsOf } from '../../compute/keys/key.js';
import { castLosslessly } from '../../compute/numeric/exact-casts.js';
import { findPlaces, stableOrder } from '../../compute/ordering/sorting.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { asDType, flatRun } from '../../memory/copying.js';
import { mapped, missingIn, runningSum, setWhere, ticksOf } from '../../memory/mapping.js';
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
import { groupsOf, noMatches, through, usableRows, type Pair } from './matching.js';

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

/** The other's rows in order, their times, and each row's place among those or -1. */
type Search = readonly [order: View, sorted: View, places: View];

function searchAll(times: View, theirs: View, unusable: View | undefined): Search | undefined {
  const usable = usableRows(unusable);
  const known = usable ? takeAlong(theirs, usable) : theirs;
  if (known.size === 0) return undefined;
  const order = stableOrder(known);
  const sorted = takeAlong(known, order);
  const [places, gaps] = [mapped('subtract', INT64, findPlaces(sorted, times, true), 1), missingIn(times)];
  return [through(usable, order), sorted, gaps ? setWhere(places, gaps, -1) : places];
}

function searchGroups(
  times: View,
  theirs: View,
  unusable: View | undefined,
  keys: ReadonlyMap<string, Pair>,
): Search | undefined {
  const groups = groupsOf(keys, unusable);
  if (!groups) return undefined;
  const { usable, numbers, count, found } = groups;
  const known = usable ? takeAlong(theirs, usable) : theirs;
  const byTime = stableOrder(known);
  const order = takeAlong(byTime, stableOrder(takeAlong(numbers, byTime)));
  const starts = joinAlong(
    [allocateZeros([1], INT64), runningSum(countsOf({ codes: numbers, count }), INT64)],
    0,
  );
  const [sorted, places] = [takeAlong(known, order), allocate([times.size], INT64)];
  runRoutine('findLatest', places, sorted, starts, flatRun(times), found);
  return [through(usable, order), sorted, places];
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
  const search =
    keys.size > 0 ? searchGroups(times, theirs, unusable, keys) : searchAll(times, theirs, unusable);
  if (!search) return noMatches(times.size);
  const [order, sorted, places] = search;
  if (tolerance !== undefined) setWhere(places, exceeds(times, takeAlong(sorted, places), tolerance), -1);
  return through(order, places);
}

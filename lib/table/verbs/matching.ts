// For each row of a table, the row of another that has its key.

import { attributed, typeError, ValueError } from '../../base/errors.js';
import { truePositions } from '../../compute/indexing/indices.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { countsOf } from '../../compute/keys/key.js';
import { inCodesOf } from '../../compute/keys/numbered-texts.js';
import type { NumberedTexts } from '../../compute/keys/text-keys.js';
import { rowsAt, type Column } from '../../compute/keys/row-keys.js';
import { compare } from '../../compute/elementwise/elementwise.js';
import { countTrue, foldAll } from '../../compute/numeric/fold-all.js';
import { scalarView } from '../../memory/allocate.js';
import { asDType, copyOf, flatRun, tryCast } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import { BOOL, INT64, isTime } from '../../view/dtypes.js';
import { broadcastView } from '../../view/reshaping.js';
import { View } from '../../view/view.js';
import { asColumn, dtypeOf, familyOf, named, typeName, type Table } from './columns.js';
import { eitherOf, gapsIn, hasNoValue, withFiller } from './gaps.js';
import { endsOf, keyColumnsOf, withKeyTable } from './numbering.js';

/** One column in both tables. */
export interface Pair {
  readonly own: Column;
  readonly other: Column;
  /** The rows of the other that nothing can match. */
  readonly unusable: View | undefined;
}

/** Undefined if one of them has no value, whatever its type. */
export function toPair(t: Table, other: Table, name: string, option: 'on' | 'asOf'): Pair | undefined {
  const [first, second] = [t.get(name, option), other.get(name, `${option}, in other`)];
  if (familyOf(first) !== familyOf(second) || (dtypeOf(first) === BOOL) !== (dtypeOf(second) === BOOL)) {
    if (hasNoValue(first, name) || hasNoValue(second, name)) return undefined;
    throw typeError(
      `${option}: ${named(name)} is ${typeName(first)} in t and ${typeName(second)} in other, which cannot match`,
    );
  }
  const theirs = asColumn(second, name);
  const unusable = gapsIn(theirs);
  const codes =
    option === 'on' && !(first instanceof View || second instanceof View) && inCodesOf(first, second);
  return codes
    ? { own: codes, other: (theirs as NumberedTexts).codes, unusable }
    : { own: asColumn(first, name), other: theirs, unusable };
}

/** The other's values take the table's dtype, and those that it cannot hold match nothing. */
function inOneType(pair: Pair): Pair {
  const { own, other } = pair;
  if (!(own instanceof View && other instanceof View) || own.dtype === other.dtype) return pair;
  const cast = isTime(own.dtype) ? asDType(other, own.dtype) : tryCast(other, own.dtype);
  // The first misses a long integer that a float has rounded, and the second a sign that has wrapped.
  const changes = [cast, tryCast(cast, other.dtype)].map((values) => compare('notEqual', values, other));
  return { own, other: cast, unusable: eitherOf([pair.unusable, ...changes]) };
}

export interface Groups {
  /** The rows of the other table that take part, unless all do. */
  readonly usable: View | undefined;
  /** The number of the key of each of those. */
  readonly numbers: View;
  readonly count: number;
  /** The same for each row of the first table, or -1. */
  readonly found: View;
}

export function usableRows(unusable: View | undefined): View | undefined {
  return unusable && truePositions(mapped('logicalNot', BOOL, unusable));
}

/** Undefined if the other table has no row to match. */
export function groupsOf(keys: ReadonlyMap<string, Pair>, alsoUnusable?: View): Groups | undefined {
  const pairs = Array.from(keys, ([name, pair]) => attributed(named(name), () => inOneType(pair)));
  const usable = usableRows(eitherOf([alsoUnusable, ...pairs.map(({ unusable }) => unusable)]));
  return withKeyTable((table) => {
    const numbers = table.numberRows(
      keyColumnsOf(pairs.map(({ other }) => (usable ? rowsAt(other, usable) : other))),
    );
    if (table.count === 0) return undefined;
    return {
      usable,
      numbers,
      count: table.count,
      found: table.findRows(keyColumnsOf(pairs.map(({ own }) => own))),
    };
  });
}

export function noMatches(rows: number): View {
  return copyOf(broadcastView(scalarView(-1, INT64, 'rows'), [rows], 'rows'));
}

/** Each position's entry, where -1 stays. */
export function through(entries: View | undefined, positions: View): View {
  return entries ? takeAlong(withFiller(entries, -1, 'rows') as View, positions) : positions;
}

/** Gives packed int64, with -1 for a row that has no match. */
export function matchByKey(t: Table, keys: ReadonlyMap<string, Pair>): View {
  const groups = groupsOf(keys);
  if (!groups) return noMatches(t.rows);
  const { usable, numbers, count } = groups;
  const found = flatRun(groups.found, INT64);
  if (count === numbers.size) return through(usable, found);
  const matches = through(countsOf({ codes: numbers, count }), found);
  const isInDoubt = mapped('less', INT64, 1, matches);
  if (countTrue(isInDoubt) === 0) return through(usable, through(endsOf(numbers, count, false), found));
  const row = Number(foldAll('argmax', isInDoubt, INT64));
  throw new ValueError(
    `other has ${String(matches.at(matches.offset + row))} rows where ${t.describeRow([...keys.keys()], row)}, and a row may match only one; distinct or aggregate leaves one for each key`,
  );
}

import type { LookupCall } from '../../../types/verbs.js';
import { namedItems, toChoice, toText, type Options } from '../../args/options.js';
import { attributed, describe, expected, typeError, ValueError } from '../../base/errors.js';
import { truePositions } from '../../compute/indexing/indices.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { mapped } from '../../memory/mapping.js';
import { INT64, Kind, OBJECT } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';
import type { View } from '../../view/view.js';
import { matchAsOf } from './as-of.js';
import { dtypeOf, moved, named, Table, toNames, type Values } from './columns.js';
import { defineVerb } from './define-verb.js';
import { withFiller } from './gaps.js';
import { matchByKey, noMatches, toPair, type Pair } from './matching.js';

/** The fill value of each column that has one. */
function toFillValues(given: unknown, added: Table): ReadonlyMap<unknown, unknown> {
  if (given === undefined) return new Map();
  const items = namedItems(given);
  for (const [name] of items ?? []) added.get(String(name), 'fillValue');
  if (items) return new Map(items);
  if (!isScalar(given) && typeof given !== 'string')
    throw typeError(
      expected(
        'fillValue',
        'a number, a bool, a text, or a record with a value for some columns',
        describe(given),
      ),
    );
  const takesIt = (values: Values): boolean =>
    isScalar(given) ? dtypeOf(values).kind <= Kind.Float : dtypeOf(values) === OBJECT;
  return new Map([...added.columns].flatMap(([name, values]) => (takesIt(values) ? [[name, given]] : [])));
}

function match(
  t: Table,
  other: Table,
  on: readonly string[],
  asOf: string | undefined,
  tolerance: unknown,
): View {
  const pairs = on.map((name) => [name, toPair(t, other, name, 'on')] as const);
  const times = asOf === undefined ? undefined : toPair(t, other, asOf, 'asOf');
  if (pairs.some(([, pair]) => !pair) || (asOf !== undefined && !times)) return noMatches(t.rows);
  const keys = new Map(pairs) as Map<string, Pair>;
  return times ? matchAsOf(asOf as string, times, keys, tolerance) : matchByKey(t, keys);
}

/**
 * `t`, with the other columns of each row's one match in `other`. A key that matches two rows is an error, and a missing
 * key matches nothing.
 */
export const lookup: LookupCall<'now'> = defineVerb(
  { name: 'lookup', args: ['t', 'other'], options: ['on', 'asOf', 'tolerance', 'fillValue', 'unmatched'] },
  (t: unknown, given: unknown, options: Options) => {
    let table = Table.from(t);
    const other = attributed('other', () => Table.from(given, 'the table'));
    const asOf = options.asOf === undefined ? undefined : toText(options.asOf, 'asOf');
    if (asOf === undefined && options.tolerance !== undefined)
      throw typeError('tolerance: it goes with asOf');
    if (asOf === undefined && options.on === undefined)
      throw typeError("on: give the name of the key's column, or asOf");
    const on = options.on === undefined ? [] : toNames(options.on, 'on');
    if (asOf !== undefined && on.includes(asOf)) throw new ValueError(`asOf: ${named(asOf)} is in on too`);
    const keyNames = asOf === undefined ? on : [...on, asOf];
    const unmatched = toChoice(options.unmatched, 'unmatched', ['keep', 'drop', 'error']);
    let matches = match(table, other, on, asOf, options.tolerance);

    const added = new Table(
      new Map([...other.columns].filter(([name]) => !keyNames.includes(name))),
      other.rows,
    );
    const shared = [...added.columns.keys()].find((name) => table.columns.has(name));
    if (shared !== undefined)
      throw new ValueError(
        `both tables have ${named(shared)}, which is not a key; rename one, or leave it out`,
      );
    const fillValues = toFillValues(options.fillValue, added);
    const hasUnmatched = table.rows > 0 && foldAll('min', matches) === -1n;
    if (hasUnmatched && unmatched === 'error') {
      const row = Number(foldAll('argmin', matches, INT64));
      throw new ValueError(`row ${row}, where ${table.describeRow(keyNames, row)}, has no match in other`);
    }
    if (hasUnmatched && unmatched === 'drop') {
      const kept = truePositions(mapped('lessEqual', INT64, 0, matches));
      [table, matches] = [table.take(kept), takeAlong(matches, kept)];
    }
    const columns = Array.from(added.columns, ([name, values]): [string, Values] => [
      name,
      moved(
        hasUnmatched && unmatched === 'keep' ? withFiller(values, fillValues.get(name), named(name)) : values,
        (rows) => takeAlong(rows, matches),
      ),
    ]);
    return new Table(new Map([...table.columns, ...columns]), table.rows).toRecord();
  },
);

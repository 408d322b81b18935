import type { FromRowsCall } from '../../../types/verbs.js';
import type { Options } from '../../args/options.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { unknownColumn } from '../../base/suggestions.js';
import { toWantedColumns } from '../../files/columns/options.js';
import { FLOAT64, INT64 } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';
import { holdsExactly } from '../../view/exactness.js';
import type { ColumnType } from '../batch.js';
import { Table, type Values } from './columns.js';
import { defineVerb } from './define-verb.js';
import { Field, MixedNumbers, typeOfValue } from './fields.js';
import { generated } from './generated.js';

type Row = Readonly<Record<string, unknown>>;

/** It sees every row that may have other names than those of the fields. */
type Inspect = (row: unknown, position: number) => Row;
type Gather = (
  rows: readonly unknown[],
  start: number,
  end: number,
  fields: readonly Field[],
  inspect: Inspect,
) => void;

const BLOCK_ROWS = 2048;

function toRow(row: unknown, position: number): Row {
  if (typeof row === 'object' && row !== null && !(row instanceof Map)) return row as Row;
  throw typeError(expected(`rows[${position}]`, 'an object', describe(row)));
}

/** A field may be a getter of the row's class, but every object inherits such names as `constructor`. */
const isInherited = (name: string): boolean => name in Object.prototype;

function valueIn(row: Row, name: string): unknown {
  return !isInherited(name) || Object.hasOwn(row, name) ? row[name] : undefined;
}

const gatherAny: Gather = (rows, start, end, fields, inspect) => {
  for (let i = start; i < end; i++) {
    const row = inspect(rows[i], i);
    for (const field of fields) field.put(valueIn(row, field.name), i);
  }
};

function gatherSource(fields: readonly Field[], watchesNames: boolean): string {
  const names = fields.map(({ name }) => JSON.stringify(name));
  const steps = fields.map((field, n) => {
    const read = isInherited(field.name)
      ? `Object.hasOwn(row, ${names[n]}) ? row[${names[n]}] : undefined`
      : `row[${names[n]}]`;
    const usual = field
      .shortcuts(`strings${n}`)
      .map(([test, stored]) => `if (${test}) data${n}[i] = ${stored}; else `);
    return `value = ${read}; ${usual.join('')}{ field${n}.put(value, i); if (value === undefined) seen = -1; }`;
  });
  return `
    ${fields.map((_, n) => `const field${n} = fields[${n}], data${n} = field${n}.data, strings${n} = field${n}.strings;`).join('\n')}
    for (let i = start; i < end; i++) {
      const row = rows[i];
      let value, number, seen = 0;
      if (typeof row !== 'object' || row === null) inspect(row, i);
      ${watchesNames ? 'for (const name in row) seen++;' : ''}
      ${steps.join('\n')}
      ${watchesNames ? `if (seen !== ${fields.length} || seen === 0) inspect(row, i);` : ''}
    }`;
}

class Reader {
  /** Every name so far, in the order in which they came. */
  readonly names = new Set<string>();
  private readonly count: number;

  constructor(private readonly rows: readonly unknown[]) {
    this.count = rows.length;
  }

  readonly noteNames: Inspect = (given, position) => {
    const row = toRow(given, position);
    for (const name of Object.keys(row)) this.names.add(name);
    return row;
  };

  /** One pass over the rows, unless some field has both numbers and bigints. */
  read(wanted: ReadonlyMap<string, ColumnType | undefined>, watchesNames: boolean): Field[] {
    const { rows, count } = this;
    const fields = Array.from(
      wanted,
      ([name, type]) => new Field(name, type ?? this.firstTypeOf(name), type !== undefined, count),
    );
    for (;;) {
      const gather =
        generated<Gather>(count, fields.length, 'rows, start, end, fields, inspect', () =>
          gatherSource(fields, watchesNames),
        ) ?? gatherAny;
      try {
        for (let start = 0; start < count; start += BLOCK_ROWS)
          gather(
            rows,
            start,
            Math.min(count, start + BLOCK_ROWS),
            fields,
            watchesNames ? this.noteNames : toRow,
          );
        return fields;
      } catch (error) {
        if (!(error instanceof MixedNumbers)) throw error;
        const { name } = error.field;
        fields[fields.indexOf(error.field)] = new Field(name, this.typeOfMixed(name), true, count);
      }
    }
  }

  /** Refuses a name that no row has, which is likely misspelt. */
  checkNames(names: Iterable<string>): void {
    const has = (name: string) => (row: unknown, i: number) =>
      isInherited(name) ? Object.hasOwn(toRow(row, i), name) : name in toRow(row, i);
    for (const name of names)
      if (this.count > 0 && !this.rows.some(has(name)))
        throw unknownColumn(name, 'columns', Object.keys(toRow(this.rows[0], 0)));
  }

  private *valuesOf(name: string): Generator<unknown, void> {
    for (let i = 0; i < this.count; i++) {
      const value = valueIn(toRow(this.rows[i], i), name);
      if (value !== null && value !== undefined && !Number.isNaN(value)) yield value;
    }
  }

  private firstTypeOf(name: string): ColumnType {
    return typeOfValue(this.valuesOf(name).next().value) ?? FLOAT64;
  }

  private typeOfMixed(name: string): ColumnType {
    let type = FLOAT64;
    for (const value of this.valuesOf(name)) {
      if (typeof value !== 'number' && typeof value !== 'bigint')
        throw typeError(
          `column ${describe(name)} has both numbers and ${describe(value)}; give its type in columns`,
        );
      if (!holdsExactly(FLOAT64, value)) type = INT64;
    }
    return type;
  }
}

function readAll(reader: Reader, first: unknown): Field[] {
  const unread = (done: number): Map<string, undefined> =>
    new Map([...reader.names].slice(done).map((name) => [name, undefined]));
  reader.noteNames(first, 0);
  const fields = reader.read(unread(0), true);
  if (reader.names.size === 0)
    throw new ValueError('rows: they have no fields of their own; name those to read in columns');
  return reader.names.size > fields.length
    ? [...fields, ...reader.read(unread(fields.length), false)]
    : fields;
}

function toList(rows: unknown): readonly unknown[] {
  if (Array.isArray(rows)) return rows;
  if (typeof rows === 'object' && rows !== null && Symbol.iterator in rows)
    return Array.from(rows as Iterable<unknown>);
  throw typeError(expected('rows', 'a list of objects', describe(rows)));
}

/**
 * A table from objects, as a database driver gives them. Numbers become float64, bigints int64, booleans bool, strings text and
 * Dates datetime64[ms], unless `columns` says otherwise. A field that is null or absent is a gap.
 */
export const fromRows: FromRowsCall = defineVerb(
  { name: 'fromRows', args: ['rows'], options: ['columns', 'fillValue'] },
  (given: unknown, { columns, fillValue }: Options) => {
    const [rows, wanted] = [toList(given), toWantedColumns(columns)];
    if (fillValue !== undefined && !isScalar(fillValue))
      throw typeError(expected('fillValue', 'a number, bigint or boolean', describe(fillValue)));
    const reader = new Reader(rows);
    reader.checkNames(wanted?.keys() ?? []);
    const fields = wanted ? reader.read(wanted, false) : rows.length > 0 ? readAll(reader, rows[0]) : [];
    return new Table(
      new Map(fields.map((field): [string, Values] => [field.name, field.finish(fillValue)])),
      rows.length,
    ).toRecord();
  },
);

// The rows themselves: the first few, or all of them a batch at a time, to a terminal or in another format.

import * as np from '../index.js';

import { chunksOfTable } from '../files/columns/save-columns.js';
import { toSavedColumns, type SavedColumn, type SavedTable } from '../files/columns/saved.js';
import { writeTo } from '../files/io/writing.js';
import { someRows } from '../compute/keys/row-keys.js';
import { toEntries, toPublic, type Batch, type PublicColumn } from '../table/batch.js';
import { concatenate } from '../table/verbs/concatenate.js';
import { format } from '../table/verbs/format.js';
import { slice } from '../table/verbs/picking.js';
import { harmless } from '../table/verbs/terminal.js';
import { recordOf } from '../args/records.js';
import { UsageError, type Command } from './arguments.js';
import { readTables, type OnProgress, type Table } from './tables.js';

type Part = ReadonlyMap<string, PublicColumn>;

/** Enough for a large total with its cents. */
const DIGITS = 12;

function oneTable({ files, reading, filters }: Command, onProgress: OnProgress): Table {
  const tables = readTables(files, reading, filters, onProgress);
  if (tables.length === 1) return tables[0];
  throw new np.ValueError(`${files[0]}: its arrays are not the columns of one table`);
}

function partOf({ columns }: Batch, rows: number): Part {
  return new Map(Array.from(columns, ([name, column]) => [name, toPublic(someRows(column, 0, rows))]));
}

/** It reads no further than it must. */
export function firstRows(command: Command, count: number, onProgress: OnProgress): Part {
  let [parts, rows]: [Part[], number] = [[], 0];
  for (const [batch, isFirst] of oneTable(command, onProgress).scan()) {
    if (isFirst) [parts, rows] = [[], 0];
    if (isFirst || batch.rows > 0) parts.push(partOf(batch, Math.min(batch.rows, count - rows)));
    if ((rows += batch.rows) >= count) break;
  }
  return toEntries(concatenate(parts.map(recordOf)), 'rows') as Part;
}

export function* allRows(command: Command, onProgress: OnProgress): Generator<Part, void> {
  for (const [batch] of oneTable(command, onProgress).scan(true)) yield partOf(batch, batch.rows);
}

function toSavedTable(parts: Iterable<Part>): SavedTable {
  const iterator = parts[Symbol.iterator]();
  const head = iterator.next();
  if (head.done || head.value.size === 0) throw new np.ValueError('there are no columns to write');
  const first = toSavedColumns(head.value);
  function* all(): Generator<readonly SavedColumn[], void> {
    yield first;
    for (let next; !(next = iterator.next()).done;) yield toSavedColumns(next.value);
  }
  return { first, parts: all() };
}

export function upTo(count: number | undefined, part: Part): Part {
  return toEntries(slice(recordOf(part), 0, count), 'rows') as Part;
}

/** With no format and no file, it shows aligned text. */
export async function writeRows(parts: Iterable<Part>, { out, to }: Command): Promise<void> {
  const { stdout } = process;
  if (out === undefined && to === undefined) {
    for (const part of parts) console.log(format(recordOf(part), { maxRows: Infinity, digits: DIGITS }));
    return;
  }
  if (out === undefined && to === 'parquet' && stdout.isTTY)
    throw new UsageError('Parquet is not for a terminal; give --out');
  const chunks = chunksOfTable(out ?? null, () => toSavedTable(parts), { format: to });
  if (out !== undefined) {
    writeTo(out, chunks);
    return;
  }
  // CSV has no escapes, so a file or another program gets its text as it is.
  const escapes = stdout.isTTY || to === 'json' || to === 'ndjson';
  for (const chunk of chunks) {
    const text = escapes ? Buffer.from(chunk).toString().split('\n').map(harmless).join('\n') : chunk;
    // A slow reader must not leave the rows piling up here, and one that has gone wants no more.
    if (await new Promise((resolve) => stdout.write(text, resolve))) return;
  }
}

// A table whose columns each have their own type, by name.

import { isAscii, isUtf8 } from 'node:buffer';
import type { TypedArray } from '../../../../types/dtypes.js';
import { describe, ValueError } from '../../../base/errors.js';
import type { Key } from '../../../compute/keys/key.js';
import { allocateTexts, keyOfLooseTexts, sortTexts } from '../../../compute/keys/text-keys.js';
import { allocate } from '../../../memory/allocate.js';
import { codeDTypeFor, decoded, textsOf } from '../../../memory/coded.js';
import { asDType } from '../../../memory/copying.js';
import { dispose } from '../../../memory/disposal.js';
import { FLOAT64, INT32 } from '../../../view/dtypes.js';
import { View } from '../../../view/view.js';
import type { ColumnValues } from '../../columns/casting.js';
import { native, Trait } from '../native.js';
import type { Layout } from '../sniff/layout.js';
import { uniqueNames } from '../sniff/names.js';
import { Cell } from '../sniff/row.js';
import { Column } from './column.js';
import type { Output } from './output.js';
import type { TextReader } from './reader.js';
import type { RowReader } from './rows.js';
import { Table } from './table.js';

const MOST_COLUMNS = 100_000;
const MOST_SORTED_AT_ONCE = 2 ** 17;

/** `held` gets the arrays that the key has. */
function takeTexts({ handle, pass }: RowReader, slot: number, output: Output, held: View[]): Key {
  const { rowsHeld: rows, layout, columns } = pass;
  const { count, bytes } = native.measureTexts(handle, slot);
  const loose = allocateTexts(count, bytes);
  native.listTexts(
    handle,
    slot,
    loose.bytes.data as Uint8Array,
    loose.bounds.data as Uint32Array,
    Number(layout.escapesFormulas),
  );
  if (count > MOST_SORTED_AT_ONCE) {
    const codes = output.take(rows);
    native.recodeTexts(handle, slot, codes.data as Int32Array, codes.data as Int32Array, new Int32Array(0));
    native.setRule(handle, slot, columns[slot].rule);
    held.push(codes, loose.bytes, loose.bounds);
    return keyOfLooseTexts(codes, loose);
  }
  const [categories, ranks] = sortTexts(loose);
  const dtype = codeDTypeFor(categories.size, rows);
  const codes = dtype === INT32 ? output.take(rows) : allocate([rows], dtype);
  const given = (dtype === INT32 ? codes : output.rows(0, rows)).data as Int32Array;
  native.recodeTexts(
    handle,
    slot,
    codes.data as TypedArray,
    given.subarray(0, rows),
    ranks.data as Int32Array,
  );
  native.setRule(handle, slot, columns[slot].rule);
  output.close();
  dispose(ranks);
  held.push(codes);
  return { codes: decoded(codes), count: categories.size, categories };
}

function isAllAscii({ categories }: Key): boolean {
  const list = textsOf(categories as View);
  return list
    ? isAscii(list.bytes)
    : ((categories as View).data as unknown[]).every((text) => /^\p{ASCII}*$/u.test(String(text)));
}

/** saveColumns quotes months, and not their name, to tell them from text such as the season 2011-12. */
function hasMarkedMonths({ header, firstRows }: Layout, place: number): boolean {
  const isMonth = (traits: number): boolean =>
    (traits & Trait.Quoted) !== 0 && (traits & (Trait.Month | Trait.NotATime)) !== 0;
  return (
    header !== undefined &&
    (!(header.traits(place) & Trait.Quoted) || /[^\w ]/.test(header.cell(place))) &&
    firstRows.length > 0 &&
    firstRows.every((row) => isMonth(row.traits(place)) || row.kind(place) <= Cell.Missing) &&
    !firstRows[0].some(
      (kind, column) =>
        column !== place &&
        kind === Cell.Text &&
        (header.traits(column) & Trait.Quoted) === 0 &&
        (firstRows[0].traits(column) & Trait.Quoted) !== 0 &&
        /^\w+$/.test(firstRows[0].cell(column)) &&
        firstRows.length > 1,
    )
  );
}

export class RecordTable extends Table {
  private readonly values = new Map<Column, ColumnValues>();
  private held: View[] = [];
  private rows: number | undefined;

  /** Takes the rows that the pass holds, for those of its columns that need no other. */
  collect({ rows: reader, decoding }: TextReader): void {
    if (!reader) return;
    const { pass } = reader;
    if (pass.rowsHeld !== (this.rows ??= pass.rowsHeld))
      throw new ValueError('the file has changed while it was read');
    pass.columns.forEach((column, slot) => {
      const { output, type = FLOAT64, name } = column;
      const values =
        output &&
        (type === 'text'
          ? takeTexts(reader, slot, output, this.held)
          : asDType(output.take(pass.rowsHeld), type));
      if (values) this.values.set(column, values);
      if (values instanceof View) this.held.push(values);
      const isNameRead = !this.settings.usecols && /\P{ASCII}/u.test(name);
      if (
        decoding.doubt &&
        (isNameRead || (type === 'text' && !(values && isAllAscii(values as Key)) && !column.isStale))
      )
        throw new ValueError(`column ${column.place + 1} (${describe(name)}): ${decoding.doubt}`);
    });
    pass.rowsHeld = 0;
  }

  /** What has been collected, in the file's order or the user's. */
  take(): [string, ColumnValues][] {
    const all = (this.columns ?? []).map((column): [string, ColumnValues] => [
      column.name,
      this.values.get(column) as ColumnValues,
    ]);
    this.values.clear();
    [this.held, this.rows] = [[], undefined];
    return all;
  }

  override close(): void {
    super.close();
    this.held.splice(0).forEach(dispose);
  }

  protected makeColumns(layout: Layout): Column[] {
    const { columns: places, header, shape, firstRows } = layout;
    const { usecols, specs } = this.settings;
    if (places.length > MOST_COLUMNS)
      throw new ValueError(
        `it has ${places.length} columns, and the limit is ${MOST_COLUMNS}; choose some with columns, or use loadtxt`,
      );
    if (shape.width === 0 && places.length > 0)
      throw new ValueError('columns: the text has no header and no rows');
    const names = usecols ? undefined : uniqueNames(header, shape.width, layout.escapesFormulas);
    return Array.from(places, (place, slot) => {
      const name = names?.[place] ?? String(usecols?.[slot]);
      if (names && header && name.includes('\ufffd') && !isUtf8(header.bytesOf(place)))
        throw new ValueError(
          `line ${header.line}, column ${place + 1}: the name ${describe(name)} is not valid in the file's encoding; mend the file, or give its encoding`,
        );
      const column = new Column(place, 1, specs?.[slot] ?? { type: undefined }, this.settings, name);
      const ordered = firstRows.find((row) => row.traits(place) & (Trait.DayFirst | Trait.MonthFirst));
      column.dayFirst = column.givenDayFirst ?? ((ordered?.traits(place) ?? 0) & Trait.DayFirst) !== 0;
      column.takesMonths = hasMarkedMonths(layout, place);
      return column;
    });
  }
}

// A record of columns from delimited text.

import { isAscii, isUtf8 } from 'node:buffer';
import type { Description } from '../../../../types/files.js';
import { describe, ValueError } from '../../../base/errors.js';
import type { Key } from '../../../compute/keys/key.js';
import { numberedTextsOf } from '../../../compute/keys/numbered-texts.js';
import { Trait } from '../native.js';
import { describeLayout } from '../sniff/description.js';
import type { Layout } from '../sniff/layout.js';
import { uniqueNames } from '../sniff/names.js';
import { Cell } from '../sniff/row.js';
import { Column } from './column.js';
import type { ReaderOptions } from './pieces.js';
import { TextReader } from './reader.js';
import { RecordTable } from './record.js';

const MOST_COLUMNS = 100_000;

function isAllAscii(key: Key): boolean {
  const { bytes, bounds } = numberedTextsOf(key).texts;
  const [data, ends] = [bytes.data as Uint8Array, bounds.data as Uint32Array];
  return ends.every((start, i) => i % 2 === 1 || isAscii(data.subarray(start, ends[i + 1])));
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

export class DelimitedRecord extends RecordTable<Layout> {
  readonly format = 'csv';

  open(options: ReaderOptions): TextReader {
    return new TextReader(this, options);
  }

  describe(reader: TextReader): Partial<Description> {
    return describeLayout(this, reader);
  }

  override collect(reader: TextReader): void {
    super.collect(reader);
    const { doubt } = reader.decoding;
    if (doubt === undefined) return;
    for (const column of reader.rows?.pass.columns ?? []) {
      const { type, name, place, isStale } = column;
      const values = this.values.get(column) as Key | undefined;
      const isNameRead = !this.settings.usecols && /\P{ASCII}/u.test(name);
      if (isNameRead || (type === 'text' && !isStale && !(values && isAllAscii(values))))
        throw new ValueError(`column ${place + 1} (${describe(name)}): ${doubt}`);
    }
  }

  protected makeColumns(layout: Layout): Column[] {
    const { columns: places, header, shape, firstRows } = layout;
    const [{ usecols, specs }, { presets }] = [layout.wanted, this.settings];
    this.dropsApostrophes = layout.escapesFormulas;
    if (places.length > MOST_COLUMNS)
      throw new ValueError(
        `it has ${places.length} columns, and the limit is ${MOST_COLUMNS}; choose some with columns, or use loadtxt`,
      );
    if (shape.width === 0 && places.length > 0)
      throw new ValueError('columns: the text has no header and no rows');
    const names = usecols ? undefined : uniqueNames(header, shape.width, layout.escapesFormulas);
    if (this.settings.isPart)
      this.allNames = names ?? uniqueNames(header, shape.width, layout.escapesFormulas);
    return Array.from(places, (place, slot) => {
      const name = names?.[place] ?? String(usecols?.[slot]);
      if (names && header && name.includes('\ufffd') && !isUtf8(header.bytesOf(place)))
        throw new ValueError(
          `line ${header.line}, column ${place + 1}: the name ${describe(name)} is not valid in the file's encoding; mend the file, or give its encoding`,
        );
      const column = new Column(
        place,
        1,
        presets?.get(name) ?? specs?.[slot] ?? { type: undefined },
        this.settings,
        name,
      );
      const ordered = firstRows.find((row) => row.traits(place) & (Trait.DayFirst | Trait.MonthFirst));
      column.dayFirst = column.givenDayFirst ?? ((ordered?.traits(place) ?? 0) & Trait.DayFirst) !== 0;
      column.takesMonths = hasMarkedMonths(layout, place);
      return column;
    });
  }
}

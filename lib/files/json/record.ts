// A record of columns from JSON.

import type { Description } from '../../../types/files.js';
import type { JsonLayout } from '../../../types/json.js';
import { Trait } from '../text/native.js';
import type { Column } from '../text/read/column.js';
import type { PieceReader, ReaderOptions } from '../text/read/pieces.js';
import { RecordTable } from '../text/read/record.js';
import type { ColumnType, TableSettings } from '../text/settings.js';
import { Field } from './field.js';
import { JsonReader } from './reader.js';

/** The names of the objects that a field may lie in. */
function parentsOf(name: string): string[] {
  return Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index));
}

export class JsonRecord extends RecordTable<JsonLayout> {
  constructor(
    settings: TableSettings,
    readonly format: 'json' | 'ndjson',
  ) {
    // Totals and a decimal comma are habits of spreadsheets.
    super({ ...settings, skipFooter: 0 });
    this.mark = '.';
  }

  open(options: ReaderOptions): JsonReader {
    return new JsonReader(this, options);
  }

  describe({ decoding: { encoding } }: PieceReader): Partial<Description> {
    return { format: this.format, ...(encoding !== 'utf-8' && { encoding }) };
  }

  /** It numbers the fields that the next pass is to read. */
  nextLayout(): JsonLayout {
    const { isStale, format, settings } = this;
    const fields = (this.columns ??= this.makeColumns()).filter((field) => field.isStale || !isStale);
    const names = fields.map(({ name }) => name);
    fields.forEach((field, place) => (field.place = place));
    return {
      names: isStale ? [...names, ...names.flatMap(parentsOf)] : names,
      takesAll: !settings.usecols && !isStale,
      isList: format === 'json',
      missing: settings.missing,
    };
  }

  /** A field with only gaps so far need not be read again, since JSON has just one way to write one. */
  override retype(column: Column, type: ColumnType, rowsRead: number): void {
    const hasOnlyGaps = column.type === undefined && !column.isStale;
    super.retype(column, type, hasOnlyGaps ? 0 : rowsRead);
    if (hasOnlyGaps) column.fillGaps(rowsRead);
  }

  /** Later rows can no longer show that long numbers are floats. */
  override fix(): void {
    super.fix();
    for (const field of this.columns ?? []) field.takesPrintedFloats = (field.traits & Trait.Real) !== 0;
  }

  /** One of several files may lack a field, which a folder's name may then give. */
  protected override has(field: Field): boolean {
    return (
      !field.isHidden &&
      (field.isSeen || !this.settings.isPart || this.settings.presets?.has(field.name) === true)
    );
  }

  protected makeColumns(): Field[] {
    const { settings } = this;
    const { usecols, specs, presets } = settings;
    const names = usecols?.map(String) ?? [...(presets?.keys() ?? [])];
    const shown = new Set(names);
    const parents = new Set(names.flatMap(parentsOf).filter((name) => !shown.has(name)));
    return [...names, ...parents].map((name, place) => {
      const field = new Field(
        place,
        1,
        presets?.get(name) ?? specs?.[place] ?? { type: undefined },
        settings,
        name,
      );
      field.isHidden = parents.has(name);
      return field;
    });
  }
}

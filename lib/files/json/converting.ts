// What converting JSON adds: a field joins the table at the row that first has it, and takes its first value's kind.

import { isUtf8 } from 'node:buffer';
import type { JsonLayout, Sighting } from '../../../types/json.js';
import { ValueError } from '../../base/errors.js';
import { native, Trait } from '../text/native.js';
import { Converting, type Misfit, type Stretch } from '../text/read/converting.js';
import { Output } from '../text/read/output.js';
import { Field } from './field.js';
import { fieldInWords, kindError, kindOf } from './messages.js';

/** Rows that each have fields of their own would take the square of their number. */
const DEFAULT_LIMIT = { bytes: 256 * 2 ** 20, ratio: 200 };

export class JsonConverting extends Converting<JsonLayout> {
  /** In order, for the rows that are still to be converted. */
  private sightings: Sighting[] = [];
  private readonly byPlace = new Map(this.pass.columns.map((field) => [field.place, field as Field]));
  private bytesScanned = 0;

  /** Call after each scan. */
  expect(sightings: Sighting[], bytes: number): void {
    this.sightings = sightings.sort((a, b) => a.at - b.at);
    this.bytesScanned += bytes;
  }

  nameOf(place: number): string {
    return String(native.nameOfField(this.reader, place));
  }

  override convert(stretch: Stretch): void {
    const { columns, layout, table, rowsHeld } = this.pass;
    const known = columns.length;
    const later = this.sightings.findIndex(({ row }) => row >= stretch.first + stretch.count);
    for (const { field: place, row } of this.sightings.splice(0, later < 0 ? Infinity : later)) {
      const field = this.byPlace.get(place) ?? (layout.takesAll ? this.add(place, row, stretch) : undefined);
      if (field) field.isSeen = true;
    }
    const limit = table.settings.maxBytes ?? DEFAULT_LIMIT.bytes + DEFAULT_LIMIT.ratio * this.bytesScanned;
    if (
      layout.takesAll &&
      8 * columns.length * (rowsHeld + stretch.count) > Math.max(limit, 8 * this.bytesScanned)
    )
      throw new ValueError(
        `its ${columns.length} fields would take more than ${limit} bytes, mostly as gaps; choose some with columns, or raise maxBytes`,
      );
    for (const field of columns.slice(known)) {
      field.output?.reserve(0, rowsHeld, stretch.wanted);
      field.fillGaps(rowsHeld);
    }
    super.convert(stretch);
  }

  protected override mend(misfit: Misfit, stretch: Stretch, isMarkNew: boolean): boolean {
    if (misfit.fault !== 'OtherKind') return super.mend(misfit, stretch, isMarkNew);
    const { columns, table } = this.pass;
    const field = columns[misfit.slot] as Field;
    const cell = stretch.cellAt(misfit.row, misfit.column);
    const kind = kindOf(cell.value);
    const isPromised = !field.isHidden && (table.isFixed || table.settings.usecols !== undefined);
    if (field.first || !field.isGuessed || kind === 'List' || (kind === 'Object' ? isPromised : field.isLate))
      throw kindError(cell, kind, field);
    field.first = { kind, line: cell.line };
    if (kind === 'Object') {
      field.output?.close();
      [field.isHidden, field.output] = [true, undefined];
    }
    native.setRule(this.reader, misfit.slot, field.rule);
    return true;
  }

  private add(place: number, row: number, stretch: Stretch): Field {
    const { columns, table, rowsRead } = this.pass;
    const name = this.nameOf(place);
    if (name.includes('\ufffd') && !isUtf8(native.nameOfField(this.reader, place)))
      throw new ValueError(
        `line ${stretch.cellAt(row, place).line}, ${fieldInWords(name)}: its name is not valid in the file's encoding; mend the file, or give its encoding`,
      );
    const field = new Field(place, 1, { type: undefined }, table.settings, name);
    field.isHidden = field.isLate = table.isFixed;
    if (rowsRead > 0) field.traits = Trait.Blank;
    if (table.keepsValues && !field.isHidden) field.output = new Output(field.storedAs);
    native.setRule(this.reader, columns.push(field) - 1, field.rule);
    table.columns?.push(field);
    this.byPlace.set(place, field);
    return field;
  }
}

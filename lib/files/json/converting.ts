// What converting JSON adds: a field joins the table at the row that first has it, and takes its first value's kind.

import { isUtf8 } from 'node:buffer';
import type { JsonLayout, JsonScan, Sighting } from '../../../types/json.js';
import { describe, ValueError } from '../../base/errors.js';
import { suggestion } from '../../base/suggestions.js';
import { native, newSeed, padded, PADDING, Trait, unpadded } from '../text/native.js';
import { Converting, type Misfit, type Stretch } from '../text/read/converting.js';
import { Output } from '../text/read/output.js';
import { LONG_WAIT } from '../text/read/pieces.js';
import { Field } from './field.js';
import { fieldInWords, kindError, kindOf } from './messages.js';

/** Rows that each have fields of their own would take the square of their number. */
const DEFAULT_LIMIT = { bytes: 256 * 2 ** 20, ratio: 200 };

/** It writes a NUL at the start of the text's last padding. */
export function scanObjects(handle: object, text: Buffer): JsonScan {
  text[text.length - PADDING] = 0;
  return native.scanObjects(handle, text);
}

export class JsonConverting extends Converting<JsonLayout> {
  /** In order, for the rows that are still to be converted. */
  private sightings: Sighting[] = [];
  private readonly byPlace = new Map(this.fields.map((field) => [field.place, field]));
  private bytesScanned = 0;

  /** The first rows, for suggesting names. */
  private start: Buffer | undefined;

  private get fields(): Field[] {
    return this.pass.columns.filter((column) => column instanceof Field);
  }

  /** Call after each scan. */
  expect({ sightings, rows, end }: JsonScan, text: Buffer): void {
    if (rows > 0 && !this.pass.layout.takesAll) this.start ??= padded(unpadded(text).subarray(0, LONG_WAIT));
    this.sightings = sightings.sort((a, b) => a.at - b.at);
    this.bytesScanned += end;
  }

  /** A name that no row has is most likely misspelt. A description that was made earlier may name a rare field. */
  checkAllSeen(): void {
    const { isPart, guesses, presets } = this.pass.table.settings;
    const absent = this.fields.find(
      ({ isSeen, isHidden, isGuessed }) => !isSeen && !isHidden && (guesses || isGuessed),
    );
    if (absent && this.start && !isPart && !presets) throw this.absence(absent.name, 'no column is named');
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
      if (field?.isLacking) throw this.lack(field);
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
    const { table } = this.pass;
    const field = this.byPlace.get(misfit.column) as Field;
    if (
      misfit.fault === 'Missing' &&
      !field.isSeen &&
      this.sightings.every((later) => later.field !== field.place)
    ) {
      if (!table.settings.namesInPaths?.has(field.name)) throw this.lack(field);
      field.isLacking = true;
      native.setRule(this.reader, misfit.slot, field.rule);
      return false;
    }
    if (misfit.fault !== 'OtherKind') return super.mend(misfit, stretch, isMarkNew);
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

  private lack({ name }: Field): ValueError {
    return this.absence(
      name,
      'the first rows have no field named',
      '; if it is rare, give fillValue or a float dtype',
    );
  }

  private absence(name: string, fault: string, remedy = ''): ValueError {
    const handle = native.openJson({ ...this.pass.layout, names: [], takesAll: true }, newSeed());
    const { sightings = [] } = this.start ? scanObjects(handle, this.start) : {};
    const names = sightings.map(({ field }) => String(native.nameOfField(handle, field)));
    native.closeReader(handle);
    return new ValueError(`columns: ${fault} ${describe(name)}${remedy}; ${suggestion(name, names)}`);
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

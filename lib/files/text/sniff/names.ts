// The names of a table's columns.

import { checkHeapRoom } from '../../../base/heap.js';
import { distinctNames } from '../../columns/names.js';
import { Trait } from '../native.js';
import { bare, type Row } from './row.js';

/** With `unescapes`, without the apostrophe that keeps a name as text in a spreadsheet. */
export function nameAt(header: Row, column: number, unescapes = true): string {
  const cell = header.cell(column);
  const name = header.traits(column) & Trait.Quoted ? cell.trim() : bare(cell);
  return unescapes && name.startsWith("'") ? name.replace(/^'(?=[=+\-@\t\d.]|\s+[=+\-@]|\w+$)/, '') : name;
}

function loosely(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
}

const FOLDS = [String, loosely, (name: string): string => loosely(name).replace(/(?<=\d) #.*/, '')];

/** For each row and fold, the first two columns that have each name. */
const indexes = new WeakMap<Row, Map<string, number[]>[]>();

function indexOf(header: Row, fold: number): Map<string, number[]> {
  const made = indexes.get(header) ?? [];
  indexes.set(header, made);
  if (fold in made) return made[fold];
  checkHeapRoom(header.width, 160 * header.width);
  const index = (made[fold] = new Map<string, number[]>());
  for (let column = 0; column < header.width; column++) {
    const name = FOLDS[fold](nameAt(header, column));
    index.set(name, [...(index.get(name) ?? []), column].slice(0, 2));
  }
  return index;
}

/** The columns that have one of these spellings: exactly, or else in any letter case and spacing. */
export function findColumn(header: Row, spellings: readonly string[]): number[] {
  for (let fold = 0; fold < FOLDS.length; fold++) {
    const wanted = new Set(fold === 0 ? spellings : spellings.map(loosely));
    const found = [...wanted].flatMap((spelling) => indexOf(header, fold).get(spelling) ?? []);
    if (found.length > 0) return found.slice(0, 2);
  }
  return [];
}

/** The names that `usecols` has, each in all the ways that the file may spell it. */
export type WantedNames = readonly (readonly string[])[];

export function hasNames(row: Row, wanted: WantedNames): boolean {
  return wanted.length > 0 && wanted.every((spellings) => findColumn(row, spellings).length > 0);
}

export function uniqueNames(header: Row | undefined, width: number, unescapes: boolean): string[] {
  checkHeapRoom(width, 160 * width);
  return distinctNames(
    Array.from({ length: width }, (_, column) => (header ? nameAt(header, column, unescapes) : '')),
  );
}

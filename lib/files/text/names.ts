// The names of a table's columns.

import { checkHeapRoom } from '../../base/heap.js';
import { bare } from './cells.js';
import type { Row } from './row.js';

/** Without the apostrophe that keeps a name as text in a spreadsheet. */
export function nameAt(header: Row, column: number): string {
  return column < header.width ? bare(header.cell(column)).replace(/^'(?=[=+\-@\t\d.]|\w+$)/, '') : '';
}

function loosely(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
}

function withoutComment(name: string): string {
  return loosely(name).replace(/(?<=\d) #.*/, '');
}

/** The columns that have one of these spellings: exactly, or else in any letter case and spacing. */
export function findColumn(header: Row, spellings: readonly string[]): number[] {
  for (const fold of [String, loosely, withoutComment]) {
    const wanted = spellings.map((spelling) => (fold === String ? spelling : loosely(spelling)));
    const found = [];
    // Two are enough to refuse the name.
    for (let column = 0; column < header.width && found.length < 2; column++)
      if (wanted.includes(fold(nameAt(header, column)))) found.push(column);
    if (found.length > 0) return found;
  }
  return [];
}

/** The names that `usecols` has, each in all the ways that the file may spell it. */
export type WantedNames = readonly (readonly string[])[];

export function hasNames(row: Row, wanted: WantedNames): boolean {
  return wanted.length > 0 && wanted.every((spellings) => findColumn(row, spellings).length > 0);
}

/** An empty name becomes `column3`, and a repeated one `name_2`, or the next that no other column has. */
export function distinctNames(given: readonly string[]): string[] {
  const [reserved, taken, counts] = [new Set(given), new Set<string>(), new Map<string, number>()];
  return given.map((own, column) => {
    const stem = own || `column${column + 1}`;
    let name = stem;
    while (taken.has(name) || (name !== own && reserved.has(name)))
      name = `${stem}_${counts.set(stem, (counts.get(stem) ?? 1) + 1).get(stem) ?? ''}`;
    taken.add(name);
    return name;
  });
}

export function uniqueNames(header: Row | undefined, width: number): string[] {
  checkHeapRoom(width);
  return distinctNames(Array.from({ length: width }, (_, column) => (header ? nameAt(header, column) : '')));
}

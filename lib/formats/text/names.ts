// The names of a table's columns.

import { bare } from './cells.js';

/** Without the apostrophe that keeps a name as text in a spreadsheet. */
export function nameIn(cell: string): string {
  return bare(cell).replace(/^'(?=[=+\-@\t\d.]|\w+$)/, '');
}

function loosely(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
}

/** The columns that have one of these spellings: exactly, or else in any letter case and spacing. */
export function findColumn(header: readonly string[], spellings: readonly string[]): number[] {
  const names = header.map(nameIn);
  const matching = (fold: (name: string) => string): number[] => {
    const wanted = spellings.map(fold);
    return names.flatMap((name, column) => (wanted.includes(fold(name)) ? [column] : []));
  };
  const exact = matching(String);
  return exact.length > 0 ? exact : matching(loosely);
}

// What the first rows show of how the rest are written.

import type { Dialect } from '../../../../types/text.js';
import { holdsExactly } from '../../../view/exactness.js';
import { isTime } from '../../../view/dtypes.js';
import { isFormula } from '../formulas.js';
import { ABOUT_MARK, Trait } from '../native.js';
import type { ColumnType, Mark, TableSettings } from '../settings.js';
import { chooseMark, leadOf, type MarkEvidence } from './mark.js';
import { Cell, type Row } from './row.js';

const SPACE = 32;
/** So many cells are consulted, however wide the rows are. */
const MOST_COLUMNS = 2000;

/** What a column is read as, or null if it is not read. */
export type TypeAt = (column: number) => ColumnType | null;

export function markOf(
  rows: readonly Row[],
  width: number,
  typeAt: TypeAt,
  { delimiter }: Dialect,
  settings: TableSettings,
): Mark | undefined {
  const columns: MarkEvidence[] = [];
  for (let column = 0; column < width && columns.length < MOST_COLUMNS; column++) {
    const type = typeAt(column);
    if (type === 'text' || (type && isTime(type))) continue;
    let [traits, lead] = [0, 0];
    for (const row of rows) {
      const own = row.traits(column);
      // An amount speaks only where amounts are read.
      if (type && own & Trait.Word && !settings.expectsNames) continue;
      [traits, lead] = [traits | own, lead + leadOf(own)];
    }
    if (traits & ABOUT_MARK && (type || !(traits & (Trait.Word | Trait.Lossy))))
      columns.push({ traits, lead, isRead: type !== null });
  }
  return chooseMark(columns, delimiter);
}

/** Spaces are padding where every delimiter has them. */
export function trimOf(rows: readonly Row[]): NonNullable<TableSettings['trim']> {
  const always = (which: 'first' | 'last'): boolean => {
    const isEdge = (row: Row, column: number): boolean => column === (which === 'first' ? 0 : row.width - 1);
    const counts = (row: Row, column: number): boolean =>
      !isEdge(row, column) && row.kind(column) !== Cell.Blank && !(row.traits(column) & Trait.Quoted);
    return (
      !rows.some((row) =>
        row.some((_, column) => counts(row, column) && row.byteOf(column, which) !== SPACE),
      ) && rows.filter((row) => row.some((_, column) => counts(row, column))).length > 1
    );
  };
  return always('first') ? (always('last') ? 'both' : 'start') : 'none';
}

const FORMULA_STARTS = new Set(Array.from('=+-@', (letter) => letter.charCodeAt(0)));

/** A file with a formula that has no apostrophe was not written by ndfold, so its apostrophes are its own. */
export function hasBareFormulas(rows: readonly Row[]): boolean {
  return rows.some((row) =>
    row.some(
      (kind, column) =>
        kind > Cell.Number &&
        FORMULA_STARTS.has(row.byteOf(column, 'first')) &&
        isFormula(row.cell(column, 64)) &&
        !/^-\d+(?:-\d\d|$)/.test(row.cell(column, 64)),
    ),
  );
}

/**
 * A line of nothing but delimiters is a row of gaps, unless a column could not hold one. In a single column that is
 * an empty line: NumPy skips those, and so does anyone who ends a file with some, or leaves one after each row.
 */
export function blankRowsOf(
  rows: readonly Row[],
  width: number,
  types: readonly ColumnType[],
  settings: TableSettings,
): NonNullable<TableSettings['blankRows']> {
  const holdsGaps = (type: ColumnType): boolean =>
    typeof type !== 'object' || isTime(type) || holdsExactly(type, settings.fillValue ?? NaN);
  if (!types.every(holdsGaps)) return 'skip';
  if (width > 1) return 'keep';
  const isDoubleSpaced = rows.length > 2 && rows.every((row, i) => i === 0 || !row.follows(rows[i - 1]));
  return settings.expectsNames && !isDoubleSpaced ? 'trim' : 'skip';
}

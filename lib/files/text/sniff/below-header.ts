// The line below the header may be a rule, or the columns' units.

import { describe, ValueError } from '../../../base/errors.js';
import { Trait } from '../native.js';
import type { ColumnType } from '../settings.js';
import { Cell, kindIn, type Row } from './row.js';
import { columnKindsOf, type Survey } from './survey.js';

/** Dashes under a header rule it off, unless each cell is short enough to be a missing value. */
export function isRule(row: Row): boolean {
  return (
    row.has(Cell.Text) &&
    !row.some((kind, column) => kind !== Cell.Blank && !/^:?[-=+\u2013\u2014]+:?$/.test(row.value(column)))
  );
}

/** Short, or with a bracket or a symbol. */
const UNIT = /^\p{L}{1,4}$|[[(%/°²³^·µ\p{Sc}]/u;

/**
 * Throws if the first row has words where the others have numbers, and would be read without an error.
 * `typeAt` gives what a column is read as, and null if it is not read.
 */
export function checkForUnits(
  survey: Survey,
  data: readonly Row[],
  header: Row,
  typeAt: (column: number) => ColumnType | null,
): void {
  const row = data.at(0);
  if (!row || data.length < 2 || row.hasNumber) return;
  const below = data.slice(1);
  const kinds = columnKindsOf(below, row.width);
  // Quotes that its name does not have mark a cell as text, and a column with other words is text either way.
  const isMarked = (column: number): boolean =>
    (row.traits(column) & ~header.traits(column) & Trait.Quoted) !== 0;
  const holdsNumbers = (column: number): boolean =>
    kindIn(kinds, column) === Cell.Number &&
    !isMarked(column) &&
    below.every((each) => each.kind(column) <= Cell.Number);
  const isWord = (kind: Cell, column: number): boolean => kind > Cell.Number && holdsNumbers(column);
  const first = row.find(isWord);
  const isLikeData = (kind: Cell, column: number): boolean =>
    (kind === Cell.NumberLike || isWord(kind, column)) &&
    (survey.recurs(row, column) || /^#[^\s]/.test(row.value(column)));
  if (first < 0 || row.some(isLikeData)) return;
  const isAlone = !row.some((kind, column) => column > first && isWord(kind, column));
  if (isAlone && row.filledCount > 1 && !UNIT.test(row.value(first))) return;
  const isRefused = row.some(
    (kind, column) => kind > Cell.Number && typeof typeAt(column) === 'object' && typeAt(column) !== null,
  );
  const isAffected = row.some(
    (_, column) => holdsNumbers(column) && typeAt(column) !== null && typeAt(column) !== 'text',
  );
  if (isRefused || !isAffected) return;
  const ifTitle = row.filledCount === row.width ? `, or skiprows: ${header.line} if this is the header` : '';
  throw new ValueError(
    `line ${row.line}, column ${first + 1}: ${describe(row.value(first))} may be a unit or a value; give skipAfterHeader: 1 to drop the row, or skipAfterHeader: 0 to read it${ifTitle}`,
  );
}

// Without the `comments` option, a line that starts with `#` is a comment only if it could not be a row.

import { Cell, kindIn } from './cells.js';
import type { Row } from './row.js';
import { Hash, SPACES, type Scanner } from './scanner.js';

export enum HashLine {
  Comment,
  Row,
  /** An error that names `comments`. */
  Either,
}

export interface TableShape {
  readonly delimiter: string;
  readonly width: number;
  /** What most cells of each column are. */
  readonly columnKinds: Uint8Array;
}

/** `#12,3.5` and `#12,` are rows of any table, if perhaps wrong ones. */
export function isSurelyRow(row: Scanner, missing: ReadonlySet<string>): boolean {
  if (row.hash !== Hash.Joined || row.delimiter === SPACES) return false;
  let hasWords = false;
  for (let column = 1; column < row.width; column++) {
    const kind = row.kindAt(column, missing);
    if (kind === Cell.Number) return true;
    hasWords ||= kind === Cell.Text;
  }
  return row.width > 1 && !hasWords && /^\s*#\d/.test(row.value(0));
}

/** Whether it has words where the table, after its first column, has numbers. */
export function hasWordsForNumbers(
  row: Row,
  { width, columnKinds }: TableShape,
  missing: ReadonlySet<string>,
): boolean {
  for (let column = 1; column < width; column++)
    if (kindIn(columnKinds, column) === Cell.Number && row.kindAt(column, missing) === Cell.Text) return true;
  return false;
}

/** For a line that is not surely a row. */
export function judgeHashLine(
  row: Row,
  hash: Hash,
  table: TableShape,
  missing: ReadonlySet<string>,
): HashLine {
  const { delimiter, width, columnKinds } = table;
  if (width < 2 || !row.fits(width)) return HashLine.Comment;
  const startsWithLabel = ![Cell.Number, Cell.Missing].includes(kindIn(columnKinds, 0));
  const hasValues = !hasWordsForNumbers(row, table, missing);
  if (delimiter === SPACES)
    return hash === Hash.Joined && startsWithLabel && hasValues && row.value(0) !== '#'
      ? HashLine.Either
      : HashLine.Comment;
  if (hash === Hash.Joined)
    return startsWithLabel || (hasValues && /^\s*#\d/.test(row.value(0))) ? HashLine.Row : HashLine.Comment;
  // A spreadsheet shows ### for a number that is too wide for its cell.
  const mayBeCell = startsWithLabel || (/^#{3,}$/.test(row.value(0)) && row.filledWidth() > 1);
  return mayBeCell && hasValues ? HashLine.Either : HashLine.Comment;
}

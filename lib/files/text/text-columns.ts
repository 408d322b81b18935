// Looks for numbers in the columns that `numericOnly` leaves out, all through the file.

import { isAmount } from './cells.js';
import type { Row } from './row.js';
import { isDigit } from './text-buffer.js';

const LONGEST_AMOUNT = 64;
const [DASH, SLASH, COLON] = ['-', '/', ':'].map((text) => text.charCodeAt(0));

/** Rules out words, codes such as `A12`, dates and times, with no string made. */
function mayBeAmount(codes: Uint16Array, start: number, end: number): boolean {
  if (end - start > LONGEST_AMOUNT) return false;
  let at = start;
  while (at < end && !isDigit(codes[at]) && codes[at] < 0xff10) at++;
  if (at === end) return false;
  const before = at > start ? codes[at - 1] | 32 : 0;
  if (before >= 97 && before <= 122) return false;
  while (isDigit(codes[at])) at++;
  return !(
    at + 1 < end &&
    (codes[at] === DASH || codes[at] === SLASH || codes[at] === COLON) &&
    isDigit(codes[at + 1])
  );
}

export class TextColumns {
  /** The first `count` have shown no number yet. */
  private readonly watched: Int32Array;
  private count: number;

  constructor(columns: Int32Array) {
    this.watched = columns.slice();
    this.count = columns.length;
  }

  /** Calls `onNumber` once for each column, at its first number. */
  check(row: Row, onNumber: (column: number) => void): void {
    const { watched } = this;
    const { bounds, text } = row;
    let kept = 0;
    for (let i = 0; i < this.count; i++) {
      const column = watched[i];
      const isNumber =
        mayBeAmount(text.codes, bounds[2 * column], bounds[2 * column + 1]) && isAmount(row.value(column));
      if (isNumber) onNumber(column);
      else watched[kept++] = column;
    }
    this.count = kept;
  }
}

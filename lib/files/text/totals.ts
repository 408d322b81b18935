// A spreadsheet's last row may be its totals, which would count everything twice.

import { bare } from './cells.js';
import type { Row } from './row.js';
import { isDigit } from './text-buffer.js';

const EXACT = /^(?:(?:grand |sub-?)?totals?|sum):?$/;
const LOOSE = /^(?:grand )?totals?\b/;
const INITIALS = ['g', 's', 't'].map((letter) => letter.charCodeAt(0));

export function isTotalsLabel(text: string): boolean {
  return [EXACT, LOOSE].some((pattern) => pattern.test(text.toLowerCase()));
}

/** The first filled cell, if it says that the row is a total. */
export function totalsColumn(row: Row): number {
  // Most rows are let go by their first letter, with no string made.
  if (isDigit(row.text.codes[row.start])) return -1;
  let column = 0;
  while (column < row.width && row.isBlankAt(column)) column++;
  if (column === row.width) return -1;
  const { codes } = row.text;
  let at = row.bounds[2 * column];
  while (codes[at] <= 32) at++;
  const [first, second] = [codes[at] | 32, codes[at + 1] | 32];
  const isLikely = INITIALS.includes(first) && second === 'ruo'.charCodeAt(INITIALS.indexOf(first));
  return isLikely ? column : -1;
}

export class TotalsWatch {
  /** A label that other rows have too is a category. */
  private readonly seen = new Set<string>();

  /** The column of the label that would make this row the totals if it were the last, or -1. */
  columnOf(row: Row): number {
    const label = this.labelOf(row);
    return label === undefined || this.seen.has(label) ? -1 : totalsColumn(row);
  }

  /** Notes a row that was not the last. */
  pass(row: Row): void {
    const label = this.labelOf(row);
    if (label !== undefined) this.seen.add(label).add('');
  }

  /** All longer labels, such as `Total assets`, count as one. */
  private labelOf(row: Row): string | undefined {
    const column = totalsColumn(row);
    if (column < 0) return undefined;
    const label = bare(row.value(column)).toLowerCase();
    if (EXACT.test(label)) return label;
    return LOOSE.test(label) ? '' : undefined;
  }
}

// The first lines of a text, cut by one dialect.

import type { Dialect } from '../../../../types/text.js';
import { padded, PADDING, unpadded } from '../native.js';
import type { TableSettings } from '../settings.js';
import { cutLines, LineKind, type Row } from './row.js';

export interface FirstLines {
  /** Padded. */
  readonly text: Buffer;
  readonly firstLine: number;
  readonly isWholeText: boolean;
}

export interface Sample {
  readonly source: FirstLines;
  readonly dialect: Dialect;
  /** All but the empty ones. */
  readonly lines: readonly Row[];
  /** Without blank rows and comments. */
  readonly rows: readonly Row[];
  /** The commonest number of cells among the rows that have numbers. */
  readonly width: number;
  /** Whether a quote is never closed, as far as the sample shows. */
  readonly isLeftOpen: boolean;
}

const MOST_ROWS = 500;

function commonestWidth(rows: readonly Row[]): number {
  const votes = new Map<number, number>();
  const voters = rows.some((row) => row.hasNumber) ? rows.filter((row) => row.hasNumber) : rows;
  for (const { width, hasStrayQuote } of voters)
    if (!hasStrayQuote) votes.set(width, (votes.get(width) ?? 0) + 1);
  // A header settles a tie.
  for (const [width, count] of votes)
    if (rows.some((row) => row.width === width && !row.hasNumber)) votes.set(width, count + 0.5);
  return [...votes].sort((a, b) => b[1] - a[1]).at(0)?.[0] ?? 0;
}

/** The same lines, with only these as its rows. */
export function withRows(
  sample: Omit<Sample, 'rows' | 'width'>,
  rows: readonly Row[],
  settings: TableSettings,
): Sample {
  const width = settings.padsShortRows
    ? Math.max(0, ...rows.map((row) => row.width))
    : commonestWidth(settings.hasRowNames && rows.length > 1 ? rows.slice(1) : rows);
  return { ...sample, rows, width };
}

export function cutSample(source: FirstLines, dialect: Dialect, settings: TableSettings): Sample {
  const { maxRows, skipFooter = 0 } = settings;
  const { lines, end } = cutLines(source.text, source.firstLine, dialect, {}, MOST_ROWS);
  const all = lines.filter(({ lineKind }) => lineKind === LineKind.Row);
  const rows: Row[] = [];
  let [numbered, isLeftOpen] = [0, all.length < MOST_ROWS && end < source.text.length - 2 * PADDING];
  for (const row of all) {
    // What follows the rows that are wanted may be another table.
    if (numbered > maxRows) return withRows({ source, dialect, lines, isLeftOpen: false }, rows, settings);
    if (row.hasStrayQuote && row.nextLine > row.line + 1)
      return withRows({ source, dialect, lines, isLeftOpen: true }, rows, settings);
    rows.push(row);
    numbered += Number(row.hasNumber);
  }
  if (source.isWholeText && !isLeftOpen)
    rows.length = Math.max(Math.min(1, rows.length), rows.length - skipFooter);
  isLeftOpen &&= source.isWholeText || unpadded(source.text).length > 2 * end;
  return withRows({ source, dialect, lines, isLeftOpen }, rows, settings);
}

/** A comment as cells: without its marker, and with it, since that may be a part of a name. */
export function cellsOfComment({ source, dialect }: Pick<Sample, 'source' | 'dialect'>, comment: Row): Row[] {
  const bytes = unpadded(source.text).subarray(comment.start, comment.end);
  const plain = { ...dialect, comments: [], hasHashComments: false };
  // ASCII other than letters, digits, quotes and the line end.
  const afterMarker = bytes.findIndex((byte) => /[\w"'\r\n\P{ASCII}]/u.test(String.fromCharCode(byte)));
  return [Math.max(0, afterMarker), 0]
    .flatMap((start) => cutLines(padded(bytes.subarray(start)), comment.line, plain, {}, 1).lines)
    .filter(({ lineKind }) => lineKind === LineKind.Row);
}

/** The last comment above a line, if no row is between them. */
export function commentAbove({ lines }: Sample, line: number): Row | undefined {
  const above = lines.findLast((each) => each.line < line && each.lineKind !== LineKind.Blank);
  return above?.lineKind === LineKind.Row ? undefined : above;
}

export function namesAbove(sample: Sample, line: number): Row[] {
  const comment = commentAbove(sample, line);
  return comment ? cellsOfComment(sample, comment) : [];
}

/** Whether its delimiters are a sentence's commas, which the other row's are not. */
export function isProse(row: Row, other: Row | undefined): boolean {
  const hasSpaces = (each: Row): boolean =>
    each.filledWidth > 1 &&
    !each.some((_, column) => column > 0 && column < each.filledWidth && each.byteOf(column, 'first') !== 32);
  return hasSpaces(row) && !(other && hasSpaces(other));
}

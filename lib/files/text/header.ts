// Which line names the columns. Where the first row may be names or values, that is an error.

import { describe, ValueError } from '../../base/errors.js';
import { bare, Cell } from './cells.js';
import type { SampleRow } from './sample.js';
import { SPACES } from './scanner.js';
import type { TableSettings } from './settings.js';
import type { Survey } from './survey.js';

function undecided(row: SampleRow, column: number): ValueError {
  return new ValueError(
    `line ${row.line}, column ${column + 1}: ${describe(row.value(column))} may be a column's name or a value; give header: true or header: false`,
  );
}

function narrowHeader(row: SampleRow, { sample }: Survey): ValueError {
  return new ValueError(
    `line ${row.line}: the header has ${row.width} cells, and the rows below it have ${sample.width}; give the right delimiter, or drop the line with skiprows`,
  );
}

/** The row's numbers, if they are whole and rise by one step. */
function progressionIn(
  row: SampleRow | undefined,
): { first: number; last: number; count: number } | undefined {
  let [first, last, step, count] = [0, 0, 0, 0];
  for (let column = 0; row && column < row.width; column++) {
    if (row.kind(column) !== Cell.Number) continue;
    const text = bare(row.value(column));
    const value = /^\d+$/.test(text) ? Number(text) : NaN;
    if (count === 0) first = value;
    if (count === 1) step = value - first;
    if (value !== first + count * step) return undefined;
    [last, count] = [value, count + 1];
  }
  return step > 0 ? { first, last, count } : undefined;
}

function isYears(row: SampleRow | undefined): boolean {
  const run = progressionIn(row);
  return (
    run !== undefined && run.first >= 1800 && run.last < 2100 && run.last - run.first <= 10 * (run.count - 1)
  );
}

/** Whether a row with numbers stands out as `country,2019,2020`, `,1,2,3` and `name,1,total` do. */
function mayBeNames(row: SampleRow, survey: Survey): boolean {
  const later = survey.body.filter(({ line }) => line > row.line);
  if (isYears(row)) return !isYears(later.at(0));
  if (later.length === 0 || !row.hasNumber) return false;
  const always = (column: number, ...kinds: Cell[]): boolean =>
    later.every((other) => kinds.includes(other.kind(column)));
  const steps = progressionIn(row)?.count ?? 0;
  const hasLabels = always(0, Cell.Text, Cell.NumberLike);
  if (row.kind(0) === Cell.Blank && (hasLabels || (steps > 1 && always(0, Cell.Number)))) return true;
  const hasFraction = (other: SampleRow): boolean =>
    other.kinds.some((kind: Cell, column) => kind === Cell.Number && /[.,]/.test(other.value(column)));
  return (hasLabels && steps > 2 && later.every(hasFraction)) || hasWordOverNumbers(row, survey);
}

function hasWordOverNumbers(row: SampleRow, { body }: Survey): boolean {
  const later = body.filter(({ line }) => line > row.line);
  return row.kinds.some(
    (kind: Cell, column) =>
      kind > Cell.Number &&
      later.some((other) => other.kind(column) === Cell.Number) &&
      later.every((other) => other.kind(column) <= Cell.Number),
  );
}

/** Whether a later row of words is the header, and the earlier one a title. */
function displaces(later: SampleRow, earlier: SampleRow, survey: Survey): boolean {
  const { rows } = survey;
  if (!survey.hasValues || survey.columnLikeData(later) >= 0) return false;
  const at = rows.indexOf(later);
  const afterEarlier = rows[rows.indexOf(earlier) + 1];
  const headsRows =
    afterEarlier !== later &&
    afterEarlier.follows(earlier) &&
    afterEarlier.filledWidth() >= survey.leastWidth;
  if (headsRows) return false;
  const startsBlock = !later.follows(rows[at - 1]) && rows.at(at + 1)?.follows(later) === true;
  if (startsBlock && later.filledWidth() >= earlier.filledWidth()) return true;
  const namesMore = later.kinds.some(
    (_, column) => column >= earlier.filledWidth() && survey.isValueColumn(column),
  );
  return later.filledWidth() > earlier.filledWidth() && namesMore && !survey.has(later, Cell.Missing);
}

/** A full row of words above the numbers. Any words between it and them are an error, later. */
export function guessHeader(survey: Survey, usecols: TableSettings['usecols']): SampleRow | undefined {
  // A note such as `Year,2024,,` is not data yet, if a header follows it.
  const isNote = (row: SampleRow): boolean =>
    row.kind(0) === Cell.Text && row.filledWidth() <= 2 && survey.leastWidth > 2;
  const firstData =
    survey.rows.find((row) => survey.isReadable(row) && !isNote(row)) ??
    survey.rows.find((row) => row.hasNumber);
  let header: SampleRow | undefined;
  for (const row of survey.rows) {
    if (row === firstData) break;
    const isNames = survey.isFull(row) && survey.has(row, Cell.Text) && !survey.has(row, Cell.Number);
    if (isNames && (!header || displaces(row, header, survey))) header = row;
  }
  if (!header) return undefined;
  // With no value in sight, `ann,NA` may be the first of many such rows.
  const isGap = (kind: Cell, column: number): boolean =>
    kind === Cell.Missing || (kind === Cell.Blank && usecols?.includes(column) === true);
  const column = survey.hasValues ? survey.columnLikeData(header) : header.kinds.findIndex(isGap);
  if (column >= 0) throw undecided(header, column);
  return header;
}

/** For a record of columns. Its values may all be words too, so a first full row of words is the header. */
export function likelyHeader(survey: Survey): SampleRow | undefined {
  const first = survey.rows.find((row) => survey.isFull(row));
  const isWords = first?.has(Cell.Text) === true && !first.hasNumber && !first.has(Cell.NumberLike);
  if (
    isWords &&
    first === survey.rows[0] &&
    first.filledWidth() >= survey.leastWidth &&
    survey.rows.at(1)?.follows(first) !== false
  ) {
    const second = survey.rows.at(1);
    // Unless it is a title with a cell at each end, above the real names.
    if (!second || first.filledCount() >= second.filledCount() - 1 || second.hasNumber) return first;
  }
  return survey.hasValues ? guessHeader(survey, undefined) : statedHeader(survey);
}

/** For `header: true`: the first full row, unless that is plain data and the names may be just above it. */
export function statedHeader(survey: Survey): SampleRow | undefined {
  const { rows, sample } = survey;
  const at = rows.findIndex((row) => survey.isFull(row));
  if (at < 0) return rows.at(0);
  const row = rows[at];
  if (survey.has(row, Cell.Text) || mayBeNames(row, survey)) return row;
  const above = at > 0 ? rows[at - 1] : undefined;
  if (above && (row.follows(above) || (above.filledCount() > 1 && sample.delimiter !== SPACES)))
    throw narrowHeader(above, survey);
  if (sample.namesAbove(row.line).some((names) => survey.isFull(names) && !names.hasNumber)) {
    throw new ValueError(
      `line ${row.line}: header: true may mean this row or the comment above it; leave header out for the comment, or give skiprows: ${row.line - 1}`,
    );
  }
  return row;
}

/** With no header, the first row that is not a title. `isRead` says whether a cell there would be refused anyway. */
export function firstUntitled(survey: Survey, isRead: (column: number) => boolean): SampleRow | undefined {
  const isTitle = (row: SampleRow): boolean =>
    !row.hasNumber &&
    row.has(Cell.Text) &&
    (!survey.spans(row) || (!survey.isFull(row) && survey.has(row, Cell.Text)));
  const first = survey.rows.findIndex((row) => !isTitle(row));
  if (first < 0) return undefined;
  const [title, row] = [first > 0 ? survey.rows[first - 1] : undefined, survey.rows[first]];
  if (title && row.follows(title) && title.filledWidth() > 1 && survey.sample.delimiter !== SPACES)
    throw narrowHeader(title, survey);
  const isRefused = row.kinds.some((kind: Cell, column) => kind > Cell.Number && isRead(column));
  if (survey.spans(row) && !isRefused && mayBeNames(row, survey))
    throw undecided(row, row.kinds.indexOf(Cell.Number));
  return row;
}

/** Dashes under a header rule it off, unless each cell is short enough to be a missing value. */
export function isRule(row: SampleRow): boolean {
  return (
    row.has(Cell.Text) &&
    row.kinds.every(
      (kind: Cell, column) => kind === Cell.Blank || /^[-=\u2013\u2014]+$/.test(bare(row.value(column))),
    )
  );
}

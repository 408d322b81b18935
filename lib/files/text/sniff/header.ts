// Which line names the columns. Where the first row may be names or values, that is an error.

import { describe, ValueError } from '../../../base/errors.js';
import { DATES, Trait } from '../native.js';
import { SPACES, type TableSettings } from '../settings.js';
import { Cell, type Row } from './row.js';
import { isProse, namesAbove } from './sample.js';
import type { Survey } from './survey.js';

function undecided(row: Row, column: number): ValueError {
  return new ValueError(
    `line ${row.line}, column ${column + 1}: ${describe(row.value(column))} may be a column's name or a value; give header: true or header: false`,
  );
}

export function narrowHeader(row: Row, { sample }: Survey): ValueError {
  const ifRowNames = row.width === sample.width - 1 ? 'rowNames: true if the first column has no name, ' : '';
  return new ValueError(
    `line ${row.line}: the header has ${row.width} cells, and the rows below it have ${sample.width}; give the right delimiter, ${ifRowNames}shortRows: 'pad' if lines lack their last cells, or drop the line with skiprows`,
  );
}

/** The row's numbers, if they are all plain and whole. */
function wholeNumbersIn(row: Row | undefined): number[] {
  const numbers: number[] = [];
  const isOther = row?.some((kind, column) => {
    if (kind !== Cell.Number) return false;
    const text = row.value(column);
    return !/^\d+$/.test(text) || numbers.push(Number(text)) > 10_000;
  });
  return isOther && numbers.length <= 10_000 ? [] : numbers;
}

/** The one step between them all, or 0. */
function stepOf(numbers: readonly number[]): number {
  const step = numbers[1] - numbers[0];
  return numbers.length > 1 && numbers.every((number, i) => number === numbers[0] + i * step) ? step : 0;
}

const isYear = (number: number): boolean => number >= 1800 && number < 2100;

function isYears(row: Row | undefined, isRecord: boolean): boolean {
  const numbers = wholeNumbersIn(row);
  if (!row || numbers.length === 0 || !numbers.every(isYear) || new Set(numbers).size < numbers.length)
    return false;
  const step = stepOf(numbers);
  return (
    (step > 0 && step <= 10) ||
    (isRecord && step === -1) ||
    (numbers.length < row.width && row.kind(0) !== Cell.Number)
  );
}

/** Whether a row with numbers stands out as `country,2019,2020`, `,1,2,3` and `name,1,total` do. */
function mayBeNames(row: Row, survey: Survey, isRecord: boolean): boolean {
  const later = survey.body.filter(({ line }) => line > row.line);
  const numbers = wholeNumbersIn(row);
  if (isYears(row, isRecord)) {
    if (stepOf(numbers) > 0) return !isYears(later.at(0), isRecord);
    // A column of years goes on below, and a column named for one does not.
    const goesOn = (column: number): boolean =>
      later.some((other) => Math.abs(Number(other.value(column)) - 1950) <= 300);
    if (later.length > 0 && row.some((kind, column) => kind === Cell.Number && !goesOn(column))) return true;
  }
  if (later.length === 0 || !row.hasNumber) return false;
  const always = (column: number, ...kinds: Cell[]): boolean =>
    later.every((other) => kinds.includes(other.kind(column)));
  const steps = stepOf(numbers) > 0 ? numbers.length : 0;
  const hasLabels = always(0, Cell.Text, Cell.NumberLike);
  if (row.kind(0) === Cell.Blank && (hasLabels || (steps > 1 && always(0, Cell.Number)))) return true;
  const hasFraction = (other: Row): boolean =>
    other.some((kind, column) => kind === Cell.Number && /[.,]/.test(other.value(column)));
  const isOverValues = (kind: Cell, column: number): boolean =>
    kind > Cell.Number &&
    ((later.some((other) => other.kind(column) === Cell.Number) &&
      later.every((other) => other.kind(column) <= Cell.Number)) ||
      (isRecord && kind === Cell.Text && later.every((other) => (other.traits(column) & DATES) !== 0)));
  return (hasLabels && steps > 2 && later.every(hasFraction)) || row.some(isOverValues);
}

/** A word where the table has numbers, or `7d_avg`, `65+` or a date there. One `12kg` alone may be a bad value. */
function hasNamesForValues(row: Row, survey: Survey): boolean {
  if (survey.has(row, Cell.Text)) return true;
  const isOdd = (kind: Cell, column: number): boolean =>
    kind === Cell.NumberLike && survey.kindOf(column) === Cell.Number;
  if (!row.some(isOdd) || survey.columnLikeData(row) >= 0) return false;
  const isMeasure = (column: number): boolean =>
    (row.traits(column) & Trait.Quantity) !== 0 && !/_|\p{L}{4}/u.test(row.value(column));
  const isError = (column: number): boolean => row.value(column).startsWith('#');
  return row.some(
    (kind, column) =>
      (isOdd(kind, column) && !isMeasure(column) && !isError(column)) ||
      (kind === Cell.Text && survey.kindOf(column) === Cell.NumberLike),
  );
}

/** Whether a later row of words is the header, and the earlier one a title, which could not be. */
function displaces(later: Row, earlier: Row, survey: Survey): boolean {
  const { rows, sample } = survey;
  if (!survey.hasValues || survey.columnLikeData(later) >= 0) return false;
  const at = rows.indexOf(later);
  const afterEarlier = rows[rows.indexOf(earlier) + 1];
  if (
    afterEarlier !== later &&
    afterEarlier.follows(earlier) &&
    afterEarlier.filledWidth >= survey.leastWidth
  )
    return false;
  const startsBlock =
    !later.follows(rows[at - 1]) && (rows.at(at + 1)?.follows(later) === true || isProse(earlier, later));
  const isSentence =
    sample.dialect.delimiter === SPACES ||
    isProse(earlier, later) ||
    (sample.width === 1 && /\s/.test(earlier.value(0)));
  if (
    startsBlock &&
    later.filledWidth >= earlier.filledWidth &&
    (isSentence || later.filledCount > earlier.filledCount + 1)
  )
    return true;
  const namesMore = later.some((_, column) => column >= earlier.filledWidth && survey.isValueColumn(column));
  return (
    later.filledWidth > earlier.filledWidth &&
    namesMore &&
    !survey.has(later, Cell.Missing) &&
    new Set(Array.from({ length: Math.min(later.width, 100) }, (_, column) => later.value(column))).size > 1
  );
}

/** A full row of words above the numbers. Any words between it and them are an error, later. */
export function guessHeader(survey: Survey, usecols: TableSettings['usecols']): Row | undefined {
  // A note such as `Year,2024,,` is not data yet, if a header follows it.
  const isNote = (row: Row): boolean =>
    row.kind(0) === Cell.Text && row.filledWidth <= 2 && survey.leastWidth > 2;
  const firstData =
    survey.rows.find((row) => survey.isReadable(row) && !isNote(row)) ??
    survey.rows.find((row) => row.hasNumber);
  let header: Row | undefined;
  for (const row of survey.rows) {
    if (row === firstData) break;
    const isNames = survey.isFull(row) && !survey.has(row, Cell.Number) && hasNamesForValues(row, survey);
    if (isNames && (!header || displaces(row, header, survey))) header = row;
  }
  if (!header) return undefined;
  // With no value in sight, `ann,NA` may be the first of many such rows.
  const isGap = (kind: Cell, column: number): boolean =>
    kind === Cell.Missing || (kind === Cell.Blank && usecols?.includes(column) === true);
  const column = survey.hasValues ? survey.columnLikeData(header) : header.find(isGap);
  if (column >= 0) throw undecided(header, column);
  return header;
}

/** For a record of columns. Its values may all be words too, so a first full row of words is the header. */
export function likelyHeader(survey: Survey): Row | undefined {
  const [first, second] = [survey.rows.at(0), survey.rows.at(1)];
  const isWords = first?.has(Cell.Text) === true && !first.hasNumber && !first.has(Cell.NumberLike);
  if (
    isWords &&
    survey.isFull(first) &&
    first.filledWidth >= survey.leastWidth &&
    second?.follows(first) !== false
  ) {
    // Unless it is a title with a cell at each end, above the real names.
    if (!second || first.filledCount >= second.filledCount - 1 || second.hasNumber) return first;
  }
  // In a lone column of text, a value that starts with a digit says nothing of the words above it.
  const hasEvidence = survey.sample.width > 1 ? survey.hasValues : survey.hasSureValues;
  const header = hasEvidence ? guessHeader(survey, undefined) : undefined;
  if (header ?? survey.hasSureValues) return header;
  const [title, next] = survey.rows.filter((row) => survey.isFull(row));
  const isTitle = (next as Row | undefined) && !next.follows(title) && isProse(title, next);
  return isTitle ? next : (survey.rows.find((row) => survey.isFull(row)) ?? first);
}

/** For `header: true`: the first full row, unless that is plain data and the names may be just above it. */
export function statedHeader(survey: Survey): Row | undefined {
  const { rows, sample } = survey;
  const at = rows.findIndex((row) => survey.isFull(row));
  if (at < 0) return rows.at(0);
  const [row, above] = [rows[at], at > 0 ? rows[at - 1] : undefined];
  const isSparseHeader = above !== undefined && survey.spans(above) && row.follows(above);
  if (isSparseHeader && !survey.hasValues && sample.width === 2) return above;
  if (
    hasNamesForValues(row, survey) ||
    (mayBeNames(row, survey, true) && !(isSparseHeader && sample.width === 2))
  )
    return row;
  if (isSparseHeader) return above;
  if (above && (row.follows(above) || (above.filledCount > 1 && sample.dialect.delimiter !== SPACES)))
    throw narrowHeader(above, survey);
  if (namesAbove(sample, row.line).some((names) => survey.isFull(names) && !names.hasNumber)) {
    throw new ValueError(
      `line ${row.line}: header: true may mean this row or the comment above it; give header: 'comment' for the comment, or skiprows: ${row.line - 1}`,
    );
  }
  return row;
}

/**
 * With no full row of names: the first row that is not a title, and a header with blank names, as `id,` is.
 * `isRead` says whether a word there would be refused anyway.
 */
export function firstUntitled(
  survey: Survey,
  isRead: (column: number) => boolean,
  isRecord: boolean,
): [first?: Row, header?: Row] {
  const { rows, sample } = survey;
  const isTitle = (row: Row): boolean =>
    !row.hasNumber &&
    row.has(Cell.Text) &&
    (!survey.spans(row) || (!survey.isFull(row) && survey.has(row, Cell.Text)));
  const first = rows.findIndex((row) => !isTitle(row));
  if (first < 0) return [];
  const [title, row] = [first > 0 ? rows[first - 1] : undefined, rows[first]];
  const isAdjacent = title !== undefined && row.follows(title);
  if (isAdjacent && title.filledWidth > 1 && !survey.spans(title) && sample.dialect.delimiter !== SPACES)
    throw narrowHeader(title, survey);
  if (survey.spans(row) && !row.some((kind, column) => kind > Cell.Number && isRead(column))) {
    if (mayBeNames(row, survey, isRecord))
      throw undecided(
        row,
        row.find((kind) => kind === Cell.Number),
      );
    const hasOnlyLabels =
      !row.hasNumber && !row.has(Cell.Missing) && row.has(Cell.Text) && survey.columnLikeData(row) < 0;
    if (isRecord && hasOnlyLabels && survey.hasValues && !survey.has(row, Cell.Text))
      throw undecided(
        row,
        row.find((kind) => kind > Cell.Number),
      );
    const odd = row.find(
      (kind, column) =>
        kind === Cell.NumberLike && survey.kindOf(column) === Cell.Number && !survey.recurs(row, column),
    );
    if (isRecord && odd >= 0 && !row.hasNumber) throw undecided(row, odd);
  }
  return isAdjacent && survey.spans(title) ? [row, title] : [row];
}

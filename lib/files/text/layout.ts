// A text is titles and notes, then perhaps a header and a rule, then rows, with comments and blank rows
// anywhere. This finds where each part starts, and which columns to read. Every line after that is a row or an
// error, and preamble.ts makes sure that no line before it could be one.

import { describe, expected, IndexError, ValueError } from '../../base/errors.js';
import { suggestion } from '../../base/suggestions.js';
import { Cell, kindIn } from './cells.js';
import { HashLine, hasWordsForNumbers, judgeHashLine, type TableShape } from './hash-lines.js';
import { firstUntitled, guessHeader, isRule, likelyHeader, statedHeader } from './header.js';
import { findColumn, hasNames, nameAt, uniqueNames, type WantedNames } from './names.js';
import { checkPreamble } from './preamble.js';
import type { Sample, SampleRow } from './sample.js';
import type { TableSettings } from './settings.js';
import { columnKindsOf, Survey } from './survey.js';

export interface Layout extends TableShape {
  /** Rows that start before this line are the preamble and the header. */
  readonly dataLine: number;
  /** Columns before the first of these, and from `width` to the second, are blank so far and not read. */
  readonly margin: number;
  readonly blankUntil: number;
  readonly header: SampleRow | undefined;
  /** A line of the preamble that holds a number. */
  readonly note: SampleRow | undefined;
  readonly columns: Int32Array;
  /** Those that `numericOnly` leaves out. */
  readonly textColumns: Int32Array;
}

const MOST_NAMES_COMPARED = 10_000;

function resolveColumn(
  column: number | string,
  width: number,
  header: SampleRow | undefined,
  spellings: readonly string[],
  option: string,
): number {
  if (typeof column === 'number') {
    if (column >= -width && column < width) return column < 0 ? column + width : column;
    throw new IndexError(expected('usecols', `a column from ${-width} to ${width - 1}`, String(column)));
  }
  if (!header)
    throw new ValueError(
      `${option}: no header names the column ${describe(column)}; choose it ${option === 'usecols' ? 'by number' : 'as column1, column2 and so on'}`,
    );
  const found = findColumn(header, spellings);
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw new ValueError(
      `usecols: columns ${found.join(' and ')} are both named ${describe(column)}; choose one by number`,
    );
  const names = Array.from({ length: Math.min(header.width, MOST_NAMES_COMPARED) }, (_, i) =>
    nameAt(header, i),
  );
  throw new ValueError(`${option}: no column is named ${describe(column)}; ${suggestion(column, names)}`);
}

/** Lines such as `#red,NA` may start a table that has no header. */
function firstHashRow(
  survey: Survey,
  below: SampleRow | undefined,
  missing: ReadonlySet<string>,
): SampleRow | undefined {
  const { delimiter, hashLines } = survey.sample;
  const width = survey.leastWidth;
  const table = { delimiter, width, columnKinds: columnKindsOf(survey.body, width) };
  const titleLine = survey.rows.findLast(({ line }) => line < (below?.line ?? Infinity))?.line ?? 0;
  return hashLines.find(
    (row) =>
      row.line > titleLine &&
      row.line < (below?.line ?? Infinity) &&
      row.filledCount() > 1 &&
      !hasWordsForNumbers(row, table, missing) &&
      judgeHashLine(row, row.hash, table, missing) !== HashLine.Comment,
  );
}

interface Start {
  readonly dataLine: number;
  readonly header: SampleRow | undefined;
  readonly note: SampleRow | undefined;
}

/** An option that the user gave outranks any guess. */
function findStart(survey: Survey, settings: TableSettings, wanted: WantedNames): Start {
  const { rows, sample } = survey;
  const { header: stated, usecols, numericOnly, missing } = settings;
  const named = stated === false ? undefined : rows.find((row) => survey.spans(row) && hasNames(row, wanted));
  const isInComment = (row: SampleRow | undefined): boolean =>
    row !== undefined && sample.namesAbove(row.line).some((names) => hasNames(names, wanted));
  let header = named;
  if (!named && stated !== false && !isInComment(rows.at(0)))
    header = stated
      ? statedHeader(survey)
      : settings.expectsNames
        ? likelyHeader(survey)
        : guessHeader(survey, usecols);
  if (header?.hasStrayQuote) return { dataLine: header.line, header: undefined, note: undefined };
  if (header) {
    const below = rows.at(rows.indexOf(header) + 1);
    const note = checkPreamble(survey, header, header === named);
    return { dataLine: (below && isRule(below) ? below : header).nextLine, header, note };
  }

  // In a record, a word is never refused: its column becomes text.
  const isRead = (column: number): boolean =>
    !settings.expectsNames &&
    (usecols ? usecols.includes(column) : !numericOnly || survey.isValueColumn(column));
  const untitled = stated === false || isInComment(rows.at(0)) ? rows.at(0) : firstUntitled(survey, isRead);
  const first = firstHashRow(survey, untitled, missing) ?? untitled;
  return {
    dataLine: first?.line ?? 0,
    header: first && sample.namesAbove(first.line).find((names) => survey.isFull(names)),
    note: untitled && checkPreamble(survey, untitled, false),
  };
}

export function findLayout(
  sample: Sample,
  settings: TableSettings,
  spellingsOf: (name: string) => readonly string[],
): Layout {
  const { usecols, numericOnly } = settings;
  const survey = new Survey(sample);
  const start = findStart(survey, settings, wantedNames(settings, spellingsOf));
  const { dataLine, header } = start;
  const numbered = usecols?.filter((column) => typeof column === 'number') ?? [];
  const reached = numbered.reduce(
    (most, column) => (column < sample.width ? Math.max(most, column + 1) : most),
    0,
  );
  // Rows of nothing but `""` still have cells.
  const width = Math.max(survey.leastWidth, header?.filledWidth() ?? 0, reached) || sample.width;
  const data = sample.rows.filter((row) => row.line >= dataLine && row.fits(width));
  const columnKinds = columnKindsOf(data, width);

  // A table that starts at a sheet's second column has a blank one before it.
  const isUsed = (column: number): boolean =>
    [header, ...data].some((row) => row?.isBlankAt(column) === false);
  const margin = usecols
    ? 0
    : Math.max(
        0,
        columnKinds.findIndex((_, column) => isUsed(column)),
      );
  const all = new Int32Array(width - margin).map((_, i) => margin + i);
  const isLeftOut = (column: number): boolean => kindIn(columnKinds, column) > Cell.Number;
  const names = settings.expectsNames && usecols ? uniqueNames(header, width) : [];
  const resolve = (column: number | string): number =>
    sample.rows.length === 0
      ? 0
      : names.includes(column as string)
        ? names.indexOf(column as string)
        : resolveColumn(
            column,
            width,
            header,
            typeof column === 'string' ? spellingsOf(column) : [],
            settings.expectsNames ? 'columns' : 'usecols',
          );
  let [columns, textColumns] = [usecols ? Int32Array.from(usecols, resolve) : all, new Int32Array(0)];
  if (numericOnly) [columns, textColumns] = [keep(all, (column) => !isLeftOut(column)), keep(all, isLeftOut)];
  return {
    ...start,
    delimiter: sample.delimiter,
    width,
    columnKinds,
    margin,
    blankUntil: sample.width,
    columns,
    textColumns,
  };
}

/** Not `filter`, which gathers its result in V8's heap. */
function keep(columns: Int32Array, isWanted: (column: number) => boolean): Int32Array<ArrayBuffer> {
  const kept = new Int32Array(columns.length);
  let count = 0;
  for (const column of columns) if (isWanted(column)) kept[count++] = column;
  return kept.subarray(0, count);
}

export function wantedNames(
  { usecols = [] }: TableSettings,
  spellingsOf: (name: string) => readonly string[],
): WantedNames {
  return usecols.filter((column) => typeof column === 'string').map(spellingsOf);
}

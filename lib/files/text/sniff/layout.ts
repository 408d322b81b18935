// All that the first lines and the options say of a table. Reading follows this, and decides nothing of its own.

import type { Dialect, Shape } from '../../../../types/text.js';
import { describe, expected, IndexError, ValueError } from '../../../base/errors.js';
import { suggestion } from '../../../base/suggestions.js';
import type { ColumnType, Mark, TableSettings } from '../settings.js';
import { checkForUnits } from './below-header.js';
import { findDelimiter } from './delimiter.js';
import { blankRowsOf, hasBareFormulas, markOf, trimOf, type TypeAt } from './habits.js';
import { findColumn, nameAt, uniqueNames } from './names.js';
import { checkEscapes, checkQuotedLines } from './quoting.js';
import { Cell, kindIn, LineKind, type Row } from './row.js';
import { cutSample, type FirstLines, type Sample } from './sample.js';
import { findStart, shapeOf, statedStart, type Start } from './start.js';
import { columnKindsOf } from './survey.js';

export interface Layout extends Omit<Start, 'survey'> {
  readonly dialect: Dialect;
  readonly shape: Shape;
  readonly mark: Mark | undefined;
  readonly blankRows: NonNullable<TableSettings['blankRows']>;
  readonly escapesFormulas: boolean;
  /** Columns before the first of these, and from the shape's width to the second, are blank so far and not read. */
  readonly margin: number;
  readonly blankUntil: number;
  readonly columns: Int32Array;
  /** What the user has said of those. */
  readonly wanted: Pick<TableSettings, 'usecols' | 'specs'>;
  /** Those that `numericOnly` leaves out. */
  readonly textColumns: Int32Array;
  readonly firstRows: readonly Row[];
  /** The last line above the table that is neither empty nor a comment, or 0, and whether there are comments too. */
  readonly lastTitleLine: number;
  readonly hasCommentsAbove: boolean;
}

type SpellingsOf = (name: string) => readonly string[];

const MOST_NAMES_COMPARED = 10_000;

function resolveColumn(
  column: number | string,
  width: number,
  header: Row | undefined,
  spellingsOf: SpellingsOf,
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
  const found = findColumn(header, spellingsOf(column));
  if (found.length === 1 && found[0] < width) return found[0];
  if (found.length > 1)
    throw new ValueError(
      `usecols: columns ${found.join(' and ')} are both named ${describe(column)}; choose one by number`,
    );
  const names = Array.from({ length: Math.min(header.width, MOST_NAMES_COMPARED) }, (_, i) =>
    nameAt(header, i),
  );
  throw new ValueError(`${option}: no column is named ${describe(column)}; ${suggestion(column, names)}`);
}

/** Not `filter`, which gathers its result in V8's heap. */
function keep(columns: Int32Array, isWanted: (column: number) => boolean): Int32Array {
  const kept = new Int32Array(columns.length);
  let count = 0;
  for (const column of columns) if (isWanted(column)) kept[count++] = column;
  return kept.subarray(0, count);
}

function chosenColumns(
  header: Row | undefined,
  width: number,
  settings: TableSettings,
  unescapes: boolean,
  spellingsOf: SpellingsOf,
): Int32Array {
  const { usecols = [], expectsNames } = settings;
  const places = new Map<unknown, number>(
    expectsNames ? uniqueNames(header, width, unescapes).map((name, place) => [name, place]) : [],
  );
  return Int32Array.from(usecols, (column) =>
    width === 0
      ? 0
      : (places.get(column) ??
        resolveColumn(column, width, header, spellingsOf, expectsNames ? 'columns' : 'usecols')),
  );
}

function withoutAbsent(
  settings: TableSettings,
  header: Row | undefined,
  names: readonly string[],
  spellingsOf: SpellingsOf,
): TableSettings {
  const { usecols, specs } = settings;
  const known = new Set<unknown>(names);
  const isThere = (_: unknown, slot: number): boolean =>
    known.has(usecols?.[slot]) ||
    (header !== undefined && findColumn(header, spellingsOf(String(usecols?.[slot]))).length > 0);
  return { ...settings, usecols: usecols?.filter(isThere), specs: specs?.filter(isThere) };
}

function cut(lines: FirstLines, dialect: Dialect, settings: TableSettings, spellingsOf: SpellingsOf): Start {
  if (!settings.guesses) return statedStart(cutSample(lines, dialect, settings), settings);
  const wanted = (settings.usecols ?? []).filter((column) => typeof column === 'string').map(spellingsOf);
  const sample: Sample = findDelimiter(lines, dialect, settings, wanted);
  checkQuotedLines(sample, settings);
  if (settings.expectsNames) checkEscapes(sample, settings);
  if (settings.hasRowNames) sample.rows.find((row) => row.width === sample.width - 1)?.startWithBlank();
  if (settings.padsShortRows) for (const row of sample.rows) row.width = sample.width;
  return findStart(sample, settings, wanted);
}

/** `plain` is the dialect as far as the options give it. */
export function findLayout(
  lines: FirstLines,
  plain: Dialect,
  given: TableSettings,
  spellingsOf: SpellingsOf,
): Layout {
  const { survey, ...start } = cut(lines, plain, given, spellingsOf);
  const { dataLine, header } = start;
  const { sample } = survey;
  const widest = Math.max(sample.width, header?.width ?? 0);
  const filled = Math.max(survey.leastWidth, header?.filledWidth ?? 0);
  const below = sample.rows.filter(({ line }) => line >= dataLine);
  const escapesFormulas = given.escapesFormulas ?? !hasBareFormulas(header ? [header, ...below] : below);
  const settings = given.isPart
    ? withoutAbsent(given, header, uniqueNames(header, widest, escapesFormulas), spellingsOf)
    : given;
  const { guesses, usecols, numericOnly, expectsNames, padsShortRows } = settings;
  const isEmpty = sample.rows.length === 0 && !header;
  const chosen =
    usecols &&
    chosenColumns(
      header,
      isEmpty
        ? 0
        : guesses && !expectsNames && usecols.some((column) => Number(column) < 0)
          ? filled || widest
          : widest,
      settings,
      escapesFormulas,
      spellingsOf,
    );
  const reached = isEmpty ? 0 : (chosen?.reduce((most, column) => Math.max(most, column + 1), 0) ?? 0);
  // Rows of nothing but `""` still have cells.
  const blankWidth = Math.max(
    0,
    ...sample.lines.map((row) => (row.lineKind === LineKind.Blank && row.line >= dataLine ? row.width : 0)),
  );
  const width = guesses ? Math.max(filled, reached) || sample.width || blankWidth : widest;
  const data = below.filter((row) => row.fits(width) || (padsShortRows && row.width < width));
  const kinds = columnKindsOf(data, width);

  // A table that starts at a sheet's second column has a blank one before it.
  const isUsed = (column: number): boolean =>
    kindIn(kinds, column) !== Cell.Blank || (header?.kind(column) ?? Cell.Blank) !== Cell.Blank;
  const margin =
    usecols || !guesses
      ? 0
      : Math.max(
          0,
          kinds.findIndex((_, column) => isUsed(column)),
        );
  const all = new Int32Array(width - margin).map((_, i) => margin + i);
  const isLeftOut = (column: number): boolean => kindIn(kinds, column) > Cell.Number;
  const [columns, textColumns] = numericOnly
    ? [keep(all, (column) => !isLeftOut(column)), keep(all, isLeftOut)]
    : [chosen ?? all, new Int32Array(0)];

  const slots = new Int32Array(width).fill(-1);
  columns.forEach((column, slot) => (slots[column] = slot));
  const typeAt: TypeAt = (column) =>
    !(slots[column] >= 0) ? null : expectsNames ? settings.specs?.[slots[column]].type : settings.dtype;
  if (header && settings.skipAfterHeader === undefined) checkForUnits(survey, data, header, typeAt);
  const types: ColumnType[] = expectsNames
    ? (settings.specs ?? []).map(({ type }) => type)
    : [settings.dtype];
  const blankRows =
    settings.blankRows ?? blankRowsOf(header ? [header, ...data] : data, width, types, settings);
  const trim = settings.trim ?? (expectsNames ? trimOf(header ? [header, ...data] : data) : 'none');
  const above = sample.lines.filter(({ line }) => line < (header?.line ?? dataLine));
  return {
    ...start,
    dialect: { ...sample.dialect, trimsStart: trim !== 'none', trimsEnd: trim === 'both' },
    shape: {
      ...shapeOf(kinds, data),
      leastWidth:
        guesses || !usecols
          ? width
          : Math.min(width, Math.max(reached, (header ?? sample.rows.at(0))?.filledWidth ?? 0)),
      padsShortRows,
      keepsBlankRows: blankRows !== 'skip',
      mayEndInText: typeAt(width - 1) === 'text' || typeAt(width - 1) === undefined,
    },
    mark: settings.decimal ?? markOf(data, width, typeAt, sample.dialect, settings),
    blankRows,
    escapesFormulas,
    margin,
    blankUntil: sample.width,
    columns,
    wanted: settings,
    textColumns,
    firstRows: data,
    lastTitleLine: above.findLast(({ lineKind }) => lineKind !== LineKind.Comment)?.line ?? 0,
    hasCommentsAbove: above.some(({ lineKind }) => lineKind === LineKind.Comment),
  };
}

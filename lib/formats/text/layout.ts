// Where a table's header and data are, and which columns to read, from its first lines.

import { describe, expected, IndexError, nearest, ValueError } from '#core';
import { bare, isBlank, type CellKind } from './cells.js';
import { hasNumber, type Sample, type SampleRow } from './delimiter.js';
import { findColumn, nameIn } from './names.js';
import { SPACES, type Row } from './rows.js';
import type { TableSettings } from './settings.js';

export interface Layout {
  /** Rows that start before this line are the title and the header. */
  readonly dataLine: number;
  /** Each row has this many cells, and perhaps blank ones after them. */
  readonly width: number;
  /** Columns before the first of these, and from `width` to the second, are blank so far and not read. */
  readonly margin: number;
  readonly blankUntil: number;
  readonly names: readonly string[] | undefined;
  readonly columns: readonly number[];
  /** The columns that hold numbers, whether they are read or not. */
  readonly numeric: readonly number[];
}

export interface Clues {
  /** The cells of the last comment above a line. */
  readonly commentAbove: (line: number) => readonly (readonly string[])[];
  readonly spellingsOf: (name: string) => readonly string[];
}

function filledWidth({ cells }: Row): number {
  return cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}

export function fits(row: Row, width: number): boolean {
  return row.cells.length === width || (row.cells.length > width && filledWidth(row) <= width);
}

function count(rows: readonly SampleRow[], column: number, ...kinds: CellKind[]): number {
  return rows.filter((row) => kinds.includes(row.kinds[column])).length;
}

/** `country,2019,2020` is a header, though it could be a row. */
function looksLikeYears(row: SampleRow | undefined): boolean {
  const years = row?.cells.filter((_, i) => row.kinds[i] === 'number').map(bare) ?? [];
  const step = Number(years[1]) - Number(years[0]);
  return (
    years.length > 1 &&
    step > 0 &&
    step <= 10 &&
    years.every((year, i) => /^(18|19|20)\d\d$/.test(year) && Number(year) === Number(years[0]) + i * step)
  );
}

class Survey {
  readonly rows: readonly SampleRow[];
  /** Rows of the usual width, from the first one with a number. */
  readonly body: readonly SampleRow[];
  /** Without the blank cells that end every one of those. */
  readonly leastWidth: number;
  readonly numeric: readonly number[];

  constructor(readonly sample: Sample) {
    const { rows, width } = sample;
    this.rows = rows;
    const usual = rows.filter((row) => fits(row, width));
    this.body = usual.slice(Math.max(0, usual.findIndex(hasNumber)));
    this.leastWidth = Math.max(0, ...this.body.map(filledWidth));
    this.numeric = Array.from({ length: width }, (_, column) => column).filter((column) => {
      const numbers = count(this.body, column, 'number');
      return (
        !usual.some(hasNumber) || (numbers > 0 && numbers >= count(this.body, column, 'text', 'garbled'))
      );
    });
  }

  has(row: SampleRow, ...kinds: CellKind[]): boolean {
    return this.numeric.some((column) => kinds.includes(row.kinds[column]));
  }

  spansTable(row: Row): boolean {
    return row.cells.length >= this.leastWidth && filledWidth(row) <= this.sample.width;
  }

  /** A spreadsheet pads a title with blank cells. */
  isFull(row: Row): boolean {
    return (
      this.spansTable(row) &&
      (row.cells.filter((cell) => !isBlank(cell)).length > 1 || filledWidth(row) >= this.leastWidth)
    );
  }

  /** The widest row of text above the numbers. Any text between it and them is an error, later. */
  guessHeader(): SampleRow | undefined {
    // A note such as `Year,2024,,` is not data yet, if a header follows it.
    const isNote = (row: SampleRow): boolean =>
      row.kinds[0] === 'text' && filledWidth(row) <= 2 && this.leastWidth > 2;
    const firstData =
      this.rows.find(
        (row) =>
          this.spansTable(row) &&
          this.has(row, 'number') &&
          !this.has(row, 'text', 'garbled') &&
          !isNote(row),
      ) ?? this.rows.find(hasNumber);
    const above = this.rows.filter(({ line }) => line < (firstData?.line ?? Infinity));
    let header: SampleRow | undefined;
    above.forEach((row, i) => {
      if (!this.isFull(row) || !this.has(row, 'text') || this.has(row, 'number')) return;
      const startsBlock =
        i > 0 && row.line > above[i - 1].line + 1 && this.rows.at(i + 1)?.line === row.line + 1;
      if (
        !header ||
        filledWidth(row) > filledWidth(header) ||
        (startsBlock && filledWidth(row) === filledWidth(header))
      )
        header = row;
    });
    return header;
  }

  /** With no header, the first row that is not a title. */
  firstUntitled(): SampleRow | undefined {
    const isTitle = (row: SampleRow): boolean =>
      !hasNumber(row) &&
      row.kinds.includes('text') &&
      (!this.spansTable(row) || (!this.isFull(row) && this.has(row, 'text')));
    const first = this.rows.findIndex((row) => !isTitle(row));
    const [title, row] = [
      this.rows[first - 1] as SampleRow | undefined,
      this.rows[first] as SampleRow | undefined,
    ];
    if (row && title?.line === row.line - 1 && filledWidth(title) > 1 && this.sample.delimiter !== SPACES) {
      throw new ValueError(
        `line ${title.line}: the header has ${title.cells.length} cells, and the rows below it have ${this.sample.width}; give the right delimiter, or drop the line with skiprows`,
      );
    }
    if (row && looksLikeYears(row) && !looksLikeYears(this.rows.at(first + 1))) {
      const column = row.kinds.indexOf('number');
      throw new ValueError(
        `line ${row.line}, column ${column + 1}: ${describe(row.cells[column])} may be a column's name or a value; give header: true or header: false`,
      );
    }
    return row;
  }
}

function findHeader(survey: Survey, { header, usecols }: TableSettings, clues: Clues): SampleRow | undefined {
  if (header === false) return undefined;
  const wanted =
    usecols?.filter((column) => typeof column === 'string').map((name) => clues.spellingsOf(name)) ?? [];
  const named = survey.rows.find(
    (row) =>
      wanted.length > 0 &&
      survey.spansTable(row) &&
      wanted.every((spellings) => findColumn(row.cells, spellings).length > 0),
  );
  if (named) return named;
  return header ? (survey.rows.find((row) => survey.isFull(row)) ?? survey.rows.at(0)) : survey.guessHeader();
}

function resolveColumn(
  column: number | string,
  width: number,
  header: readonly string[] | undefined,
  clues: Clues,
): number {
  if (typeof column === 'number') {
    if (column >= -width && column < width) return column < 0 ? column + width : column;
    throw new IndexError(expected('usecols', `a column from ${-width} to ${width - 1}`, String(column)));
  }
  if (!header)
    throw new ValueError(`usecols: no header names the column ${describe(column)}; choose it by number`);
  const found = findColumn(header, clues.spellingsOf(column));
  if (found.length === 1) return found[0];
  throw new ValueError(
    found.length > 1
      ? `usecols: columns ${found.join(' and ')} are both named ${describe(column)}; choose one by number`
      : `usecols: no column is named ${describe(column)}; did you mean ${describe(nearest(column, header.map(nameIn)))}?`,
  );
}

export function findLayout(sample: Sample, settings: TableSettings, clues: Clues): Layout {
  const survey = new Survey(sample);
  const headerRow = findHeader(survey, settings, clues);
  const first = headerRow ?? (settings.header === false ? sample.rows.at(0) : survey.firstUntitled());
  // Dashes under a header rule it off, or say that its columns have no units.
  const below = headerRow && sample.rows.at(sample.rows.indexOf(headerRow) + 1);
  const isRule =
    below && below.cells.length > 1 && below.cells.every((cell) => /^[-=\u2013\u2014]+$/.test(bare(cell)));
  const dataLine = ((isRule ? below : first)?.line ?? 0) + (headerRow ? 1 : 0);
  const header =
    headerRow?.cells ??
    clues
      .commentAbove(first?.line ?? Infinity)
      .find((cells) => first === undefined || survey.isFull({ cells, line: 0 }));
  const numbered = settings.usecols?.filter((column) => typeof column === 'number') ?? [];
  const wanted = numbered.reduce(
    (most, column) => (column < sample.width ? Math.max(most, column + 1) : most),
    0,
  );
  const width = Math.max(survey.leastWidth, filledWidth({ cells: header ?? [], line: 0 }), wanted);
  const data = sample.rows.filter((row) => row.line >= dataLine && fits(row, width));

  // A table that starts at a sheet's second column has a blank one before it.
  const all = Array.from({ length: width }, (_, column) => column);
  const start = all.findIndex(
    (column) => !isBlank(header?.[column] ?? '') || data.some(({ cells }) => !isBlank(cells[column])),
  );
  const holdsText = (column: number): boolean =>
    count(data, column, 'text', 'garbled') > count(data, column, 'number');
  const columns =
    settings.usecols?.map((column) => (first || header ? resolveColumn(column, width, header, clues) : 0)) ??
    all.slice(Math.max(0, start)).filter((column) => !settings.numericOnly || !holdsText(column));
  return {
    dataLine,
    width,
    margin: settings.usecols ? 0 : Math.max(0, start),
    blankUntil: sample.width,
    names: header?.map(nameIn),
    columns,
    numeric: all.filter((column) => !holdsText(column)),
  };
}

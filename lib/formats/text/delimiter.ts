// Which delimiter a table has, and how many cells its rows have, from its first lines.

import { describe, ValueError } from '#core';
import { bare, kindOf, type CellKind } from './cells.js';
import { findColumn } from './names.js';
import { NO_DELIMITER, SPACES, splitRows, type Row } from './rows.js';
import type { TableSettings } from './settings.js';

export interface SampleRow extends Row {
  readonly kinds: readonly CellKind[];
}

/** The first lines, cut by one delimiter. */
export interface Sample {
  readonly delimiter: string;
  readonly rows: readonly SampleRow[];
  /** The commonest number of cells among the rows that have numbers. */
  readonly width: number;
}

/** The earlier wins a tie: a comma may be a decimal mark, and a space may be padding. */
const DELIMITERS = ['\t', ';', '|', ','];

export function hasNumber(row: SampleRow): boolean {
  return row.kinds.includes('number');
}

export function cutSample(
  text: string,
  firstLine: number,
  delimiter: string,
  settings: TableSettings,
): Sample {
  const rows: SampleRow[] = [];
  let numbered = 0;
  // What follows the rows that are wanted may be another table.
  for (const row of splitRows(text, delimiter, firstLine).rows) {
    if (numbered > settings.maxRows) break;
    const kinds = row.cells.map((cell) => kindOf(cell, settings.missing));
    if (kinds.includes('number')) numbered++;
    rows.push({ ...row, kinds });
  }
  const votes = new Map<number, number>();
  for (const { cells } of numbered > 0 ? rows.filter(hasNumber) : rows)
    votes.set(cells.length, (votes.get(cells.length) ?? 0) + 1);
  // A header settles a tie.
  for (const width of votes.keys())
    if (rows.some((row) => row.cells.length === width && !hasNumber(row)))
      votes.set(width, (votes.get(width) ?? 0) + 0.5);
  const [width = 0] = [...votes].sort((a, b) => b[1] - a[1]).at(0) ?? [];
  return { delimiter, rows, width };
}

/** The right delimiter leaves the most digits in cells that are numbers. */
function digitsRead({ rows }: Sample): number {
  let digits = 0;
  for (const { cells, kinds } of rows) {
    if (cells.length > 1)
      cells.forEach(
        (cell, i) => (digits += kinds[i] === 'number' ? Math.max(1, cell.replace(/\D/g, '').length) : 0),
      );
  }
  return digits;
}

function best(samples: readonly Sample[]): Sample | undefined {
  return samples
    .map((sample) => ({ sample, digits: digitsRead(sample) }))
    .sort((a, b) => b.digits - a.digits)
    .at(0)?.sample;
}

/** Spaces are in text too, so beside another delimiter they must leave nothing but numbers. */
function isAllNumbers({ rows, width }: Sample): boolean {
  const first = rows.findIndex((row) => hasNumber(row) && row.cells.length === width);
  const isFull = ({ kinds }: SampleRow): boolean =>
    kinds.length === width && !kinds.includes('text') && !kinds.includes('garbled');
  return (
    first >= 0 &&
    rows
      .slice(first + 1)
      .filter(hasNumber)
      .every(isFull)
  );
}

/** Lines such as `1,5` or `1 234` are one number each, or two. The line above them tells which. */
function chooseWidth(whole: Sample, split: Sample, settings: TableSettings): Sample {
  const first = whole.rows.findIndex(hasNumber);
  const cut = split.rows.filter(({ line }) => line >= whole.rows[first].line);
  if (cut.every(({ cells }) => cells.length === 1)) return whole;
  if (settings.decimal === ',' && split.delimiter === ',') return whole;
  const above = split.rows.at(-cut.length - 1);
  if (!above || (above.cells.length > 1 && cut.some(({ cells }) => cells.length === above.cells.length)))
    return split;
  const isNamed = settings.usecols?.some(
    (name) => typeof name === 'string' && findColumn(whole.rows[first - 1].cells, [name]).length > 0,
  );
  if (isNamed === true || settings.header === true || cut.some(({ cells }) => cells.length !== split.width))
    return whole;
  const { cells, line } = whole.rows[first];
  const asOne = split.delimiter === ',' ? "decimal: ','" : 'header: true';
  throw new ValueError(
    `line ${line}, column 1: ${describe(bare(cells[0]))} may be one number or ${split.width}; give ${asOne} for one, or delimiter: '${split.delimiter}'`,
  );
}

export function findDelimiter(text: string, firstLine: number, settings: TableSettings): Sample {
  const cut = (delimiter: string): Sample => cutSample(text, firstLine, delimiter, settings);
  const tried = DELIMITERS.filter((delimiter) => text.includes(delimiter)).map(cut);
  const spaced = /[ \t]/.test(text) ? [cut(SPACES)] : [];
  const marked = best(tried.filter(({ width }) => width > 1));
  const rivals = spaced.filter(
    (sample) => sample.width > 1 && (!marked || digitsRead(marked) === 0 || isAllNumbers(sample)),
  );
  const chosen = best([...(marked ? [marked] : []), ...rivals]);

  const whole = cut(NO_DELIMITER);
  const first = whole.rows.findIndex(hasNumber);
  const isColumn =
    first >= 0 &&
    whole.rows.slice(first).every(({ kinds }) => kinds[0] === 'number' || kinds[0] === 'missing');
  const split = chosen ?? tried.find(({ delimiter }) => delimiter === ',');
  if (!split) return whole;
  return isColumn &&
    [',', SPACES].includes(split.delimiter) &&
    split.rows.some(({ line }) => line === whole.rows[first].line)
    ? chooseWidth(whole, split, settings)
    : split;
}

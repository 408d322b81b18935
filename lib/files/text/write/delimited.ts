// A record of columns as delimited text.

import { namedItems, toChoice, toFlag, toText, type Options } from '../../../args/options.js';
import { describe, expected, typeError, ValueError } from '../../../base/errors.js';
import { foldAll } from '../../../compute/numeric/fold-all.js';
import { asDType } from '../../../memory/copying.js';
import { mapped } from '../../../memory/mapping.js';
import { BOOL, FLOAT64, isTime, Kind, OBJECT, type DTypeInfo } from '../../../view/dtypes.js';
import { readElement, toNested } from '../../../view/elements.js';
import { sliceAxis } from '../../../view/reshaping.js';
import type { View } from '../../../view/view.js';
import {
  checkName,
  rowSteps,
  toSavedText,
  wordsOfTimes,
  type SavedColumn,
  type SavedTable,
} from '../../columns/saved.js';
import { escapedFormula } from '../formulas.js';
import { toDelimiter, toMark, type Mark } from '../settings.js';
import { addsUp, isTotalsLabel, LAST_ROWS } from '../totals.js';
import { exactFormat, toFormat, type Format } from './formats.js';
import { namesRow } from './savetxt.js';

/** Whatever could make a reader see another row, cell or comment, or a missing value. */
const NEEDS_QUOTES = /^$|^\s|\s$|^\\N$|["#,;|\t\r\n\x1a\x85\u2028\u2029\ufeff]/; // eslint-disable-line no-control-regex

interface Style {
  readonly delimiter: string;
  readonly decimal: Mark;
  readonly newline: string;
  readonly escapesFormulas: boolean;
}

function textCell(given: unknown, { delimiter, escapesFormulas }: Style): string {
  const text = toSavedText(given, /\p{Cs}|\0/u);
  if (text === null) return '';
  const safe = escapesFormulas ? escapedFormula(text) : text;
  return NEEDS_QUOTES.test(safe) || isTotalsLabel(safe) || safe.includes(delimiter)
    ? `"${safe.replaceAll('"', '""')}"`
    : safe;
}

/** A whole float keeps its mark, so that it reads back as a float. A zero more keeps 1,125 from being a thousand. */
function floatCell(cell: string, { delimiter, decimal }: Style): string {
  if (/^-?\d+$/.test(cell)) return `${cell}${decimal}0`;
  const mayBeGrouped = (decimal === ',' || delimiter === ';') && /^-?[1-9]\d{0,2}\.\d{3}$/.test(cell);
  return cell.replace('.', decimal) + (mayBeGrouped ? '0' : '');
}

function cellsOf(values: View, style: Style, own: Format | undefined): string[] {
  const { dtype } = values;
  if (own) return (toNested(values) as number[]).map((element) => own(element).replace('.', style.decimal));
  if (dtype === OBJECT) return (toNested(values) as unknown[]).map((text) => textCell(text, style));
  if (isTime(dtype)) {
    const words = wordsOfTimes(values).map((word) => word ?? 'NaT');
    // Quotes tell a month from text such as the season 2011-12.
    return dtype.name === 'datetime64[M]' ? words.map((month) => `"${month}"`) : words;
  }
  const format = dtype === BOOL ? String : exactFormat(dtype);
  const cells = (toNested(values) as number[]).map((element) => format(element));
  return dtype.kind === Kind.Float ? cells.map((cell) => floatCell(cell, style)) : cells;
}

interface Column {
  cells(start: number, count: number): string[];
  /** Undefined unless it holds numbers. */
  readonly numbers: View | undefined;
}

function sumOf(numbers: View, rows: number): number {
  const above = asDType(sliceAxis(numbers, 0, 0, rows), FLOAT64);
  const sum = foldAll('sum', above) as number;
  return Number.isNaN(sum) ? (foldAll('sum', mapped('replaceNan', FLOAT64, above, 0)) as number) : sum;
}

/** The rows of earlier parts, and their sum in each column of numbers. */
interface Earlier {
  readonly rows: number;
  readonly sums: readonly number[];
}

/** The last row with a number, if a reader would take it for the totals of those above. Otherwise -1. */
function rowLikeTotals(columns: readonly Column[], rows: number, earlier: Earlier): number {
  const numeric = columns.flatMap(({ numbers }) => numbers ?? []);
  const valueAt = (numbers: View, row: number): number =>
    Number(readElement(numbers, numbers.offset + row * numbers.strides[0]));
  let row = rows - 1;
  while (row > 0 && row > rows - LAST_ROWS && numeric.every((numbers) => Number.isNaN(valueAt(numbers, row))))
    row--;
  if (row < 0 || earlier.rows + row < 1 || numeric.length === columns.length) return -1;
  return addsUp({
    labels: columns.flatMap((column) => (column.numbers ? [] : column.cells(row, 1))),
    numbers: numeric.map((numbers, i) => [
      valueAt(numbers, row),
      (earlier.sums.at(i) ?? 0) + sumOf(numbers, row),
    ]),
    rowsAbove: earlier.rows + row,
  })
    ? row
    : -1;
}

/** A word above texts that look like numbers would be taken for their unit, unless it has quotes. */
function markFirstWord(cells: string[]): void {
  const isNumber = (cell: string): boolean => /^"?[-+]?[\d.,]+(?:e[-+]?\d+)?"?$/i.test(cell);
  if (/^[^"]/.test(cells[0]) && !isNumber(cells[0]) && cells.some(isNumber)) cells[0] = `"${cells[0]}"`;
}

function toFormats(given: unknown, columns: readonly SavedColumn[]): Map<string, Format> {
  const items = given === undefined ? [] : namedItems(given);
  if (!items)
    throw typeError(expected('fmt', "names with their formats, such as { price: '%.2f' }", describe(given)));
  const dtypes = new Map(columns.map(({ name, dtype }) => [name, dtype]));
  return new Map(
    items.map(([key, spec]) => {
      const name = checkName(String(key), 'fmt', dtypes);
      const dtype = dtypes.get(name) as DTypeInfo;
      if (dtype === BOOL || dtype.kind > Kind.Float)
        throw typeError(expected('fmt', 'columns of numbers', `${describe(name)}, which is not`));
      return [name, toFormat(toText(spec, `fmt.${name}`))];
    }),
  );
}

function* rowChunks(
  saved: readonly SavedColumn[],
  columns: readonly Column[],
  earlier: Earlier,
  { delimiter, newline }: Style,
): Generator<Buffer, void> {
  const marked = rowLikeTotals(columns, saved[0].rows, earlier);
  for (const [start, count] of rowSteps(saved)) {
    const cells = columns.map((column) => column.cells(start, count));
    // Quotes that nothing else calls for mark the row as data.
    const numbers =
      marked >= start && marked < start + count
        ? cells[columns.findIndex((column) => column.numbers)]
        : undefined;
    if (numbers) numbers[marked - start] = `"${numbers[marked - start]}"`;
    if (earlier.rows + start === 0) cells.filter((_, i) => !columns[i].numbers).forEach(markFirstWord);
    const lines = cells[0].map((_, row) => cells.map((column) => column[row]).join(delimiter));
    // A row with nothing in it would be taken for a blank line.
    yield Buffer.from(
      lines
        .map((line) => (line.length === delimiter.length * (cells.length - 1) ? `\\N${line}` : line))
        .join(newline) + newline,
    );
  }
}

export function delimitedChunks(
  { first, parts }: SavedTable,
  options: Options,
  path: string | null,
): Iterable<Buffer> {
  const delimiter = toDelimiter(options.delimiter ?? (/\.tsv(\.gz)?$/i.test(path ?? '') ? '\t' : ','));
  const [decimal, newline] = [toMark(options.decimal), toChoice(options.newline, 'newline', ['\n', '\r\n'])];
  if (delimiter.includes(decimal) || /[ :]/.test(delimiter))
    throw new ValueError(expected('delimiter', 'one that is no part of a value', describe(delimiter)));
  const style = {
    delimiter,
    decimal,
    newline,
    escapesFormulas: toFlag(options.escapeFormulas, 'escapeFormulas', true),
  };
  const formats = toFormats(options.fmt, first);

  function* chunks(): Generator<Buffer, void> {
    yield Buffer.from(
      namesRow(
        first.map(({ name }) => name),
        delimiter,
        style.escapesFormulas,
      ) + newline,
    );
    let earlier: Earlier = { rows: 0, sums: [] };
    for (const saved of parts) {
      const columns = saved.map((column) => ({
        cells: column.converted((values) => cellsOf(values, style, formats.get(column.name))),
        numbers: column.dtype.kind <= Kind.Float && column.dtype !== BOOL ? column.whole() : undefined,
      }));
      yield* rowChunks(saved, columns, earlier, style);
      const [{ rows }, { sums }] = [saved[0], earlier];
      earlier = {
        rows: earlier.rows + rows,
        sums: columns
          .flatMap(({ numbers }) => numbers ?? [])
          .map((numbers, i) => (sums.at(i) ?? 0) + sumOf(numbers, rows)),
      };
    }
  }
  return chunks();
}

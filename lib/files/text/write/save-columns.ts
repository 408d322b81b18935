import type { TimeUnit } from '../../../../types/dtypes.js';
import { toView } from '../../../args/operands.js';
import { namedItems, toChoice, toFlag, toText, type Options } from '../../../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../../base/errors.js';
import { progression } from '../../../compute/indexing/indices.js';
import { takeAlong } from '../../../compute/indexing/take.js';
import { ownKey } from '../../../compute/keys/key.js';
import { toKey } from '../../../compute/keys/to-key.js';
import { foldAll } from '../../../compute/numeric/fold-all.js';
import { asHeld, textsOf } from '../../../memory/coded.js';
import { asDType, flatRun } from '../../../memory/copying.js';
import { mapped, ticksOf } from '../../../memory/mapping.js';
import { BOOL, FLOAT64, INT64, isTime, Kind, OBJECT, timeDType } from '../../../view/dtypes.js';
import { readElement, toNested } from '../../../view/elements.js';
import { sliceAxis } from '../../../view/reshaping.js';
import { formatIso, NAT } from '../../../view/times.js';
import { View } from '../../../view/view.js';
import { toDestination, writeTo } from '../../io/writing.js';
import { zlib } from '../../libraries.js';
import { escapedFormula } from '../formulas.js';
import { exactFormat } from './formats.js';
import { namesRow } from './savetxt.js';
import { toDelimiter, toMark, type Mark } from '../settings.js';
import { addsUp, isTotalsLabel, LAST_ROWS } from '../totals.js';

const ROWS_AT_ONCE = 4096;

/** Whatever could make a reader see another row, cell or comment, or a missing value. */
const NEEDS_QUOTES = /^$|^\s|\s$|^\\N$|["#,;|\t\r\n\x1a\x85\u2028\u2029\ufeff]/; // eslint-disable-line no-control-regex

interface Style {
  readonly delimiter: string;
  readonly decimal: Mark;
  readonly escapesFormulas: boolean;
}

function textCell(text: unknown, { delimiter, escapesFormulas }: Style): string {
  if (text === null) return '';
  if (typeof text !== 'string')
    throw typeError(expected('columns', 'text, numbers or times', describe(text)));
  if (/\p{Cs}|\0/u.test(text))
    throw new ValueError(expected('columns', 'text that a file can hold', describe(text)));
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

function cellsOf(values: View, style: Style): string[] {
  const { dtype } = values;
  if (dtype === OBJECT) return (toNested(values) as unknown[]).map((text) => textCell(text, style));
  if (isTime(dtype)) {
    // An hour alone would not read as a time of day.
    const shown =
      dtype.kind === Kind.Datetime && dtype.unit === 'h'
        ? asDType(values, timeDType(dtype.kind, 'm'))
        : values;
    const word = (ticks: bigint): string =>
      dtype.kind === Kind.Datetime || ticks === NAT
        ? formatIso(ticks, shown.dtype.unit as TimeUnit)
        : String(ticks);
    const words = (toNested(ticksOf(shown)) as bigint[]).map(word);
    // Quotes tell a month from text such as the season 2011-12.
    return dtype.name === 'datetime64[M]' ? words.map((month) => `"${month}"`) : words;
  }
  const format = dtype === BOOL ? String : exactFormat(dtype);
  const cells = (toNested(values) as number[]).map((element) => format(element));
  return dtype.kind === Kind.Float ? cells.map((cell) => floatCell(cell, style)) : cells;
}

interface Column {
  readonly rows: number;
  cells(start: number, count: number): string[];
  /** Undefined unless it holds numbers. */
  readonly numbers?: View | undefined;
}

function toColumn(value: unknown, name: string, style: Style): Column {
  const isTextList = Array.isArray(value) && value.some((item) => typeof item === 'string' || item === null);
  const key = isTextList ? toKey(value, name) : ownKey(value);
  if (key) {
    if (!(key.categories instanceof View))
      throw typeError(expected(name, 'one column', 'a key of several parts'));
    const { codes, categories } = key;
    const codesFrom = (start: number, count: number): View => sliceAxis(asHeld(codes), 0, start, count);
    const numbers = isNumeric(categories) ? takeAlong(categories, flatRun(codes, INT64)) : undefined;
    // Texts that are still bytes become strings a few at a time.
    if (textsOf(categories))
      return {
        rows: codes.size,
        cells: (start, count) =>
          cellsOf(takeAlong(categories, flatRun(codesFrom(start, count), INT64)), style),
      };
    const words = cellsOf(categories, style);
    return {
      rows: codes.size,
      numbers,
      cells: (start, count) => (toNested(codesFrom(start, count)) as number[]).map((code) => words[code]),
    };
  }
  const column = toView(value, name);
  if (column.shape.length !== 1)
    throw new ValueError(expected(name, 'one axis', `shape ${formatShape(column.shape)}`));
  // Reading a slice of a column that is held as codes would expand all of it.
  const rowsFrom = (start: number, count: number): View =>
    column.memory.coding ? takeAlong(column, progression(start, count)) : sliceAxis(column, 0, start, count);
  return {
    rows: column.size,
    numbers: isNumeric(column) ? column : undefined,
    cells: (start, count) => cellsOf(rowsFrom(start, count), style),
  };
}

function isNumeric({ dtype }: View): boolean {
  return dtype.kind <= Kind.Float && dtype !== BOOL;
}

/** The last row with a number, if a reader would take it for the totals of those above. Otherwise -1. */
function rowLikeTotals(columns: readonly Column[], rows: number): number {
  const numeric = columns.flatMap(({ numbers }) => numbers ?? []);
  const valueAt = (numbers: View, row: number): number =>
    Number(readElement(numbers, numbers.offset + row * numbers.strides[0]));
  let row = rows - 1;
  while (row > 0 && row > rows - LAST_ROWS && numeric.every((numbers) => Number.isNaN(valueAt(numbers, row))))
    row--;
  if (row < 1 || numeric.length === columns.length) return -1;
  const labels = columns.flatMap((column) => (column.numbers ? [] : column.cells(row, 1)));
  const sumAbove = (numbers: View): number => {
    const above = asDType(sliceAxis(numbers, 0, 0, row), FLOAT64);
    const sum = foldAll('sum', above) as number;
    return Number.isNaN(sum) ? (foldAll('sum', mapped('replaceNan', FLOAT64, above, 0)) as number) : sum;
  };
  return addsUp({
    labels,
    numbers: numeric.map((numbers) => [valueAt(numbers, row), sumAbove(numbers)]),
    rowsAbove: row,
  })
    ? row
    : -1;
}

/** A word above texts that look like numbers would be taken for their unit, unless it has quotes. */
function markFirstWord(cells: string[]): void {
  const isNumber = (cell: string): boolean => /^"?[-+]?[\d.,]+(?:e[-+]?\d+)?"?$/i.test(cell);
  if (/^[^"]/.test(cells[0]) && !isNumber(cells[0]) && cells.some(isNumber)) cells[0] = `"${cells[0]}"`;
}

export function saveColumns(file: unknown, given: unknown, options: Options): Buffer | undefined {
  const path = toDestination(file);
  const named = namedItems(given);
  if (!named?.length)
    throw typeError(expected('columns', 'a record or a Map with at least one column', describe(given)));
  if (/\.(parquet|np[yz])$/i.test(path ?? ''))
    throw new ValueError(
      expected('file', 'a name for delimited text, which is what this writes', describe(path)),
    );
  const delimiter = toDelimiter(options.delimiter ?? (/\.tsv(\.gz)?$/i.test(path ?? '') ? '\t' : ','));
  const [decimal, newline] = [toMark(options.decimal), toChoice(options.newline, 'newline', ['\n', '\r\n'])];
  if (delimiter.includes(decimal) || /[ :]/.test(delimiter))
    throw new ValueError(expected('delimiter', 'one that is no part of a value', describe(delimiter)));
  const names = named.map(([name]) => toText(name, 'a name'));
  const style = {
    delimiter,
    decimal,
    escapesFormulas: toFlag(options.escapeFormulas, 'escapeFormulas', true),
  };
  const columns = named.map(([, value], i) => toColumn(value, `column ${describe(names[i])}`, style));
  const [{ rows }] = columns;
  const odd = columns.findIndex((column) => column.rows !== rows);
  if (odd >= 0)
    throw new ValueError(
      expected(`column ${describe(names[odd])}`, `${rows} rows, like the first`, String(columns[odd].rows)),
    );
  const marked = rowLikeTotals(columns, rows);

  function* chunks(): Generator<Buffer, void> {
    yield Buffer.from(namesRow(names, delimiter, style.escapesFormulas) + newline);
    const step = Math.ceil((16 * ROWS_AT_ONCE) / Math.max(16, columns.length));
    for (let start = 0; start < rows; start += step) {
      const cells = columns.map((column) => column.cells(start, Math.min(step, rows - start)));
      // Quotes that nothing else calls for mark the row as data.
      const numbers =
        marked >= start && marked < start + step
          ? cells[columns.findIndex((column) => column.numbers)]
          : undefined;
      if (numbers) numbers[marked - start] = `"${numbers[marked - start]}"`;
      if (start === 0) cells.filter((_, i) => !columns[i].numbers).forEach(markFirstWord);
      const lines = cells[0].map((_, row) => cells.map((column) => column[row]).join(delimiter));
      // A row with nothing in it would be taken for a blank line.
      yield Buffer.from(
        lines
          .map((line) => (line.length === delimiter.length * (cells.length - 1) ? `\\N${line}` : line))
          .join(newline) + newline,
      );
    }
  }
  // Each chunk is a member of its own, which every reader of gzip joins.
  function* compressed(): Generator<Buffer, void> {
    for (const chunk of chunks()) yield zlib().gzipSync(chunk);
  }
  return writeTo(path, /\.gz$/i.test(path ?? '') ? compressed() : chunks());
}

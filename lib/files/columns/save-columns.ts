import type { TimeUnit } from '../../../types/dtypes.js';
import { toView } from '../../args/operands.js';
import { namedItems, toChoice, toText, type Options } from '../../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../../base/errors.js';
import { progression } from '../../compute/indexing/indices.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { ownKey } from '../../compute/keys/key.js';
import { toKey } from '../../compute/keys/to-key.js';
import { asDType } from '../../memory/copying.js';
import { ticksOf } from '../../memory/mapping.js';
import { BOOL, isTime, Kind, OBJECT, timeDType } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { sliceAxis } from '../../view/reshaping.js';
import { formatIso, NAT } from '../../view/times.js';
import { View } from '../../view/view.js';
import { toDestination, writeTo } from '../io/writing.js';
import { zlib } from '../libraries.js';
import type { Mark } from '../text/cells.js';
import { exactFormat } from '../text/formats.js';
import { namesRow } from '../text/savetxt.js';
import { toDelimiter, toMark } from '../text/settings.js';
import { isTotalsLabel } from '../text/totals.js';
import { undefused } from './column-sink.js';

const ROWS_AT_ONCE = 4096;

/** Whatever could make a reader see another row, cell or comment, or a missing value. */
const NEEDS_QUOTES = /^$|^\s|\s$|^\\N$|["#,;|\t\r\n\x1a\x85\u2028\u2029\ufeff]/; // eslint-disable-line no-control-regex

function textCell(text: unknown, delimiter: string): string {
  if (text === null) return '';
  if (typeof text !== 'string')
    throw typeError(expected('columns', 'text, numbers or times', describe(text)));
  if (/\p{Cs}|\0/u.test(text))
    throw new ValueError(expected('columns', 'text that a file can hold', describe(text)));
  // An apostrophe keeps a spreadsheet from running it. loadColumns takes that off again.
  const safe = undefused(`'${text}`) === text ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) || isTotalsLabel(safe) || safe.includes(delimiter)
    ? `"${safe.replaceAll('"', '""')}"`
    : safe;
}

function cellsOf(values: View, delimiter: string, decimal: Mark): string[] {
  const { dtype } = values;
  if (dtype === OBJECT) return (toNested(values) as unknown[]).map((text) => textCell(text, delimiter));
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
    return (toNested(ticksOf(shown)) as bigint[]).map(word);
  }
  const format = dtype === BOOL ? String : exactFormat(dtype);
  const cells = (toNested(values) as number[]).map((element) => format(element));
  // A whole float keeps its mark, so that the column reads back as floats.
  return dtype.kind === Kind.Float
    ? cells.map((cell) => (/^-?\d+$/.test(cell) ? `${cell}${decimal}0` : cell.replace('.', decimal)))
    : cells;
}

type Cells = (start: number, count: number) => string[];

function toCells(
  value: unknown,
  name: string,
  delimiter: string,
  decimal: Mark,
): [rows: number, cells: Cells] {
  const isTextList = Array.isArray(value) && value.some((item) => typeof item === 'string' || item === null);
  const key = isTextList ? toKey(value, name) : ownKey(value);
  if (key) {
    if (!(key.categories instanceof View))
      throw typeError(expected(name, 'one column', 'a key of several parts'));
    const words = cellsOf(key.categories, delimiter, decimal);
    return [
      key.codes.size,
      (start, count) =>
        (toNested(sliceAxis(key.codes, 0, start, count)) as number[]).map((code) => words[code]),
    ];
  }
  const column = toView(value, name);
  if (column.shape.length !== 1)
    throw new ValueError(expected(name, 'one axis', `shape ${formatShape(column.shape)}`));
  // Reading a slice of a column that is held as codes would expand all of it.
  const rowsFrom = (start: number, count: number): View =>
    column.memory.coding ? takeAlong(column, progression(start, count)) : sliceAxis(column, 0, start, count);
  return [column.size, (start, count) => cellsOf(rowsFrom(start, count), delimiter, decimal)];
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
  const columns = named.map(([, value], i) =>
    toCells(value, `column ${describe(names[i])}`, delimiter, decimal),
  );
  const [[rows]] = columns;
  const odd = columns.findIndex(([length]) => length !== rows);
  if (odd >= 0)
    throw new ValueError(
      expected(`column ${describe(names[odd])}`, `${rows} rows, like the first`, String(columns[odd][0])),
    );

  function* chunks(): Generator<Buffer, void> {
    yield Buffer.from(namesRow(names, delimiter) + newline);
    const step = Math.ceil((16 * ROWS_AT_ONCE) / Math.max(16, columns.length));
    for (let start = 0; start < rows; start += step) {
      const cells = columns.map(([, read]) => read(start, Math.min(step, rows - start)));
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

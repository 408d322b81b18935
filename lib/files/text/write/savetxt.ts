import { toNumericView } from '../../../args/operands.js';
import { toChoice, toStrings, toText, type Options } from '../../../args/options.js';
import { expected, formatShape, ValueError } from '../../../base/errors.js';
import { copyOf } from '../../../memory/copying.js';
import { BOOL, FLOAT16, FLOAT32 } from '../../../view/dtypes.js';
import type { View } from '../../../view/view.js';
import { toDestination, writeTo } from '../../io/writing.js';
import { isFormula } from '../formulas.js';
import { exactFormat, toFormat, type Format } from './formats.js';
import { toDelimiter, toMark } from '../settings.js';

const PIECE_CHARACTERS = 64 * 1024;
/** What a spreadsheet or a reader would take for a number, a date or a missing value. */
const LIKE_A_VALUE = /^\.?\d|^(?:na|nan|nat|null|none|nil|missing|inf|infinity|true|false)$/i;

function toTable(value: unknown): View {
  const x = toNumericView(value, 'x');
  if (x.shape.length === 2) return x;
  if (x.shape.length === 1) return x.with([x.size, 1], [x.strides[0], 0]);
  throw new ValueError(expected('x', 'one or two axes', `shape ${formatShape(x.shape)}`));
}

function oneForEachColumn(items: string[], width: number, argument: string): string[] {
  if (items.length === width) return items;
  throw new ValueError(expected(argument, `one for each of the ${width} columns`, String(items.length)));
}

function toFormats(
  { dtype, shape: [, width] }: View,
  { fmt, decimal }: Options,
  delimiter: string,
): (column: number) => Format {
  let formats = [exactFormat(dtype)];
  if (Array.isArray(fmt)) formats = oneForEachColumn(toStrings(fmt, 'fmt'), width, 'fmt').map(toFormat);
  else if (fmt !== undefined) formats = [toFormat(toText(fmt, 'fmt'))];
  if (toMark(decimal) === ',') {
    if (delimiter.includes(',')) throw new ValueError("decimal: ',' needs another delimiter, such as ';'");
    formats = formats.map((format) => (element) => format(element).replace('.', ','));
  }
  return (column) => formats[formats.length === 1 ? 0 : column];
}

/** An apostrophe keeps a name as text, where a spreadsheet would run it or read a number or a date. */
export function namesRow(names: readonly string[], delimiter: string, escapes = true): string {
  const asText = (name: string): string =>
    escapes && (isFormula(name) || LIKE_A_VALUE.test(name)) ? `'${name}` : name;
  const needsQuotes = (name: string): boolean =>
    /^[#' ]| $| #|[,;|\t"\r\n\ufeff]/.test(name) || name.includes(delimiter);
  const row = names
    .map((name) => (needsQuotes(name) ? `"${asText(name).replaceAll('"', '""')}"` : asText(name)))
    .join(delimiter);
  // Without a byte-order mark, Excel reads the file in the system's code page.
  return /\P{ASCII}/u.test(row) ? `\ufeff${row}` : row;
}

/** A spreadsheet knows no comments, and may cut a line into cells at any of its usual delimiters. */
function commentLines(text: string, marker: string): string[] {
  const defuse = (line: string): string => line.replace(/(^|[,;\t])([ "]*)(?=[=+\-@])/g, "$1$2'");
  return text === ''
    ? []
    : text
        .split(/\r\n?|\n/)
        .map((line) => (marker === '' ? defuse(line) : marker + defuse(`.${line}`).slice(1)));
}

function* textChunks(
  table: View,
  formatOf: (column: number) => Format,
  delimiter: string,
  newline: string,
): Generator<Buffer, void> {
  const { data, shape, strides, offset } = table.dtype === FLOAT16 ? copyOf(table, FLOAT32) : table;
  const isBool = table.dtype === BOOL;
  let text = '';
  for (let row = 0; row < shape[0]; row++) {
    for (let column = 0; column < shape[1]; column++) {
      const element = data[offset + row * strides[0] + column * strides[1]] as number | bigint;
      text += (column > 0 ? delimiter : '') + formatOf(column)(isBool && element !== 0 ? 1 : element);
      if (text.length < PIECE_CHARACTERS) continue;
      yield Buffer.from(text);
      text = '';
    }
    text += newline;
  }
  yield Buffer.from(text);
}

export function saveText(file: unknown, value: unknown, options: Options): Buffer | undefined {
  const path = toDestination(file);
  const table = toTable(value);
  const extension = /\.[ct]sv$/i.exec(path ?? '')?.[0].toLowerCase();
  const { header = '', footer = '', comments = '# ' } = options;
  const delimiter = toDelimiter(options.delimiter ?? (extension === '.csv' ? ',' : extension ? '\t' : ' '));
  const newline = toChoice(options.newline, 'newline', ['\n', '\r\n', '\r']);
  const marker = toText(comments, 'comments');
  const formatOf = toFormats(table, options, delimiter);
  const above = Array.isArray(header)
    ? [namesRow(oneForEachColumn(toStrings(header, 'header'), table.shape[1], 'header'), delimiter)]
    : commentLines(toText(header, 'header'), marker);
  const below = commentLines(toText(footer, 'footer'), marker);
  const bytesOf = (lines: string[]): Buffer => Buffer.from(lines.map((line) => line + newline).join(''));
  return writeTo(
    path,
    (function* () {
      yield bytesOf(above);
      yield* textChunks(table, formatOf, delimiter, newline);
      yield bytesOf(below);
    })(),
  );
}

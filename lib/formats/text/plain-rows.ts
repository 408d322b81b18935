// A short cut for lines with no quote, which are most: their numbers are read where they lie, with no
// string made for each cell. It gives up at anything odd, and the parser's route then says what.

import { allocate, sliceAxis } from '#core';
import type { DTypeInfo, Storage } from '../../array/dtypes.js';
import type { View } from '../../array/view.js';
import { LINE_END, readShortLine, type ShortLine } from './decimals.js';
import { CellError, type NumberReader } from './numbers.js';
import type { Plan } from './plan.js';

const KEPT_BYTES = 1024 * 1024;
const SPACE = ' '.charCodeAt(0);

let codeMemory = Buffer.alloc(0);

/** V8 reads a typed array several times as fast as a slice of a string. The next call overwrites it. */
function codesOfText(text: string): Uint16Array {
  const bytes = 2 * text.length;
  const memory = bytes <= codeMemory.length ? codeMemory : Buffer.allocUnsafeSlow(bytes + (bytes >> 3));
  if (memory.length <= KEPT_BYTES) codeMemory = memory;
  memory.write(text, 'utf16le');
  return new Uint16Array(memory.buffer, 0, text.length);
}

// A line is a call of its own. V8 would compile one long loop while it ran, and again for each piece.

/**
 * Notes where each of the line's cells starts, and where one more would. Returns where the line ends, or
 * -1 if it is odd: blank but not empty, short, or with more than delimiters outside the table.
 */
function findCells(
  codes: Uint16Array,
  start: number,
  cellEnd: number,
  margin: number,
  starts: Int32Array,
): number {
  const width = starts.length - 1;
  let at = start;
  let cells = 1;
  let isBlank = true;
  starts[0] = start;
  for (let code = codes[at]; code !== LINE_END; code = codes[++at]) {
    if (code === cellEnd) starts[cells++] = at + 1;
    else if (code > SPACE && code < 0x7f) isBlank = false;
  }
  if (at === start) return at;
  if (isBlank || cells < width || starts[margin] - start > margin) return -1;
  if (cells === width) starts[width] = at + 1;
  else if (at - starts[width] >= cells - width) return -1;
  return at;
}

function readCells(
  text: string,
  codes: Uint16Array,
  starts: Int32Array,
  columns: readonly number[],
  numbers: NumberReader,
  data: Storage,
  first: number,
): void {
  for (let i = 0; i < columns.length; i++)
    data[first + i] = numbers.readPart(text, codes, starts[columns[i]], starts[columns[i] + 1] - 1);
}

/** Undefined unless every column is read, in order, as floats. */
function shortLineOf({ columns, width, delimiter, numbers }: Plan): ShortLine | undefined {
  const [markCode, delimiterCode] = [numbers.plainMarkCode, delimiter.charCodeAt(0)];
  const readsAll = width > 0 && columns.length === width && columns.every((column, i) => column === i);
  // A delimiter that could be part of a number must be found first.
  if (!readsAll || markCode === undefined || markCode === delimiterCode || /[-\d]/.test(delimiter))
    return undefined;
  return { width, delimiterCode, markCode };
}

/** `text` is `lines` whole lines. */
export function readPlainRows(text: string, lines: number, plan: Plan, dtype: DTypeInfo): View | undefined {
  const { columns, width, margin, delimiter, numbers } = plan;
  if (delimiter.length > 1 || lines * width > text.length) return undefined;
  const cellEnd = delimiter.charCodeAt(0);
  const block = allocate([lines, columns.length], dtype);
  const { data } = block;
  const starts = new Int32Array(width + 1);
  const codes = codesOfText(text);
  let shortLine = margin === 0 ? shortLineOf(plan) : undefined;
  let rows = 0;
  try {
    for (let start = 0; start < text.length;) {
      const first = rows * columns.length;
      let end = shortLine ? readShortLine(codes, start, shortLine, data as Float64Array, first) : -1;
      if (end < 0) {
        // The first line speaks for the rest.
        if (start === 0) shortLine = undefined;
        end = findCells(codes, start, cellEnd, margin, starts);
        if (end < 0) return undefined;
        if (end > start) readCells(text, codes, starts, columns, numbers, data, first);
      }
      if (end > start) rows++;
      start = end + 1;
    }
  } catch (error) {
    if (error instanceof CellError) return undefined;
    throw error;
  }
  return sliceAxis(block, 0, 0, rows);
}

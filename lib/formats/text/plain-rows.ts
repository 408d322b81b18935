// A short cut for lines with no quote, which are most: their numbers are read where they lie, with no
// string made for each cell. It gives up at anything odd, and the parser's route then says what.

import { allocate, sliceAxis } from '#core';
import type { DTypeInfo } from '../../array/dtypes.js';
import type { View } from '../../array/view.js';
import { CellError } from './numbers.js';
import type { Plan } from './plan.js';

/** `text` is `lines` whole lines. */
export function readPlainRows(text: string, lines: number, plan: Plan, dtype: DTypeInfo): View | undefined {
  const { columns, width, margin, delimiter, numbers } = plan;
  if (delimiter.length > 1 || lines * width > text.length) return undefined;
  const [cellEnd, lineEnd, space] = [delimiter, '\n', ' '].map((character) => character.charCodeAt(0));
  const block = allocate([lines, columns.length], dtype);
  const { data } = block;
  // Where each cell starts, and where one more would.
  const starts = new Int32Array(width + 1);
  let rows = 0;
  try {
    for (let at = 0; at < text.length; at++) {
      let cells = 1;
      let isBlank = true;
      starts[0] = at;
      for (let code = text.charCodeAt(at); code !== lineEnd; code = text.charCodeAt(++at)) {
        if (code === cellEnd) starts[cells++] = at + 1;
        else if (code > space && code < 0x7f) isBlank = false;
      }
      if (at === starts[0]) continue;
      if (
        isBlank ||
        cells < width ||
        starts[margin] - starts[0] > margin ||
        (cells > width && at - starts[width] >= cells - width)
      )
        return undefined;
      if (cells === width) starts[width] = at + 1;
      for (let i = 0, next = rows++ * columns.length; i < columns.length; i++)
        data[next++] = numbers.read(text, starts[columns[i]], starts[columns[i] + 1] - 1);
    }
  } catch (error) {
    if (error instanceof CellError) return undefined;
    throw error;
  }
  return sliceAxis(block, 0, 0, rows);
}

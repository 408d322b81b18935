// Rows that come in pieces of any length, as batches of one length.

import type { Scalar } from '../../types/dtypes.js';
import { numberedTextsOf, sliceTexts } from '../compute/keys/numbered-texts.js';
import type { NumberedTexts } from '../compute/keys/text-keys.js';
import type { ColumnValues } from '../files/columns/casting.js';
import { joinParts, type Joint, type Part } from '../files/many/joining.js';
import { dispose } from '../memory/disposal.js';
import { sliceAxis } from '../view/reshaping.js';
import { View } from '../view/view.js';

type Held = Omit<Part, 'values'> & { readonly values: View | NumberedTexts | undefined };

function sliceOf(part: Held, start: number, rows: number): Part {
  const { values, file } = part;
  const isRepeated = values && (values instanceof View ? values : values.codes).size < part.rows;
  if (!values || isRepeated || rows === part.rows) return { values, file, rows };
  return {
    values: values instanceof View ? sliceAxis(values, 0, start, rows) : sliceTexts(values, start, rows),
    file,
    rows,
  };
}

function free({ values, isSpent }: Held): void {
  if (isSpent && values)
    (values instanceof View ? [values] : [values.codes, values.texts.bytes, values.texts.bounds]).forEach(
      dispose,
    );
}

export class Recutter {
  rows = 0;
  /** Each has a part for each column. The first has given `taken` of its rows. */
  private readonly pieces: Held[][] = [];
  private taken = 0;

  constructor(
    private readonly columns: readonly Joint[],
    private readonly fillValue: Scalar | undefined,
  ) {}

  add(parts: readonly Part[], rows: number): void {
    if (rows === 0) return;
    this.rows += rows;
    this.pieces.push(
      parts.map(({ values, ...part }) => ({
        ...part,
        values: !values || values instanceof View || 'texts' in values ? values : numberedTextsOf(values),
      })),
    );
  }

  /** The next rows, in memory of their own. */
  take(count: number): [string, ColumnValues][] {
    const batch = this.cut(count);
    // A few rows that are left would keep a whole row group in memory while the next one is read.
    if (this.taken > 0 && this.rows < count) {
      const [{ rows }, [parts]] = [this, this.pieces];
      const rest = this.cut(rows).map(([, values], i) => ({
        rows,
        values,
        file: parts[i].file,
        isSpent: true,
      }));
      this.add(rest, rows);
    }
    return batch;
  }

  private cut(count: number): [string, ColumnValues][] {
    const slices: Part[][] = [];
    const spent: Held[][] = [];
    this.rows -= count;
    for (let left = count; left > 0 && this.columns.length > 0;) {
      const [piece] = this.pieces;
      const rows = Math.min(left, piece[0].rows - this.taken);
      slices.push(piece.map((part) => sliceOf(part, this.taken, rows)));
      [left, this.taken] = [left - rows, (this.taken + rows) % piece[0].rows];
      if (this.taken === 0) spent.push(...this.pieces.splice(0, 1));
    }
    const batch = this.columns.map((column, i): [string, ColumnValues] => [
      column.name,
      joinParts(
        slices.map((parts) => parts[i]),
        column,
        this.fillValue,
      ),
    ]);
    spent.flat().forEach(free);
    return batch;
  }
}

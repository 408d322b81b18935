// A table whose columns all have one dtype, as a 2-D array.

import { checkHeapRoom } from '../../../base/heap.js';
import { packedStrides, type View } from '../../../view/view.js';
import type { Layout } from '../sniff/layout.js';
import { nameAt } from '../sniff/names.js';
import { Column } from './column.js';
import { Output } from './output.js';
import type { ReaderOptions } from './pieces.js';
import { TextReader } from './reader.js';
import { Table, type Pass } from './table.js';

export class Matrix extends Table<Layout> {
  override isFixed = true;
  private layout: Layout | undefined;
  private output = new Output(this.settings.dtype, 0);

  /** Those of the columns that are read, once a header has been seen. */
  get names(): string[] | undefined {
    const { header, columns = [], escapesFormulas } = this.layout ?? {};
    if (header) checkHeapRoom(columns.length);
    return header && Array.from(columns, (column) => nameAt(header, column, escapesFormulas));
  }

  open(options: ReaderOptions): TextReader {
    return new TextReader(this, options);
  }

  /** The rows since the last call. */
  take(pass: Pass<unknown>): View {
    const shape = [pass.rowsHeld, this.output.width];
    pass.rowsHeld = 0;
    return this.output.take(shape[0]).with(shape, packedStrides(shape));
  }

  protected makeColumns(layout: Layout): Column[] {
    const { columns: places, shape } = layout;
    const { dtype } = this.settings;
    [this.layout, this.output] = [layout, new Output(dtype, places.length)];
    const columns: Column[] = [];
    for (let [first, end] = [0, 1]; first < places.length && shape.width > 0; first = end++) {
      while (places[end] === places[end - 1] + 1) end++;
      if (columns.length % 2 ** 16 === 0) checkHeapRoom(0, 1000 * columns.length);
      const column = new Column(places[first], end - first, { type: dtype }, this.settings);
      [column.output, column.offset] = [this.output, first];
      columns.push(column);
    }
    return columns;
  }
}

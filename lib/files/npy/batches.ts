// A .npy file, a few rows at a time.

import type { Progress } from '../../../types/files.js';
import { wrap } from '../../args/brand.js';
import { ValueError } from '../../base/errors.js';
import { allocate } from '../../memory/allocate.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { checkedSize, type View } from '../../view/view.js';
import type { Input } from '../io/async-input.js';
import { runReadingLater } from '../io/reading.js';
import { truncated } from './header.js';
import { readElements, readHeader } from './read.js';

export async function* readBatches(
  input: Input,
  batchRows: (rowBytes: number) => number,
  onProgress: ((progress: Progress) => void) | undefined,
): AsyncGenerator<NDArray, void> {
  const size = await input.size();
  const {
    header,
    dataOffset,
    dataBytes: needed,
  } = await runReadingLater(readHeader(size ?? Infinity), input);
  const fill = (target: View, position?: number): Promise<number> =>
    runReadingLater(readElements(header, target, position), input);
  const { dtype, shape } = header;
  const [totalRows = 1, ...row] = shape;
  const columns = checkedSize(row);
  const fortran = header.fortran && needed > 0 && shape.filter((length) => length > 1).length > 1;
  if (fortran && size === undefined)
    throw new ValueError(
      'the array is in Fortran order, whose rows can be read from a file or a Buffer but not from a stream',
    );

  // In Fortran order each column is a read of its own, so batches are larger to keep those from being tiny.
  const most = batchRows(dtype.bytes * (fortran ? Math.min(columns, Math.max(32, columns / 32)) : columns));
  let [rows, found] = [0, 0];
  do {
    const count = Math.min(most, totalRows - rows);
    const batch = allocate([count, ...row], dtype, fortran);
    if (!fortran) found += await fill(batch);
    for (let column = 0; fortran && column < columns; column++) {
      const position = dataOffset + (column * totalRows + rows) * dtype.bytes;
      found += await fill(batch.with([count], [1], column * count), position);
    }
    rows += count;
    if (found < rows * columns * dtype.bytes) throw truncated('data', needed, found);
    onProgress?.({ rows, bytes: dataOffset + found, totalRows, totalBytes: dataOffset + needed });
    yield wrap(batch);
  } while (rows < totalRows);
  input.complete?.();
}

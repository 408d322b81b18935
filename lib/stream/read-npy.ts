import * as np from 'ndfold';

import {
  allocate,
  bytesOf,
  checkedSize,
  fixByteOrder,
  optionalDType,
  parseFileStart,
  parsePreamble,
  PREAMBLE_BYTES,
  truncated,
  wrap,
} from '#core';
import type { Optional } from '../../types/options.js';
import type { View } from '../array/view.js';
import type { Header } from '../io/npy-header.js';
import { attributed, toBatchRows, toReadable, toStreamOptions } from './batches.js';
import { toInput, type Input } from './input.js';
import type { BatchStream, ReadOptions, StreamOptions, StreamSource } from './options.js';

export type ReadNpyOptions<D extends np.NumericDType = np.NumericDType> = ReadOptions &
  Optional<{ dtype: D }>;

async function readHeader(input: Input): Promise<[header: Header, dataOffset: number]> {
  const preamble = Buffer.alloc(PREAMBLE_BYTES);
  const seen = preamble.subarray(0, await input.read(preamble));
  const { start, length } = parsePreamble(seen);
  const rest = Buffer.alloc(Math.max(0, start + length - seen.length));
  return parseFileStart(Buffer.concat([seen, rest.subarray(0, await input.read(rest))]));
}

/** Fills a packed array, and returns how many bytes there were for it. */
async function fill(input: Input, header: Header, target: View, position?: number): Promise<number> {
  let found = 0;
  for (const chunk of bytesOf(target)) {
    found += await input.read(chunk, position === undefined ? undefined : position + found);
    fixByteOrder(chunk, header);
  }
  return found;
}

async function* readBatches(
  input: Input,
  batchRows: (rowBytes: number) => number,
  onProgress: StreamOptions['onProgress'],
): AsyncGenerator<np.NDArray, void> {
  const [header, dataOffset] = await readHeader(input);
  const { dtype, shape } = header;
  const [totalRows = 1, ...row] = shape;
  const columns = checkedSize(row);
  const needed = totalRows * columns * dtype.bytes;
  const size = await input.size();
  if (size !== undefined && size - dataOffset < needed) throw truncated('data', needed, size - dataOffset);
  const fortran = header.fortran && needed > 0 && shape.filter((length) => length > 1).length > 1;
  if (fortran && size === undefined)
    throw new np.ValueError(
      'the array is in Fortran order, whose rows can be read from a file or a Buffer but not from a stream',
    );

  // In Fortran order each column is a read of its own, so batches are larger to keep those from being tiny.
  const most = batchRows(dtype.bytes * (fortran ? Math.min(columns, Math.max(32, columns / 32)) : columns));
  let [rows, found] = [0, 0];
  do {
    const count = Math.min(most, totalRows - rows);
    const batch = allocate([count, ...row], dtype, fortran);
    if (!fortran) found += await fill(input, header, batch);
    for (let column = 0; fortran && column < columns; column++) {
      const position = dataOffset + (column * totalRows + rows) * dtype.bytes;
      found += await fill(input, header, batch.with([count], [1], column * count), position);
    }
    rows += count;
    if (found < rows * columns * dtype.bytes) throw truncated('data', needed, found);
    onProgress?.({ rows, bytes: dataOffset + found, totalRows, totalBytes: dataOffset + needed });
    yield wrap(batch);
  } while (rows < totalRows);
  input.complete?.();
}

/** A .npy file as batches of rows. One with no rows gives one empty batch, which has its shape and dtype. */
export function readNpy<D extends np.NumericDType = np.NumericDType>(
  source: StreamSource,
  options?: ReadNpyOptions<D>,
): BatchStream<D> {
  return attributed('readNpy', () => {
    const { rows, dtype, signal, onProgress } = toStreamOptions(options, ['rows', 'dtype']);
    const [batchRows, cast] = [toBatchRows(rows), optionalDType(dtype)?.name];
    const input = toInput(source);
    async function* batches(): AsyncGenerator<np.NDArray, void> {
      for await (const batch of readBatches(input, batchRows, onProgress))
        yield np.asarray(batch, { dtype: cast });
    }
    return toReadable('readNpy', input, batches(), signal);
  });
}

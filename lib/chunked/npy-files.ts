// Whole .npy files. The header's code is shared with `load` and `save`, which export none of it.

import type { Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';

import * as np from 'ndfold';

import { DTYPE_BY_NAME, OBJECT } from '../array/dtypes.js';
import { attribute } from '../errors.js';
import { formatHeader, MOST_HEADER_BYTES, parseFileStart, truncated } from '../io/npy-header.js';
import { sizeOf } from './boxes.js';
import type { Node } from './graph.js';

function stampOf({ size, mtimeMs, ino }: Stats): string {
  return `${ino} ${size} ${mtimeMs}`;
}

export async function checkUnchanged(path: string, stamp: string): Promise<void> {
  if (stampOf(await stat(path)) !== stamp)
    throw new np.ValueError(`${path}: the file has changed since it was opened`);
}

export async function openFile(path: string): Promise<Node> {
  const handle = await open(path);
  try {
    const [stats, { buffer, bytesRead }] = await Promise.all([
      handle.stat(),
      handle.read(Buffer.alloc(MOST_HEADER_BYTES), 0, MOST_HEADER_BYTES, 0),
    ]);
    const [{ dtype, shape, fortran, bigEndian }, offset] = parseFileStart(buffer.subarray(0, bytesRead));
    const needed = sizeOf(shape) * dtype.bytes;
    if (stats.size - offset < needed) throw truncated('data', needed, stats.size - offset);
    const file = { path, offset, dtype: dtype.name as np.NumericDType, shape, fortran, bigEndian };
    return { op: 'file', file, stamp: stampOf(stats), shape, dtype: file.dtype };
  } catch (error) {
    throw attribute(error, `open: ${path}`);
  } finally {
    await handle.close();
  }
}

export function headerOf({ dtype, shape }: Node): Buffer {
  return formatHeader(DTYPE_BY_NAME.get(dtype) ?? OBJECT, shape, false);
}

// Whole .npy files, as nodes of the graph.

import type { Stats } from 'node:fs';
import { open, stat } from 'node:fs/promises';

import * as np from '../index.js';

import { attribute } from '../base/errors.js';
import { runReadingLater } from '../files/io/reading.js';
import { formatHeader } from '../files/npy/header.js';
import { readHeader } from '../files/npy/read.js';
import { DTYPE_BY_NAME, OBJECT } from '../view/dtypes.js';
import type { Node } from './graph.js';
import type { StoredDType } from './task.js';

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
    const stats = await handle.stat();
    const read = async (into: Uint8Array): Promise<number> =>
      (await handle.read(into, 0, into.length, null)).bytesRead;
    const { header, dataOffset: offset } = await runReadingLater(readHeader(stats.size), { read });
    const { dtype, shape, fortran, bigEndian } = header;
    const file = { path, offset, dtype: dtype.name as StoredDType, shape, fortran, bigEndian };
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

// Arrow keeps booleans and validity as bits, the first in the lowest place of its byte.

import * as np from '../index.js';

const BITS_OF_BYTE = np.array(
  Array.from({ length: 256 }, (_, byte) => Array.from({ length: 8 }, (_, bit) => ((byte >> bit) & 1) === 1)),
);
const PLACES = Uint8Array.from({ length: 8 }, (_, bit) => 1 << bit);

export function unpackBits(bitmap: Uint8Array, offset: number, count: number): np.NDArray<'bool'> {
  const bytes = bitmap.subarray(Math.floor(offset / 8), Math.ceil((offset + count) / 8));
  const bits = np
    .take(BITS_OF_BYTE, bytes, 0)
    .ravel()
    .slice(`${offset % 8}:${(offset % 8) + count}`);
  if (bits.size < count)
    throw new np.ValueError(`a bitmap of ${bitmap.length} bytes is too short for its Vector`);
  return bits;
}

export function packBits(flags: np.NDArray): Uint8Array {
  const padded = np.zeros([Math.ceil(flags.size / 8), 8], { dtype: 'bool' });
  padded.ravel().slice(`:${flags.size}`).assign(flags);
  return np.sum(np.where(padded, PLACES, 0), { axis: 1, dtype: 'uint8' }).data;
}

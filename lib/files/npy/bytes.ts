import type { TypedArray } from '../../../types/dtypes.js';
import type { View } from '../../view/view.js';

/** Node reads and writes under 2 GiB at a time, and a strided array is packed this much at a time. */
export const CHUNK_BYTES = 16 * 1024 * 1024;

/** The bytes of a packed array, in pieces. */
export function* bytesOf(view: View): Generator<Buffer, void> {
  const { buffer, byteOffset } = view.data as TypedArray;
  const total = view.size * view.dtype.bytes;
  for (let done = 0; done < total; done += CHUNK_BYTES) {
    yield Buffer.from(
      buffer,
      byteOffset + view.offset * view.dtype.bytes + done,
      Math.min(CHUNK_BYTES, total - done),
    );
  }
}

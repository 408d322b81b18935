// One array as the bytes of a .npy file.

import { flatRun } from '../../memory/copying.js';
import { reverseAxes, sliceAxis } from '../../view/reshaping.js';
import { sliceView } from '../../view/slicing.js';
import { isFortran, type View } from '../../view/view.js';
import { bytesOf, CHUNK_BYTES } from './bytes.js';
import { formatHeader } from './header.js';

/** The bytes of any array in C order, without a full copy of it. */
export function* bytesInOrder(view: View): Generator<Buffer, void> {
  const total = view.size * view.dtype.bytes;
  if (view.packed || total <= CHUNK_BYTES) {
    yield* bytesOf(flatRun(view));
    return;
  }
  const length = view.shape[0];
  const rows = Math.floor((CHUNK_BYTES * length) / total);
  for (let row = 0; row < length; row += Math.max(rows, 1)) {
    yield* bytesInOrder(
      rows === 0 ? sliceView(view, [row]) : sliceAxis(view, 0, row, Math.min(rows, length - row)),
    );
  }
}

/** The header is made at once, so that an array that cannot be saved is refused before any write. */
export function npyChunks(view: View): Iterable<Buffer> {
  const fortran = isFortran(view);
  const header = formatHeader(view.dtype, view.shape, fortran);
  return (function* () {
    yield header;
    yield* bytesInOrder(fortran ? reverseAxes(view) : view);
  })();
}

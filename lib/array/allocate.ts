import { formatShape, memoryError } from '../errors.js';
import { prepareMemory } from '../native/engine.js';
import { takeSpareBuffer } from './disposal.js';
import { OBJECT, type DTypeInfo, type Storage } from './dtypes.js';
import { checkHeapRoom } from './heap.js';
import { checkedSize, packedStrides, View } from './view.js';

/** Below this, clearing memory costs less than the detour that avoids it. */
const UNCLEARED_FROM = 8 * 1024;
/** From here on malloc takes new pages from the system, and those come cleared for free. */
const ALWAYS_NEW_PAGES = 32 * 1024 * 1024;
const PREPARED_FROM = 128 * 1024;

/** The first result of some size tunes malloc, which pays for the smaller ones too. */
let preparedFrom = 1024;

function newStorage(dtype: DTypeInfo, size: number, zeroed: boolean): Storage {
  if (dtype === OBJECT) {
    checkHeapRoom(size);
    return new Array<unknown>(size).fill(0);
  }
  const bytes = size * dtype.bytes;
  if (zeroed || bytes < UNCLEARED_FROM) return new dtype.storage(size);
  const spare = takeSpareBuffer(bytes);
  if (spare) return new dtype.storage(spare);
  return bytes < ALWAYS_NEW_PAGES
    ? new dtype.storage(Buffer.allocUnsafeSlow(bytes).buffer)
    : new dtype.storage(size);
}

function create(shape: readonly number[], dtype: DTypeInfo, fortran: boolean, zeroed: boolean): View {
  const size = checkedSize(shape);
  let data;
  try {
    data = newStorage(dtype, size, zeroed);
  } catch (error) {
    const array = `shape ${formatShape(shape)} of ${dtype.name}`;
    throw memoryError(
      `could not allocate ${size * dtype.bytes} bytes for ${array}: ${(error as Error).message}`,
      error,
    );
  }
  const view = new View(data, dtype, shape, packedStrides(shape, fortran), 0, true, true);
  if (size * dtype.bytes >= preparedFrom && dtype !== OBJECT) {
    preparedFrom = PREPARED_FROM;
    prepareMemory(zeroed ? 0 : 1, view);
  }
  return view;
}

/** Memory that may hold old data. Every element must be written before a user can see it. */
export function allocate(shape: readonly number[], dtype: DTypeInfo, fortran = false): View {
  return create(shape, dtype, fortran, false);
}

export function allocateZeros(shape: readonly number[], dtype: DTypeInfo, fortran = false): View {
  return create(shape, dtype, fortran, true);
}

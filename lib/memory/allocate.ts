import { addon } from '../addon/binary.js';
import { prepareMemory } from '../addon/engine.js';
import { formatShape, memoryError } from '../base/errors.js';
import { checkHeapRoom } from '../base/heap.js';
import { OBJECT, type DTypeInfo, type Storage } from '../view/dtypes.js';
import { checkedSize, packedStrides, View, viewOfStorage } from '../view/view.js';
import { countTaken, makeRoom } from './collecting.js';

/** Below this, V8's own allocation is the quicker one, though it clears the memory. */
const POOLED_FROM = 1024;
/** Larger zeros come from the system, whose pages cost nothing unless they are used. */
const CLEARED_UP_TO = 32 * 2 ** 20;
const PREPARED_FROM = 128 * 1024;

/** Undefined where the pool has nothing to give. */
function pooledStorage(dtype: DTypeInfo, bytes: number, zeroed: boolean): Storage | undefined {
  const counted = makeRoom(bytes);
  const buffer = addon.pooledBuffer(bytes, zeroed ? 1 : 0, counted ? 1 : 0);
  if (buffer === undefined) return undefined;
  countTaken(bytes, counted);
  return new dtype.storage(buffer);
}

function newStorage(dtype: DTypeInfo, size: number, zeroed: boolean): Storage {
  if (dtype === OBJECT) {
    checkHeapRoom(size);
    return new Array<unknown>(size).fill(0);
  }
  const bytes = size * dtype.bytes;
  const pooled =
    bytes < POOLED_FROM || (zeroed && bytes > CLEARED_UP_TO)
      ? undefined
      : pooledStorage(dtype, bytes, zeroed);
  if (pooled) return pooled;
  const data = new dtype.storage(size);
  if (bytes >= PREPARED_FROM) prepareMemory(zeroed ? 0 : 1, viewOfStorage(data, dtype));
  return data;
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
  return new View(data, dtype, shape, packedStrides(shape, fortran), 0, true, true);
}

/** Memory that may hold old data. Every element must be written before a user can see it. */
export function allocate(shape: readonly number[], dtype: DTypeInfo, fortran = false): View {
  return create(shape, dtype, fortran, false);
}

export function allocateZeros(shape: readonly number[], dtype: DTypeInfo, fortran = false): View {
  return create(shape, dtype, fortran, true);
}

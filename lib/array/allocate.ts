import { formatShape, memoryError } from '../errors.js';
import { addon } from '../native/addon.js';
import { prepareMemory } from '../native/engine.js';
import { OBJECT, type DTypeInfo, type Storage } from './dtypes.js';
import { checkHeapRoom } from './heap.js';
import { checkedSize, packedStrides, View, viewOfStorage } from './view.js';

/** Below this, V8's own allocation is the quicker one, though it clears the memory. */
const POOLED_FROM = 1024;
const PREPARED_FROM = 128 * 1024;
const NUDGE_BYTES = 256 * 1024;
/**
 * The dead still count until another thread has swept them, and at 64 MiB V8 collects the whole heap. Two
 * results of these sizes stay below that, and three do not, so here a short wait spares a long one.
 */
const AWAITS_SWEEP = { from: 2 ** 26 / 3, to: 2 ** 26 / 2 };
const QUICKEST_COLLECTION_MS = 0.05;

let bytesSinceNudge = 0;

/**
 * V8 asks whether dead young buffers are worth a quick collection only when it allocates one itself.
 * Without this, Node 20 and 22 would wait for twice as many, and then collect the whole heap.
 */
function nudgeCollector(bytes: number): void {
  const start = bytes >= AWAITS_SWEEP.from && bytes <= AWAITS_SWEEP.to ? performance.now() : Infinity;
  bytesSinceNudge = new ArrayBuffer(1).byteLength;
  if (start !== Infinity && performance.now() - start > QUICKEST_COLLECTION_MS) addon.awaitRelease();
}

/** Undefined where the pool has nothing to give. */
function pooledStorage(dtype: DTypeInfo, bytes: number): Storage | undefined {
  if ((bytesSinceNudge += bytes) >= NUDGE_BYTES) nudgeCollector(bytes);
  const buffer = addon.pooledBuffer(bytes);
  return buffer && new dtype.storage(buffer);
}

function newStorage(dtype: DTypeInfo, size: number, zeroed: boolean): Storage {
  if (dtype === OBJECT) {
    checkHeapRoom(size);
    return new Array<unknown>(size).fill(0);
  }
  const bytes = size * dtype.bytes;
  const pooled = zeroed || bytes < POOLED_FROM ? undefined : pooledStorage(dtype, bytes);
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

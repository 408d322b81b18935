import type { TypedArray } from '../../types/dtypes.js';
import { addon } from '../addon/binary.js';
import { prepareMemory } from '../addon/engine.js';
import { formatShape, memoryError } from '../base/errors.js';
import { checkHeapRoom } from '../base/heap.js';
import { OBJECT, type DTypeInfo, type Storage } from '../view/dtypes.js';
import { toElement } from '../view/elements.js';
import { memoryOf, type Memory } from '../view/memory.js';
import { checkedSize, NO_AXES, packedStrides, UNIT_STRIDE, View, viewOfStorage } from '../view/view.js';
import { takeBuffer } from './collecting.js';
import { slabs } from './slabs.js';

/** Larger zeros come from the system, whose pages cost nothing unless they are used. */
const CLEARED_UP_TO = 32 * 2 ** 20;
/** Below this, V8's own allocation is the quicker one, though it clears the memory. */
const POOLED_FROM = 1024;
const PREPARED_FROM = 128 * 1024;

function newStorage(dtype: DTypeInfo, size: number, zeroed: boolean): Storage {
  if (dtype === OBJECT) {
    checkHeapRoom(size);
    return new Array<unknown>(size).fill(0);
  }
  const bytes = size * dtype.bytes;
  const pooled =
    bytes < POOLED_FROM || (zeroed && bytes > CLEARED_UP_TO) ? undefined : takeBuffer(bytes, zeroed);
  if (pooled) return new dtype.storage(pooled);
  const data = new dtype.storage(size);
  if (bytes >= PREPARED_FROM) prepareMemory(zeroed ? 0 : 1, viewOfStorage(data, dtype));
  return data;
}

function newMemory(shape: readonly number[], size: number, dtype: DTypeInfo, zeroed: boolean): Memory {
  try {
    return memoryOf(newStorage(dtype, size, zeroed), true);
  } catch (error) {
    const array = `shape ${formatShape(shape)} of ${dtype.name}`;
    throw memoryError(
      `could not allocate ${size * dtype.bytes} bytes for ${array}: ${(error as Error).message}`,
      error,
    );
  }
}

function create(shape: readonly number[], dtype: DTypeInfo, fortran: boolean, zeroed: boolean): View {
  const size = checkedSize(shape);
  let memory = slabs.cut(dtype, size);
  if (memory === undefined) memory = newMemory(shape, size, dtype, zeroed);
  else if (zeroed) slabs.clear(memory, dtype);
  return new View(memory, dtype, shape, packedStrides(shape, fortran), 0, true);
}

/** Memory that may hold old data. Every element must be written before a user can see it. */
export function allocate(shape: readonly number[], dtype: DTypeInfo, fortran = false): View {
  return create(shape, dtype, fortran, false);
}

export function allocateZeros(shape: readonly number[], dtype: DTypeInfo, fortran = false): View {
  return create(shape, dtype, fortran, true);
}

/** One axis, for `shortened`. Undefined if no slab can give it. */
export function cutFromSlab(size: number, dtype: DTypeInfo): View | undefined {
  const memory = slabs.cut(dtype, size);
  return memory && new View(memory, dtype, [size], UNIT_STRIDE, 0, true);
}

/** The start of a new 1-D array in a slab. The rest of it is given back. */
export function shortened({ memory, dtype }: View, size: number): View {
  slabs.shorten(memory, dtype, size);
  return new View(memory, dtype, [size], UNIT_STRIDE, 0, true);
}

/** The start of a new 1-D array, which is lost. Where that is nearly all of it, nothing is copied. */
export function withoutTail(view: View, size: number): View | undefined {
  if (size === view.size) return view;
  const { dtype } = view;
  if (size < 0.9 * view.size || size * dtype.bytes < PREPARED_FROM) return undefined;
  const buffer = addon.shortenBuffer((view.data as TypedArray).buffer as ArrayBuffer, size * dtype.bytes);
  return buffer && new View(memoryOf(new dtype.storage(buffer), true), dtype, [size], UNIT_STRIDE, 0, true);
}

/** A 0-d array. */
export function scalarView(value: unknown, dtype: DTypeInfo, argument: string): View {
  const element = toElement(value, dtype, argument);
  const view = allocate(NO_AXES, dtype);
  view.put(0, element);
  return view;
}

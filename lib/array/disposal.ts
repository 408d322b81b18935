// `dispose()`: giving a result's memory back at once, for the next result of the same size.

import type { TypedArray } from '../../types/dtypes.js';
import { expected, typeError } from '../errors.js';
import { addon } from '../native/addon.js';
import { OBJECT } from './dtypes.js';
import type { View } from './view.js';

const MAX_SPARE_BYTES = 128 * 1024 * 1024;
const MAX_SPARE_BUFFERS = 16;

/** Oldest first. */
const spares: ArrayBuffer[] = [];
let spareBytes = 0;

/** Marks the storage of a disposed array, to tell it from one whose buffer was transferred. */
const DISPOSED = Symbol('disposed');

/** How many calls on other threads are using each buffer. */
const loans = new WeakMap<object, number>();

/** Keeps a buffer's memory from being reused, even once disposed of, until the result is called. */
export function holdBack(buffer: object): () => void {
  loans.set(buffer, (loans.get(buffer) ?? 0) + 1);
  return () => loans.set(buffer, (loans.get(buffer) ?? 0) - 1);
}

function takeSpare(index: number): ArrayBuffer {
  const [buffer] = spares.splice(index, 1);
  spareBytes -= buffer.byteLength;
  return buffer;
}

export function takeSpareBuffer(bytes: number): ArrayBuffer | undefined {
  const index = spares.findLastIndex((buffer) => buffer.byteLength === bytes);
  return index < 0 ? undefined : takeSpare(index);
}

/** Moves the memory to a new buffer. The old one is detached, so no view can reach it again. */
function transfer(buffer: ArrayBuffer & { transfer?: () => ArrayBuffer }): ArrayBuffer {
  return buffer.transfer ? buffer.transfer() : structuredClone(buffer, { transfer: [buffer] });
}

/** Does nothing to memory that the user supplied, or that is already gone. */
export function dispose(view: View): void {
  if (!view.ours || view.dtype === OBJECT || view.data.length === 0) return;
  const old = (view.data as TypedArray).buffer as ArrayBuffer;
  const buffer = transfer(old);
  (view.data as unknown as Record<symbol, boolean>)[DISPOSED] = true;
  if (buffer.byteLength > MAX_SPARE_BYTES || loans.get(old)) {
    addon.detach(buffer);
    return;
  }
  spares.push(buffer);
  spareBytes += buffer.byteLength;
  while (spareBytes > MAX_SPARE_BYTES || spares.length > MAX_SPARE_BUFFERS) addon.detach(takeSpare(0));
}

export function goneError(data: object, argument: string): TypeError {
  const cause =
    DISPOSED in data ? 'one that has been disposed of' : 'one whose buffer was detached or shrunk';
  return typeError(expected(argument, 'an array that still has its memory', cause));
}

export function checkAttached(view: View, argument: string): View {
  if (view.data.length < view.end) throw goneError(view.data, argument);
  return view;
}

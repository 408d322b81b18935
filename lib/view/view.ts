import { expected, formatShape, ValueError } from '../base/errors.js';
import { FLOAT64, OBJECT, type DTypeInfo, type Storage } from './dtypes.js';
import { memoryOf, OWN_STORAGE, type Coding, type Memory } from './memory.js';

export const MAX_DIMS = 64;
export const NO_AXES: readonly number[] = [];

/**
 * An array as the layer handles it; NDArray is its public face. Nothing in it ever changes, and
 * users never see its `shape` and `strides`, so views share them freely.
 */
export class View {
  readonly size: number;
  /** The storage needs this many elements. Buffers can shrink, so that is checked at each use. */
  readonly end: number;
  /** Whether the elements are adjacent and in C order. */
  readonly packed: boolean;

  constructor(
    /** It changes only when a result that was put off is worked out. */
    public memory: Memory,
    readonly dtype: DTypeInfo,
    readonly shape: readonly number[],
    readonly strides: readonly number[],
    readonly offset: number,
    readonly writable: boolean,
  ) {
    let size = 1;
    let end = offset + 1;
    let packed = true;
    for (let axis = shape.length - 1; axis >= 0; axis--) {
      const length = shape[axis];
      if (length !== 1 && strides[axis] !== size) packed = false;
      if (strides[axis] > 0) end += strides[axis] * (length - 1);
      size *= length;
    }
    this.size = size;
    this.end = size === 0 ? 0 : end;
    this.packed = packed || size === 0;
  }

  /** The storage that `offset` and `strides` count in. Asking for it takes a small result out of its slab. */
  get data(): Storage {
    return this.memory.own();
  }

  hasMemory(): boolean {
    const { memory } = this;
    if (memory.pending !== undefined || memory.slab !== OWN_STORAGE) return true;
    return memory.coding !== undefined || memory.storage.length >= this.end;
  }

  /** The stored element at an offset. */
  at(offset: number): unknown {
    if (this.dtype === OBJECT && this.memory.coding) return codedElement(this.memory.coding, offset);
    const { storage, base } = this.memory;
    // Float64 has a place of its own in the code, where V8 meets no other kind of array.
    if (this.dtype === FLOAT64) return (storage as Float64Array)[base + offset];
    return storage[base + offset];
  }

  put(offset: number, element: unknown): void {
    const { storage, base } = this.memory;
    if (this.dtype === FLOAT64) (storage as Float64Array)[base + offset] = element as number;
    else storage[base + offset] = element;
  }

  /** Another view of the same storage. */
  with(shape: readonly number[], strides: readonly number[], offset = this.offset): View {
    return new View(this.memory, this.dtype, shape, strides, offset, this.writable);
  }
}

function codedElement(coding: Coding, offset: number): unknown {
  return coding.values?.at(coding.isInOrder ? offset : (coding.codes.own()[offset] as number));
}

export const UNIT_STRIDE: readonly number[] = [1];

/** The whole of `data`, as one axis. */
export function viewOfStorage(data: Storage, dtype: DTypeInfo): View {
  return new View(memoryOf(data), dtype, [data.length], UNIT_STRIDE, 0, true);
}

export function packedStrides(shape: readonly number[], fortran = false): readonly number[] {
  const ndim = shape.length;
  if (ndim <= 1) return ndim === 1 ? UNIT_STRIDE : NO_AXES;
  if (ndim === 2) return fortran ? [1, shape[0] || 1] : [shape[1] || 1, 1];
  const strides = shape.slice();
  for (let i = 0, stride = 1; i < ndim; i++) {
    const axis = fortran ? i : ndim - 1 - i;
    strides[axis] = stride;
    stride *= shape[axis] || 1;
  }
  return strides;
}

/** Whether the elements are adjacent in Fortran order, and not in C order too. */
export function isFortran(view: View): boolean {
  if (view.packed) return false;
  let size = 1;
  for (let axis = 0; axis < view.shape.length; axis++) {
    if (view.shape[axis] !== 1 && view.strides[axis] !== size) return false;
    size *= view.shape[axis];
  }
  return true;
}

export function sameShape(a: readonly number[], b: readonly number[]): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) return false;
  return true;
}

/** The number of elements. Refuses a shape that no array can have, even an empty one. */
export function checkedSize(shape: readonly number[], argument = 'shape'): number {
  if (shape.length > MAX_DIMS) {
    throw new ValueError(expected(argument, `at most ${MAX_DIMS} dimensions`, String(shape.length)));
  }
  let size = 1;
  let empty = false;
  for (let axis = 0; axis < shape.length; axis++) {
    const length = shape[axis];
    if (length === 0) empty = true;
    else size *= length;
  }
  if (size > Number.MAX_SAFE_INTEGER) {
    throw new ValueError(
      expected(argument, 'fewer than 2^53 elements', `${formatShape(shape)}, whose size overflows`),
    );
  }
  return empty ? 0 : size;
}

/** Calls `visit` with the storage index of each element, in C order. For the `object` dtype. */
export function forEachOffset(view: View, visit: (offset: number) => void): void {
  const { shape, strides } = view;
  const walk = (axis: number, offset: number): void => {
    if (axis === shape.length) visit(offset);
    else for (let i = 0; i < shape[axis]; i++) walk(axis + 1, offset + i * strides[axis]);
  };
  if (view.size > 0) walk(0, view.offset);
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

import { expected, formatShape, ValueError } from '../base/errors.js';
import type { DTypeInfo, Storage } from './dtypes.js';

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
    readonly data: Storage,
    readonly dtype: DTypeInfo,
    readonly shape: readonly number[],
    readonly strides: readonly number[],
    readonly offset: number,
    readonly writable: boolean,
    /** Whether ndfold allocated the storage, and so may dispose of it. */
    readonly ours = false,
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

  /** Another view of the same storage. */
  with(shape: readonly number[], strides: readonly number[], offset = this.offset): View {
    return new View(this.data, this.dtype, shape, strides, offset, this.writable, this.ours);
  }
}

const UNIT_STRIDE: readonly number[] = [1];

/** The whole of `data`, as one axis. */
export function viewOfStorage(data: Storage, dtype: DTypeInfo): View {
  return new View(data, dtype, [data.length], UNIT_STRIDE, 0, true);
}

export function packedStrides(shape: readonly number[], fortran = false): readonly number[] {
  const ndim = shape.length;
  if (ndim === 1) return UNIT_STRIDE;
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
  for (const length of shape) {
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

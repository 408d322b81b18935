import { describe, expected, IndexError, typeError, ValueError } from '../base/errors.js';
import { checkedSize, type View } from './view.js';

export interface Slice {
  readonly start: number;
  readonly count: number;
  readonly step: number;
}

const BOUND = /^[+-]?\d+$/;

/** Applies Python's `start:stop:step` to an axis of `length`. Bounds clamp. */
export function parseSlice(text: string, length: number, argument: string): Slice {
  const parts = text.split(':', 4).map((part) => part.trim());
  if (parts.length < 2 || parts.length > 3 || !parts.every((part) => part === '' || BOUND.test(part))) {
    throw new ValueError(expected(argument, "a slice such as '1:', ':-1' or '::2'", describe(text)));
  }
  const step = parts[2] ? Math.max(-length - 1, Math.min(Number(parts[2]), length + 1)) : 1;
  if (step === 0) throw new ValueError(expected(argument, 'a step other than 0', describe(text)));
  const [lowest, highest] = step > 0 ? [0, length] : [-1, length - 1];
  const bound = (part: string, absent: number): number => {
    if (part === '') return absent;
    const value = Number(part);
    return Math.max(lowest, Math.min(value < 0 ? value + length : value, highest));
  };
  const start = bound(parts[0], step > 0 ? lowest : highest);
  const stop = bound(parts[1], step > 0 ? highest : lowest);
  return { start, count: Math.max(0, Math.ceil((stop - start) / step)), step };
}

export function outOfBounds(
  argument: string,
  index: unknown,
  lowest: number,
  highest: number,
  axis: number,
): IndexError {
  const range =
    highest < lowest ? 'no index, as there is no element' : `an index from ${lowest} to ${highest}`;
  return new IndexError(expected(argument, `${range} along axis ${axis}`, String(index)));
}

/** A position along `axis`, counted from the end if negative. */
export function resolveIndex(index: unknown, length: number, axis: number, argument: string): number {
  const position = typeof index === 'bigint' ? Number(index) : index;
  if (typeof position !== 'number' || !Number.isInteger(position)) {
    throw typeError(expected(argument, 'a whole number', describe(index)));
  }
  if (position < -length || position >= length) throw outOfBounds(argument, index, -length, length - 1, axis);
  return position < 0 ? position + length : position;
}

/** NumPy's basic indexing. */
export function sliceView(view: View, items: readonly unknown[]): View {
  const ndim = view.shape.length;
  const ellipses = items.filter((item) => item === '...').length;
  const used = items.filter((item) => item !== null).length - ellipses;
  if (ellipses > 1) throw new IndexError(expected('items', "at most one '...'", String(ellipses)));
  if (used > ndim)
    throw new IndexError(expected('items', `at most ${ndim}, one for each axis`, String(used)));

  const shape: number[] = [];
  const strides: number[] = [];
  let offset = view.offset;
  let axis = 0;
  for (const item of ellipses === 0 ? [...items, '...'] : items) {
    if (item === null) {
      shape.push(1);
      strides.push(0);
    } else if (item === '...') {
      shape.push(...view.shape.slice(axis, axis + ndim - used));
      strides.push(...view.strides.slice(axis, axis + ndim - used));
      axis += ndim - used;
    } else if (typeof item === 'string') {
      const { start, count, step } = parseSlice(item, view.shape[axis], 'items');
      const stride = view.strides[axis++];
      if (count > 0) offset += start * stride;
      shape.push(count);
      strides.push(count > 1 ? stride * step + 0 : stride);
    } else {
      offset += resolveIndex(item, view.shape[axis], axis, 'items') * view.strides[axis++];
    }
  }
  return view.with(shape, strides, checkedSize(shape, 'items') === 0 ? view.offset : offset);
}

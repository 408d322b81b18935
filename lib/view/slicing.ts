import { describe, expected, IndexError, typeError, ValueError } from '../base/errors.js';
import { checkedSize, type View } from './view.js';

export interface Slice {
  readonly start: number;
  readonly count: number;
  readonly step: number;
}

const BOUND = /^[+-]?\d+$/;

interface Bounds {
  readonly start: number | undefined;
  readonly stop: number | undefined;
  readonly step: number;
}

/** Programs use a few slices again and again. */
const parsed = new Map<string, Bounds>();
const MOST_REMEMBERED = 256;

function parseBounds(text: string, argument: string): Bounds {
  const parts = text.split(':', 4).map((part) => part.trim());
  if (parts.length < 2 || parts.length > 3 || !parts.every((part) => part === '' || BOUND.test(part))) {
    throw new ValueError(expected(argument, "a slice such as '1:', ':-1' or '::2'", describe(text)));
  }
  const [start, stop, step = 1] = parts.map((part) => (part === '' ? undefined : Number(part)));
  if (step === 0) throw new ValueError(expected(argument, 'a step other than 0', describe(text)));
  const bounds = { start, stop, step };
  if (parsed.size === MOST_REMEMBERED) parsed.clear();
  if (text.length <= 64) parsed.set(text, bounds);
  return bounds;
}

function clampBound(value: number, length: number, lowest: number): number {
  return Math.max(lowest, Math.min(value < 0 ? value + length : value, lowest + length));
}

/** Applies Python's `start:stop:step` to an axis of `length`. Bounds clamp. */
export function parseSlice(text: string, length: number, argument: string): Slice {
  const bounds = parsed.get(text) ?? parseBounds(text, argument);
  const step = Math.max(-length - 1, Math.min(bounds.step, length + 1));
  const lowest = step > 0 ? 0 : -1;
  const start =
    bounds.start === undefined ? (step > 0 ? 0 : length - 1) : clampBound(bounds.start, length, lowest);
  const stop = bounds.stop === undefined ? (step > 0 ? length : -1) : clampBound(bounds.stop, length, lowest);
  return { start, count: Math.max(0, step === 1 ? stop - start : Math.ceil((stop - start) / step)), step };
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
  let ellipses = 0;
  let used = 0;
  let dropped = 0;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (item === '...') ellipses++;
    else if (item !== null) used++;
    if (item !== null && typeof item !== 'string') dropped++;
  }
  if (ellipses > 1) throw new IndexError(expected('items', "at most one '...'", String(ellipses)));
  if (used > ndim)
    throw new IndexError(expected('items', `at most ${ndim}, one for each axis`, String(used)));

  // Lists that grow take room for many more items.
  const kept = ndim - dropped + items.length - used - ellipses;
  const shape = new Array<number>(kept);
  const strides = new Array<number>(kept);
  let offset = view.offset;
  let axis = 0;
  let next = 0;
  for (let i = 0; i < items.length + 1 - ellipses; i++) {
    const item = i < items.length ? items[i] : '...';
    if (item === null) {
      shape[next] = 1;
      strides[next++] = 0;
    } else if (item === '...') {
      for (const end = axis + ndim - used; axis < end; axis++) {
        shape[next] = view.shape[axis];
        strides[next++] = view.strides[axis];
      }
    } else if (typeof item === 'string') {
      const { start, count, step } = parseSlice(item, view.shape[axis], 'items');
      const stride = view.strides[axis++];
      if (count > 0) offset += start * stride;
      shape[next] = count;
      strides[next++] = count > 1 ? stride * step + 0 : stride;
    } else {
      offset += resolveIndex(item, view.shape[axis], axis, 'items') * view.strides[axis++];
    }
  }
  return view.with(shape, strides, checkedSize(shape, 'items') === 0 ? view.offset : offset);
}

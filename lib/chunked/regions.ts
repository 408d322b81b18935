// Cutting shapes into blocks.

import { sizeOf } from '../view/view.js';
import type { Region } from './task.js';

export function wholeRegion(shape: readonly number[]): Region {
  return { start: shape.map(() => 0), shape };
}

export function alongAxis(region: Region, axis: number, start: number, length: number): Region {
  return { start: region.start.with(axis, start), shape: region.shape.with(axis, length) };
}

/** Every index of a shape, in C order. */
export function* indicesOf(shape: readonly number[]): Generator<number[]> {
  const index = shape.map(() => 0);
  for (let left = sizeOf(shape); left > 0; left--) {
    yield index.slice();
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === shape[axis]; axis--) index[axis] = 0;
  }
}

/** Chunks of at most `elements`, as near to consecutive in C order as they can be. */
export class Grid {
  private readonly chunk: number[];
  /** How many chunks lie along each axis. An empty axis has one. */
  readonly counts: number[];

  /** Chunks reach some way along the `spanned` axes, so that reducing those shrinks the data. */
  constructor(
    private readonly shape: readonly number[],
    elements: number,
    spanned: readonly number[] = [],
  ) {
    const chunk = shape.map(() => 1);
    const grow = (axis: number, most: number): void => {
      chunk[axis] = Math.max(1, Math.min(shape[axis], Math.floor((most * chunk[axis]) / sizeOf(chunk))));
    };
    for (const axis of spanned.toSorted((a, b) => b - a)) grow(axis, Math.min(elements, 16));
    for (let axis = shape.length - 1; axis >= 0; axis--) grow(axis, elements);
    this.chunk = chunk;
    this.counts = shape.map((length, axis) => Math.max(1, Math.ceil(length / chunk[axis])));
  }

  regionAt(index: readonly number[]): Region {
    const start = index.map((i, axis) => i * this.chunk[axis]);
    return { start, shape: start.map((first, axis) => Math.min(this.chunk[axis], this.shape[axis] - first)) };
  }
}

/** The regions that make up positions [first, end) of a shape, in C order. */
export function regionsOfRange(shape: readonly number[], first: number, end: number): Region[] {
  const spans = shape.map((_, axis) => sizeOf(shape.slice(axis + 1)));
  const regions = [];
  for (let at = first; at < end; at += sizeOf(regions[regions.length - 1].shape)) {
    const start = spans.map((span, axis) => Math.floor(at / span) % shape[axis]);
    const axis = spans.findIndex((span) => at % span === 0 && span <= end - at);
    const length = Math.min(shape[axis] - start[axis], Math.floor((end - at) / spans[axis]));
    regions.push({ start, shape: shape.map((whole, i) => (i < axis ? 1 : i === axis ? length : whole)) });
  }
  return regions;
}

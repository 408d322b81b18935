import { allocate } from '../../memory/allocate.js';
import { flatRun } from '../../memory/copying.js';
import { INT64, OBJECT } from '../../view/dtypes.js';
import { forEachOffset, packedStrides, type View } from '../../view/view.js';
import { progression } from './indices.js';

/**
 * Runs work that only moves elements. The engine cannot hold JS values, so for the `object` dtype
 * it moves their numbers instead, and the values are looked up afterwards.
 */
export function moveElements(
  target: View,
  sources: readonly View[],
  move: (target: View, sources: readonly View[]) => boolean,
): boolean {
  if (target.dtype !== OBJECT) return move(target, sources);
  const values: unknown[] = [];
  const numbered = sources.map((source) => {
    const numbers = progression(values.length, source.size).with(source.shape, packedStrides(source.shape));
    const run = flatRun(source);
    for (let i = 0; i < run.size; i++) values.push(run.data[run.offset + i]);
    return numbers;
  });
  const moved = allocate(target.shape, INT64);
  if (!move(moved, numbered)) return false;
  let next = 0;
  forEachOffset(target, (offset) => (target.data[offset] = values[Number(moved.data[next++])]));
  return true;
}

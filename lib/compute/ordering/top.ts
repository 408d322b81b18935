// The best few along the last axis.

import { allocate } from '../../memory/allocate.js';
import { copyOf, reshaped } from '../../memory/copying.js';
import { folded, mapped } from '../../memory/mapping.js';
import { INT64 } from '../../view/dtypes.js';
import { broadcastView, sliceAxis, withNewAxis } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';
import { progression } from '../indexing/indices.js';
import { joinAlong } from '../indexing/join.js';
import { takeAlongLanes } from '../indexing/scatter.js';
import { sorted, stableOrder } from './sorting.js';

/** Below this, the extreme of a block costs about as much as sorting it would. */
const SHORTEST_BLOCK = 8;

/**
 * The best `k` lie in the `k` blocks whose own best are best, so the rest need one look each, whatever their
 * order. Ties go by position among blocks as among elements.
 */
export function topPositions(a: View, k: number, largest: boolean): View {
  const axis = a.shape.length - 1;
  const [kept, length] = [a.shape.slice(0, -1), a.shape[axis]];
  const block = Math.min(Math.floor(Math.sqrt(length / k) * 2), Math.floor(length / k / 4), 2048);
  if (k === 0 || a.size === 0) return allocate([...kept, k], INT64);
  if (block < SHORTEST_BLOCK) return copyOf(sliceAxis(stableOrder(a, axis, largest), axis, 0, k));
  const blocks = Math.floor(length / block);
  const whole = a.with(
    [...kept, blocks, block],
    [...a.strides.slice(0, -1), block * a.strides[axis], a.strides[axis]],
  );
  const bests = reshaped(folded(largest ? 'nanmax' : 'nanmin', a.dtype, whole, [axis + 1]), [
    ...kept,
    blocks,
  ]);
  const starts = withNewAxis(
    mapped('multiply', INT64, sorted(topPositions(bests, k, largest), axis), block),
    axis + 1,
  );
  const inBlocks = reshaped(mapped('add', INT64, starts, progression(0, block)), [...kept, k * block]);
  const leftOver = broadcastView(progression(blocks * block, length % block), [...kept, length % block], 'a');
  const candidates = joinAlong([inBlocks, leftOver], axis);
  return takeAlongLanes(candidates, topPositions(takeAlongLanes(a, candidates, axis), k, largest), axis);
}

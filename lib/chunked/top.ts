// topK: the best of each chunk, then the best of those.

import * as np from '../index.js';

import { laneNode, RowChunks, rowsOf, standIn } from './blocks.js';
import { callOf } from './calls.js';
import { normalise, type Options } from './functions.js';
import type { Node } from './graph.js';

/** Ties stay in the order of their positions, since chunks do. */
function downRows(
  values: Node,
  positions: Node | undefined,
  k: number,
  options: Options,
  chunkBytes: number,
): [Node, Node] {
  const chunks = new RowChunks(values, chunkBytes, 4 * k);
  const keptOf = (chunk: number): number => Math.min(k, chunks.span(chunk)[1]);
  const shape = values.shape.with(0, k * (chunks.count - 1) + keptOf(chunks.count - 1));
  const [best, where] = [false, true].map((wantsPositions): Node => ({
    op: 'blocks',
    inputs: wantsPositions && positions ? [values, positions] : [values],
    shape,
    dtype: wantsPositions ? 'int64' : values.dtype,
    count: chunks.count,
    task(chunk, read) {
      const region = rowsOf(values, ...chunks.span(chunk));
      const extra = wantsPositions ? [positions ? read(positions, region) : region.start[0]] : [];
      return [
        callOf('best', read(values, region), k, options, ...extra),
        rowsOf({ shape }, k * chunk, keptOf(chunk)),
      ];
    },
  }));
  return chunks.count === 1 ? [best, where] : downRows(best, where, k, options, chunkBytes);
}

export function topNodes(input: Node, count: unknown, given: Options, chunkBytes: number): Node[] {
  np.topK(standIn(input), count as number, given);
  const axis = normalise(given.axis ?? -1, input.shape.length);
  const [k, options] = [Math.min(Number(count), input.shape[axis]), { ...given, axis }];
  if (axis === 0) return downRows(input, undefined, k, options, chunkBytes);
  return [[], [0]].map((extra) =>
    laneNode(input, [], axis, k, extra.length > 0 ? 'int64' : input.dtype, chunkBytes, (block) =>
      callOf('best', block, k, options, ...extra),
    ),
  );
}

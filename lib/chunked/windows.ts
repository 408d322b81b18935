// Windows down the rows. Each task reads its chunk, and the rows around it that its windows reach.

import * as np from '../index.js';

import { toView } from '../args/operands.js';
import { toGrouping } from '../folds/grouping.js';
import { arranged, castNode, checkBlockSize, RowChunks, rowsOf, standIn } from './blocks.js';
import { chunksByKey, partialsByKey } from './by-key.js';
import { callOf, type Block } from './calls.js';
import type { Options } from './functions.js';
import { memoryNode, type Compute, type Node } from './graph.js';
import { keyBlock, type ChunkedKey } from './keys.js';
import type { StoredDType } from './task.js';

export interface Windowed {
  readonly input: Node;
  readonly key: ChunkedKey | undefined;
  readonly over: Node | undefined;
  /** Without `over`. */
  readonly window: Options;
  readonly dtype: StoredDType;
  readonly chunkBytes: number;
  fold(rows: Block, grouping: Options): Block;
}

type Reach = (chunk: number) => [first: number, end: number];

function withReach(call: Windowed, chunks: RowChunks, reach: Reach): Node {
  const { input, key, over, window, dtype } = call;
  for (let chunk = 0; chunk < chunks.count; chunk++) {
    const [first, end] = reach(chunk);
    checkBlockSize(
      (end - first) * chunks.rowSize,
      call.chunkBytes,
      `window: the rows from ${first} to ${end}, which one chunk's windows reach,`,
    );
  }
  return {
    op: 'blocks',
    inputs: [input, key?.codes, over].filter((node) => node !== undefined),
    shape: input.shape,
    dtype,
    count: chunks.count,
    task(chunk, read) {
      const [[first, end], [start, count]] = [reach(chunk), chunks.span(chunk)];
      const rows = (node: Node): Block => read(node, rowsOf(node, first, end - first));
      const results = call.fold(rows(input), {
        by: key && keyBlock(key, rows(key.codes)),
        window: { ...window, over: over && rows(over) },
      });
      return [callOf('rows', results, start - first, count), rowsOf(input, start, count)];
    },
  };
}

/** A window that leaves out its own row still has a result there, so the row is read. */
function sidesOf({ size, center, closed }: Options): [before: number, after: number] {
  const edge = closed === 'left' || closed === 'both' ? 1 : 0;
  const rows = Number(size);
  return center ? [Math.floor(rows / 2) + edge, Math.ceil(rows / 2) - 1] : [rows - 1 + edge, 0];
}

/** The furthest chunk, in steps of `step`, that some key of `chunk` needs. `needs` is asked of each that has that key. */
function furthest(
  counts: number[][],
  chunk: number,
  step: number,
  needs: (other: number, key: number, rowsPassed: number) => boolean,
): number {
  let distance = 0;
  counts[chunk].forEach((own, key) => {
    for (
      let [other, passed] = [chunk + step, 0];
      own > 0 && other >= 0 && other < counts.length;
      passed += counts[other][key], other += step
    ) {
      if (counts[other][key] === 0) continue;
      if (!needs(other, key, passed)) return;
      distance = Math.max(distance, Math.abs(other - chunk));
    }
  });
  return chunk + step * distance;
}

/** With a key or a span, a first pass finds which chunks each one needs. */
async function surveyed(call: Windowed, compute: Compute): Promise<Node> {
  const { input, over, window, chunkBytes } = call;
  const [rows] = input.shape;
  const key = call.key ?? {
    codes: arranged(memoryNode(np.array(0n)), [rows]),
    count: 1,
    sample: np.categorical([0]),
  };
  const chunks = chunksByKey(input, key, chunkBytes);
  checkBlockSize(4 * chunks.count * key.count, chunkBytes, 'window: a table of the keys in each chunk');
  const table = async <Entry>(name: string, node: Node, options: Options): Promise<Entry[][]> =>
    (
      await compute(
        partialsByKey(node, key, chunks, node.dtype, (block, by) => callOf(name, block, { ...options, by })),
      )
    ).tolist() as Entry[][];
  const counts = await table<number>('sum', arranged(memoryNode(np.array(1)), [rows]), {});
  const [before, after] = sidesOf(window);
  let needsEarlier = (_chunk: number, _other: number, _key: number, passed: number): boolean =>
    passed < before;
  if (over) {
    const { span } =
      toGrouping(toView([0], 'a'), { window: { ...window, over: standIn(over) } }, 0).window ?? {};
    const wide = over.dtype.startsWith('float') ? 'float64' : over.dtype === 'uint64' ? 'uint64' : 'int64';
    const limits = wide === 'float64' ? { min: -Infinity, max: Infinity } : np.iinfo(wide);
    const length = span?.at(span.offset) as bigint;
    const lows = await table<bigint>('min', castNode(over, wide), { initial: limits.max });
    const highs = await table<bigint>('max', castNode(over, wide), { initial: limits.min });
    needsEarlier = (chunk, other, group) => {
      if (highs[other][group] > lows[chunk][group])
        throw new np.ValueError(
          `window.over: it must ascend${call.key ? ' within each group' : ''}, but goes down by row ${chunks.span(chunk)[0] + chunks.span(chunk)[1] - 1}`,
        );
      return (
        highs[other][group] >= lows[chunk][group] - (wide === 'float64' ? length : BigInt.asUintN(64, length))
      );
    };
  }
  const reaches = counts.map((_, chunk): [number, number] => [
    chunks.rows *
      furthest(counts, chunk, -1, (other, group, passed) => needsEarlier(chunk, other, group, passed)),
    Math.min(
      rows,
      chunks.rows * (1 + furthest(counts, chunk, 1, (_other, _group, passed) => passed < after)),
    ),
  ]);
  return withReach(call, chunks, (chunk) => reaches[chunk]);
}

export function windowNode(call: Windowed): Node {
  const { input, dtype } = call;
  if (call.key ?? call.over)
    return { op: 'late', shape: input.shape, dtype, resolve: (compute) => surveyed(call, compute) };
  const [before, after] = sidesOf(call.window);
  // Chunks as long as the window read no row more than twice.
  const chunks = new RowChunks(input, call.chunkBytes, Math.min(before + after, input.shape[0]));
  return withReach(call, chunks, (chunk) => [
    Math.max(0, chunk * chunks.rows - before),
    Math.min(input.shape[0], (chunk + 1) * chunks.rows + after),
  ]);
}

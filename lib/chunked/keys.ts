// Keys for chunked arrays: in memory, or chunked themselves.

import * as np from '../index.js';

import { expected, formatShape } from '../base/errors.js';
import { checkBlockSize, RowChunks, rowsOf } from './blocks.js';
import { callOf, type Block } from './calls.js';
import { memoryNode, type Compute, type Node } from './graph.js';
import { wholeRegion } from './regions.js';

export interface ChunkedKey {
  readonly codes: Node;
  readonly count: number;
  /** One row for each category that has any, to try a call on. */
  readonly sample: np.Categorical;
}

export function keyBlock({ count }: ChunkedKey, codes: Block): Block {
  return callOf('keyOf', codes, count);
}

export function checkOnePerRow(argument: string, shape: readonly number[], rows: number): void {
  if (shape.length !== 1 || shape[0] !== rows)
    throw new np.ValueError(
      expected(
        argument,
        `${rows} values, one for each position along the axis`,
        `shape ${formatShape(shape)}`,
      ),
    );
}

export function keyInMemory(by: unknown): ChunkedKey {
  const key = by instanceof np.Categorical ? by : np.categorical(by as np.KeyInput);
  const { codes, counts } = key;
  const firsts = np.min(np.arange(key.size), { by: key }).mask(counts.greater(0));
  return { codes: memoryNode(codes.copy()), count: counts.size, sample: key.take(firsts.astype('int64')) };
}

/** The distinct values of a 1-D node, ascending. Each round gathers those of each chunk, until they fit in one. */
export async function distinctValues(node: Node, chunkBytes: number, compute: Compute): Promise<np.NDArray> {
  const chunks = new RowChunks(node, chunkBytes);
  if (chunks.count === 1) return np.unique(await compute(node));
  const counts = (
    await compute(
      chunks.each([node], [1], 'float64', (rows) => callOf('countOf', callOf('unique', rows(node)))),
    )
  )
    .ravel()
    .astype('float64');
  const ends = np.cumsum(counts);
  const gathered: Node = {
    op: 'blocks',
    inputs: [node],
    shape: [ends.get(-1)],
    dtype: node.dtype,
    count: chunks.count,
    task: (chunk, read) => [
      callOf('unique', read(node, rowsOf(node, ...chunks.span(chunk)))),
      { start: [ends.get(chunk) - counts.get(chunk)], shape: [counts.get(chunk)] },
    ],
  };
  if (gathered.shape[0] < node.shape[0] / 2) return distinctValues(gathered, chunkBytes, compute);
  checkBlockSize(gathered.shape[0], chunkBytes, 'so many distinct values');
  return np.unique(await compute(gathered));
}

export async function findKey(by: Node, chunkBytes: number, compute: Compute): Promise<ChunkedKey> {
  const categories = await distinctValues(by, chunkBytes, compute);
  const table = memoryNode(categories);
  const codes: Node = {
    shape: by.shape,
    dtype: 'int64',
    op: 'map',
    inputs: [by, table],
    block: (region, read) => callOf('searchsorted', read(table, wholeRegion(table.shape)), read(by, region)),
  };
  return { codes, count: categories.size, sample: np.categorical(categories) };
}

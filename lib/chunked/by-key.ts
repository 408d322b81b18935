// Reductions and running totals by key down the rows: each chunk gives an entry for each key, and those combine.

import * as np from '../index.js';

import { typeError } from '../base/errors.js';
import type { Fold } from '../folds/descriptor.js';
import { arranged, castNode, checkBlockSize, mapNode, Operand, RowChunks, rowsOf } from './blocks.js';
import { callOf, type Block } from './calls.js';
import { foldNamed, isJoinable, ownOptions } from './fold-names.js';
import { cumsumNode, reduceNode, type Options } from './functions.js';
import { memoryNode, type Node } from './graph.js';
import { keyBlock, type ChunkedKey } from './keys.js';
import { alongAxis, wholeRegion } from './regions.js';
import { wordsOf } from './states.js';
import type { Reducer, StoredDType } from './task.js';

/** A chunk has no fewer rows than there are keys, so that the entries are never more than the data. */
export function chunksByKey(input: Node, key: ChunkedKey, chunkBytes: number): RowChunks {
  const chunks = new RowChunks(input, chunkBytes, key.count);
  checkBlockSize(key.count * chunks.rowSize, chunkBytes, 'by: an entry for each key');
  return chunks;
}

/** `fold` of each chunk, along a new first axis. */
export function partialsByKey(
  input: Node,
  key: ChunkedKey,
  chunks: RowChunks,
  dtype: StoredDType,
  fold: (rows: Block, by: Block) => Block,
): Node {
  return chunks.each([input, key.codes], input.shape.with(0, key.count), dtype, (rows) =>
    fold(rows(input), keyBlock(key, rows(key.codes))),
  );
}

function identityOf({ worst, skipsNan }: Fold, dtype: StoredDType): np.Scalar | undefined {
  const isHighest = worst === 'max';
  if (dtype.startsWith('float')) return skipsNan ? undefined : isHighest ? Infinity : -Infinity;
  return dtype === 'bool' ? isHighest : np.iinfo(dtype as 'int64')[isHighest ? 'max' : 'min'];
}

function statisticByKey(reducer: Reducer, input: Node, key: ChunkedKey, chunkBytes: number): Node {
  const chunks = chunksByKey(input, key, chunkBytes);
  const shape = input.shape.with(0, key.count);
  const words = wordsOf(reducer);
  const states = chunks.each(
    [input, key.codes],
    [words, ...shape],
    'uint64',
    (rows) => callOf('statesOfBlock', rows(input), reducer, false, keyBlock(key, rows(key.codes))),
    1,
  );
  const step = Math.max(1, Math.floor(chunkBytes / (8 * words * chunks.count * Math.max(1, chunks.rowSize))));
  return {
    op: 'blocks',
    inputs: [states],
    shape,
    dtype: 'float64',
    count: Math.ceil(key.count / step),
    task(index, read) {
      const span = [index * step, Math.min(step, key.count - index * step)] as const;
      return [
        callOf('mergeStates', read(states, alongAxis(wholeRegion(states.shape), 2, ...span)), reducer, true),
        rowsOf({ shape }, ...span),
      ];
    },
  };
}

export function reduceByKey(
  name: string,
  input: Node,
  key: ChunkedKey,
  dtype: StoredDType,
  options: Options,
  chunkBytes: number,
): Node {
  if (!isJoinable(name) || input.dtype.includes('['))
    throw typeError(`by: on a chunked array it is not supported for ${isJoinable(name) ? 'times' : name}`);
  const fold = foldNamed(name);
  if (fold.joinedBy === undefined)
    return castNode(
      statisticByKey({ name, axes: [0], options: ownOptions(options) }, input, key, chunkBytes),
      dtype,
    );
  const isExtreme = fold.gives === 'element';
  const work = dtype === 'float16' && !isExtreme ? 'float32' : dtype;
  const own = isExtreme ? { initial: identityOf(fold, dtype) } : { dtype: work };
  const partials = partialsByKey(input, key, chunksByKey(input, key, chunkBytes), work, (rows, by) =>
    callOf(name, rows, { ...own, by }),
  );
  const result = castNode(reduceNode(fold.joinedBy, partials, { axis: 0, ...(!isExtreme && own) }), dtype);
  if (!isExtreme || key.sample.size === key.count) return result;
  const isUsed = arranged(
    memoryNode(key.sample.counts.greater(0)),
    result.shape,
    result.shape.map((_, axis) => (axis === 0 ? 0 : -1)),
  );
  return mapNode('where', new Operand(isUsed), new Operand(result), NaN);
}

export function cumsumByKey(input: Node, key: ChunkedKey, dtype: StoredDType, chunkBytes: number): Node {
  const chunks = chunksByKey(input, key, chunkBytes);
  const work = dtype === 'float16' ? 'float32' : dtype;
  const carries = cumsumNode(
    partialsByKey(input, key, chunks, work, (rows, by) => callOf('sum', rows, { by, dtype: work })),
    { axis: 0, dtype: work },
  );
  return {
    op: 'blocks',
    inputs: [input, key.codes, carries],
    shape: input.shape,
    dtype,
    count: chunks.count,
    task(chunk, read) {
      const region = rowsOf(input, ...chunks.span(chunk));
      const codes = read(key.codes, rowsOf(key.codes, ...chunks.span(chunk)));
      const totals = callOf('cumsum', read(input, region), { by: keyBlock(key, codes), dtype: work });
      return [
        chunk === 0
          ? totals
          : callOf(
              'add',
              totals,
              callOf('take', read(carries, rowsOf(carries, chunk - 1, 1)), codes, { axis: 1 }),
              { dtype: work },
            ),
        region,
      ];
    },
  };
}

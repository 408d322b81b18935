// Calls with `by` or `window`, and quantiles: checks them on a stand-in, and chooses how they run.

import * as np from '../index.js';

import { isPlainObject } from '../args/options.js';
import { typeError } from '../base/errors.js';
import { arranged, laneNode, Operand, standIn, storedDType, toNode } from './blocks.js';
import { cumsumByKey, reduceByKey } from './by-key.js';
import { callOf, type Block } from './calls.js';
import { foldNamed, isQuantile } from './fold-names.js';
import { flattened, normalise, type Options } from './functions.js';
import { concatenateNode, memoryNode, UNKNOWN_LENGTH, type Node } from './graph.js';
import { checkOnePerRow, findKey, keyBlock, keyInMemory, type ChunkedKey } from './keys.js';
import { checkQuantileCall, findQuantiles } from './quantiles.js';
import { windowNode } from './windows.js';

export interface FoldCall {
  readonly name: string;
  readonly input: Node;
  /** `q`, if the function takes one. */
  readonly rest: readonly unknown[];
  /** Chunked arrays in it are Operands. */
  readonly options: Options;
  readonly chunkBytes: number;
}

/** One node for each q, or for a list of them those nodes along a new first axis. */
function forEachQ({ rest }: FoldCall, make: (rest: readonly unknown[]) => Node): Node {
  if (rest.length === 0 || typeof rest[0] === 'number') return make(rest);
  const q = np.asarray(rest[0] as np.ArrayInput, { dtype: 'float64' });
  if (q.ndim !== 1 || q.size === 0)
    throw typeError('q: for a chunked array it is a number or a list of some');
  const parts = Array.from(q.toTypedArray(), (one) => make([[one]])).map((node) =>
    arranged(node, [1, ...node.shape]),
  );
  return concatenateNode(parts, 0, parts[0].dtype);
}

function withKey(call: FoldCall, axis: number, key: ChunkedKey | undefined): Node {
  const { name, rest, chunkBytes } = call;
  const { by, window: givenWindow, keepdims, ...own } = call.options;
  const window =
    givenWindow === undefined || isPlainObject(givenWindow) ? givenWindow : { size: givenWindow };
  const over = window?.over === undefined ? undefined : toNode(window.over);
  const isGrouped = by !== undefined || window !== undefined;
  const input = isGrouped || (own.axis ?? null) !== null ? call.input : flattened(call.input);
  if (over) checkOnePerRow('window.over', over.shape, input.shape[axis]);

  // One row for each key shows the errors that name a key.
  const rows = key?.sample.size ?? Math.min(1, input.shape[axis]);
  const sample = key
    ? np.broadcastTo(
        standIn({ ...input, shape: input.shape.with(axis, 1) }),
        standIn(input).shape.with(axis, rows),
      )
    : standIn(call.input);
  const sampleWindow = window && { ...window, over: over && np.ones(rows, { dtype: over.dtype }) };
  const tried = (np[name as 'sum'] as (...args: unknown[]) => np.NDArray)(sample, ...rest, {
    ...call.options,
    by: key?.sample,
    window: sampleWindow,
    ...(!isGrouped && { keepdims: true }),
  });
  const dtype = storedDType(tried);
  // A list of one q gives the dtype of any list, and an axis of length 1 that the file does not notice.
  const fold = (rows: Block, q: readonly unknown[], grouping: Options): Block =>
    callOf(name, rows, ...q, { ...own, axis, ...grouping });
  const inLanes = (q: readonly unknown[]): Node => {
    const length = window || name === 'cumsum' ? input.shape[axis] : (key?.count ?? 1);
    const others = [key?.codes, over].filter((node) => node !== undefined);
    const node = laneNode(input, others, axis, length, dtype, chunkBytes, (block, whole) =>
      fold(block, q, {
        by: key && keyBlock(key, whole(key.codes)),
        window: window && { ...window, over: over && whole(over) },
      }),
    );
    return isGrouped || keepdims
      ? node
      : arranged(node, node.shape.toSpliced(axis, 1), [...node.shape.keys()].toSpliced(axis, 1));
  };
  if (axis !== 0) return forEachQ(call, inLanes);
  if (window)
    return forEachQ(call, (q) =>
      windowNode({
        input,
        key,
        over,
        window: { ...window, over: undefined },
        dtype,
        chunkBytes,
        fold: (rows, grouping) => fold(rows, q, grouping),
      }),
    );
  if (key && name === 'cumsum') return cumsumByKey(input, key, dtype, chunkBytes);
  if (key && !isQuantile(name)) return reduceByKey(name, input, key, dtype, own, chunkBytes);

  const q = np
    .asarray((rest.at(0) ?? 0.5) as np.ArrayInput, { dtype: 'float64' })
    .divide(foldNamed(name).whole ?? 1);
  const quantiles = {
    name,
    fractions: q.ravel(),
    method: (own.method ?? 'linear') as string,
    input,
    key,
    dtype,
    chunkBytes,
  };
  checkQuantileCall(quantiles);
  const kept = input === call.input ? input.shape.with(0, 1) : call.input.shape.map(() => 1);
  const shape = [
    ...q.shape,
    ...(key ? input.shape.with(0, key.count) : keepdims ? kept : input.shape.slice(1)),
  ];
  return {
    op: 'late',
    shape,
    dtype,
    resolve: async (compute) => memoryNode((await findQuantiles(quantiles, compute)).reshape(shape)),
  };
}

export function foldNode(call: FoldCall): Node {
  const { name, input, options, chunkBytes } = call;
  const { by } = options;
  const axes = [options.axis ?? 0].flat();
  if (axes.length !== 1) throw typeError(`axis: a chunked ${name} runs along one axis, or over all`);
  // Checks the axis.
  if (input.shape.length > 0 || (by ?? options.window) !== undefined)
    np.sum(standIn({ ...input, dtype: 'bool' }), { axis: axes as number[] });
  const axis = normalise(axes[0], Math.max(1, input.shape.length));
  if (!(by instanceof Operand)) {
    const key = by === undefined ? undefined : keyInMemory(by);
    if (key) checkOnePerRow('by', key.codes.shape, input.shape[axis]);
    return withKey(call, axis, key);
  }
  checkOnePerRow('by', by.node.shape, input.shape[axis]);
  // Until the keys have been read, it is tried with one key, and with two to see which length is theirs.
  const [one, two] = [[0], [0, 1]].map((keys) =>
    withKey(call, axis, { codes: by.node, count: keys.length, sample: np.categorical(keys) }),
  );
  const shape = one.shape.map((length, i) => (length === two.shape[i] ? length : UNKNOWN_LENGTH));
  return {
    op: 'late',
    shape,
    dtype: one.dtype,
    resolve: async (compute) => withKey(call, axis, await findKey(by.node, chunkBytes, compute)),
  };
}

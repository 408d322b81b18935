// Nodes that are made of calls on blocks of other nodes.

import * as np from '../index.js';

import { isPlainObject } from '../args/options.js';
import { typeError } from '../base/errors.js';
import { isDate } from '../view/times.js';
import { sizeOf } from '../view/view.js';
import { callOf, functionNamed, type Block } from './calls.js';
import { memoryNode, type Node, type ReadBlock } from './graph.js';
import { Grid, wholeRegion } from './regions.js';
import { itemBytesOf } from './storage.js';
import type { Region, StoredDType } from './task.js';

/** A task may read this much where the work cannot be cut finer, even if chunks are smaller. */
const LARGEST_BLOCK = 64 * 1024 * 1024;

export function checkBlockSize(elements: number, chunkBytes: number, what: string): void {
  const most = Math.max(LARGEST_BLOCK, 4 * chunkBytes);
  if (8 * elements > most)
    throw typeError(
      `${what} would need ${Math.ceil((8 * elements) / 2 ** 20)} MiB in one task, and a chunked array allows ${Math.floor(most / 2 ** 20)}; raise chunkBytes, or compute the array first`,
    );
}

/** A node among the arguments of a call. */
export class Operand {
  constructor(readonly node: Node) {}
}

/** An array in memory is copied, since it could change before the work is done. */
export function toNode(value: unknown): Node {
  return value instanceof Operand ? value.node : memoryNode(np.array(value as np.ArrayInput));
}

/** A copy of some arguments with each operand changed. */
export function mapOperands(value: unknown, change: (node: Node) => unknown): unknown {
  if (value instanceof Operand) return change(value.node);
  if (Array.isArray(value)) return value.map((item) => mapOperands(item, change));
  return isPlainObject(value)
    ? Object.fromEntries(Object.entries(value).map(([name, item]) => [name, mapOperands(item, change)]))
    : value;
}

export function isLiteral(value: unknown): boolean {
  return typeof value !== 'object' || value === null || isDate(value);
}

/** The same dtype and axes, each of length 1, or 0 if it is empty. */
export function standIn({ shape, dtype }: Pick<Node, 'shape' | 'dtype'>): np.NDArray {
  return np.ones(
    shape.map((length) => Math.min(length, 1)),
    { dtype },
  );
}

export function storedDType({ dtype }: np.NDArray): StoredDType {
  return memoryNode(np.empty(0, { dtype })).dtype;
}

/** Axis i of the result is axis `axes[i]` of the node. By default, it is broadcast. */
export function arranged(
  input: Node,
  shape: readonly number[],
  axes = shape.map((_, i) => Math.max(-1, i + input.shape.length - shape.length)),
): Node {
  return { op: 'arrange', input, axes, shape, dtype: input.dtype };
}

/** An elementwise call. Its operands broadcast, and their stand-ins show its dtype and its errors. */
export function mapNode(name: string, ...args: unknown[]): Node {
  const inputs: Node[] = [];
  const standIns = mapOperands(args, (node) => standIn(inputs[inputs.push(node) - 1])) as unknown[];
  const dtype = storedDType(np.asarray(functionNamed(name)?.(...standIns) as np.NDArray));
  const [{ shape }] = np.broadcastArrays(...inputs.map((node) => np.broadcastTo(0, node.shape)));
  const block = (region: Region, read: ReadBlock): Block =>
    callOf(
      name,
      ...(mapOperands(args, (node) =>
        read(node, {
          start: node.shape.map((length, i) =>
            length === 1 ? 0 : (region.start.at(i - node.shape.length) ?? 0),
          ),
          shape: node.shape.map((length, i) =>
            length === 1 ? 1 : (region.shape.at(i - node.shape.length) ?? 1),
          ),
        }),
      ) as unknown[]),
    );
  return { op: 'map', inputs, block, shape, dtype };
}

export function castNode(node: Node, dtype: StoredDType): Node {
  return node.dtype === dtype ? node : mapNode('astype', new Operand(node), dtype);
}

export function rowsOf({ shape }: Pick<Node, 'shape'>, start: number, count: number): Region {
  return { start: shape.map((_, axis) => (axis === 0 ? start : 0)), shape: shape.with(0, count) };
}

/** A node's first axis, cut into chunks of whole rows. */
export class RowChunks {
  readonly rows: number;
  readonly count: number;
  readonly rowSize: number;

  constructor(
    private readonly node: Node,
    chunkBytes: number,
    leastRows = 1,
  ) {
    this.rowSize = sizeOf(node.shape.slice(1));
    // Much of the work is in 64 bits, whatever the dtype.
    this.rows = Math.max(1, leastRows, Math.floor(chunkBytes / 8 / Math.max(1, this.rowSize)));
    this.count = Math.max(1, Math.ceil(node.shape[0] / this.rows));
    checkBlockSize(Math.min(this.rows, node.shape[0]) * this.rowSize, chunkBytes, 'this');
  }

  span(chunk: number): [start: number, count: number] {
    return [chunk * this.rows, Math.min(this.rows, this.node.shape[0] - chunk * this.rows)];
  }

  /** A result of one shape from each chunk, along a new axis, which is the first unless `axis` says otherwise. */
  each(
    inputs: readonly Node[],
    shape: readonly number[],
    dtype: StoredDType,
    make: (rows: (node: Node) => Block, read: ReadBlock) => Block,
    axis = 0,
  ): Node {
    return {
      op: 'blocks',
      inputs,
      shape: shape.toSpliced(axis, 0, this.count),
      dtype,
      count: this.count,
      task: (chunk, read) => [
        make((node) => read(node, rowsOf(node, ...this.span(chunk))), read),
        { start: shape.map(() => 0).toSpliced(axis, 0, chunk), shape: shape.toSpliced(axis, 0, 1) },
      ],
    };
  }
}

/** For work along `axis` that needs whole lanes. `make` turns a block of those into one whose axis has `length`. */
export function laneNode(
  input: Node,
  others: readonly Node[],
  axis: number,
  length: number,
  dtype: StoredDType,
  chunkBytes: number,
  make: (block: Block, whole: (node: Node) => Block) => Block,
): Node {
  const lane = Math.max(1, input.shape[axis], length);
  checkBlockSize(lane, chunkBytes, `a whole lane along axis ${axis}`);
  const grid = new Grid(
    input.shape.with(axis, 1),
    Math.max(1, Math.floor(chunkBytes / Math.max(8, itemBytesOf(dtype)) / lane)),
  );
  return {
    op: 'blocks',
    inputs: [input, ...others],
    shape: input.shape.with(axis, length),
    dtype,
    count: sizeOf(grid.counts),
    task(index, read) {
      const { start, shape } = grid.regionAt(
        grid.counts.map((count, i) => Math.floor(index / sizeOf(grid.counts.slice(i + 1))) % count),
      );
      return [
        make(read(input, { start, shape: shape.with(axis, input.shape[axis]) }), (node) =>
          read(node, wholeRegion(node.shape)),
        ),
        { start, shape: shape.with(axis, length) },
      ];
    },
  };
}

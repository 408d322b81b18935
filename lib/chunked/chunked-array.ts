import * as np from '../index.js';

import { checkOptionNames } from '../args/option-names.js';
import { typeError } from '../base/errors.js';
import { absolutePath, toPath } from '../files/io/paths.js';
import { sizeOf } from '../view/view.js';
import { computeNode, saveNode, type ComputeOptions } from './execute.js';
import { cumsumNode, joinNodes, reduceNode } from './functions.js';
import { concatenateNode, memoryNode, type Node } from './graph.js';
import { insertNode } from './insert.js';
import { openFile } from './shards.js';
import { REDUCTIONS, type ReductionName } from './task.js';

/** A path, or a `file:` URL. */
export type FilePath = string | { readonly href: string };

export interface OpenOptions {
  /** About how much one task reads; 8 MiB by default. */
  chunkBytes?: number | undefined;
}

const SUPPORTED_OPTIONS = ['axis', 'keepdims', 'dtype', 'initial', 'ddof', 'correction', 'casting'];

function toAbsolute(path: unknown, func: string): string {
  return absolutePath(toPath(path, '', `${func}: path`));
}

/** An array in files, or a computation on such arrays. Nothing is read until `compute` or `save`. */
export class ChunkedArray {
  declare readonly [np.resultTypes]: Record<
    ReductionName | 'cumsum' | 'insert' | 'concatenate',
    ChunkedArray
  > & { default: never };
  readonly #node: Node;
  readonly #chunkBytes: number;
  /** Whether the call's form asks for a JS scalar. */
  readonly #lone: boolean;

  /** @internal */
  constructor(node: Node, chunkBytes: number, lone = false) {
    this.#node = node;
    this.#chunkBytes = chunkBytes;
    this.#lone = lone;
  }

  get shape(): readonly number[] {
    return [...this.#node.shape];
  }

  get dtype(): np.NumericDType {
    return this.#node.dtype;
  }

  get ndim(): number {
    return this.#node.shape.length;
  }

  get size(): number {
    return sizeOf(this.#node.shape);
  }

  /** The value, in memory: a JS scalar where the same call on an NDArray gives one. */
  async compute(options: ComputeOptions = {}): Promise<np.NDArray | np.Scalar> {
    const result = await computeNode(
      this.#node,
      this.#chunkBytes,
      checkOptionNames('compute', options, ['signal', 'onProgress', 'executor']),
    );
    return this.#lone ? (result.item() as np.Scalar) : result;
  }

  /** Writes the value as a .npy file, a chunk at a time, replacing any old one in a single step. */
  async save(path: FilePath, options: ComputeOptions = {}): Promise<void> {
    await saveNode(
      this.#node,
      this.#chunkBytes,
      toAbsolute(path, 'save'),
      checkOptionNames('save', options, ['signal', 'onProgress', 'executor']),
    );
  }

  toString(): string {
    return `ChunkedArray(shape=[${this.shape.join(', ')}], dtype=${this.dtype})`;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }

  [np.arrayFunction](
    func: np.ArrayFunction,
    types: readonly np.Constructor[],
    args: readonly unknown[],
    kwargs: np.Kwargs,
  ): unknown {
    const { name } = func;
    const isReduction = REDUCTIONS.includes(name as ReductionName);
    const supported = isReduction || ['cumsum', 'insert', 'concatenate'].includes(name);
    if (!supported || !types.every((type) => type === ChunkedArray || type === np.NDArray))
      return np.NotImplemented;
    checkOptionNames(name, kwargs, SUPPORTED_OPTIONS);

    let chunkBytes = this.#chunkBytes;
    // An array in memory is copied, since it could change before the work is done.
    const nodeOf = (value: unknown): Node => {
      if (!(value instanceof ChunkedArray)) return memoryNode(np.array(value as np.ArrayInput));
      chunkBytes = Math.min(chunkBytes, value.#chunkBytes);
      return value.#node;
    };
    const [first, obj, values] = args;
    if (obj instanceof ChunkedArray)
      throw typeError(`${name}: obj: positions must be in memory; compute them first`);
    let node;
    if (isReduction) node = reduceNode(name as ReductionName, nodeOf(first), kwargs);
    else if (name === 'cumsum') node = cumsumNode(nodeOf(first), kwargs);
    else if (name === 'insert')
      node = insertNode(
        nodeOf(first),
        obj,
        values instanceof ChunkedArray ? { node: nodeOf(values) } : { given: values },
        kwargs,
      );
    else if (Array.isArray(first))
      node = joinNodes(
        first.map((part: unknown) => (typeof part === 'object' ? nodeOf(part) : (part as np.Scalar))),
        kwargs,
      );
    return node
      ? new ChunkedArray(node, chunkBytes, isReduction && (kwargs.axis ?? null) === null && !kwargs.keepdims)
      : np.NotImplemented;
  }

  [np.arrayUfunc](): unknown {
    return np.NotImplemented;
  }
}

/** A lazy array over one .npy file, or over shards joined along axis 0. Reads only their headers. */
export async function open(
  paths: FilePath | readonly FilePath[],
  options: OpenOptions = {},
): Promise<ChunkedArray> {
  const { chunkBytes = 8 * 1024 * 1024 } = checkOptionNames('open', options, ['chunkBytes']);
  if (!Number.isInteger(chunkBytes) || chunkBytes < 1)
    throw new np.ValueError(`open: chunkBytes: expected a whole number above 0, got ${String(chunkBytes)}`);
  if (!Array.isArray(paths)) return new ChunkedArray(await openFile(toAbsolute(paths, 'open')), chunkBytes);
  if (paths.length === 0) throw new np.ValueError('open: paths: expected at least one shard, got none');

  const shards: Node[] = [];
  const describe = ({ dtype, shape }: Node): string =>
    `${dtype} rows of shape [${shape.slice(1).join(', ')}]`;
  for (const path of paths.map((shard) => toAbsolute(shard, 'open'))) {
    const shard = await openFile(path);
    if (shard.shape.length === 0)
      throw new np.ValueError(`open: ${path}: expected a shard with at least one axis, got a 0-d array`);
    if (describe(shard) !== describe(shards.at(0) ?? shard)) {
      throw new np.ValueError(
        `open: ${path}: expected ${describe(shards[0])}, as in the first shard, got ${describe(shard)}`,
      );
    }
    shards.push(shard);
  }
  return new ChunkedArray(concatenateNode(shards, 0, shards[0].dtype), chunkBytes);
}

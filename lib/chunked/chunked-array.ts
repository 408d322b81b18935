import * as np from '../index.js';

import { checkOptionNames } from '../args/option-names.js';
import { isPlainObject } from '../args/options.js';
import { typeError } from '../base/errors.js';
import { absolutePath, toPath } from '../files/io/paths.js';
import { sizeOf } from '../view/view.js';
import { computeNode, saveNode, type ComputeOptions } from './execute.js';
import { answer, elementwiseNode } from './answers.js';
import { castNode, Operand, storedDType } from './blocks.js';
import { takesWindows } from './fold-names.js';
import { localExecutor } from './local-executor.js';
import { concatenateNode, type Node } from './graph.js';
import { openFile } from './shards.js';
import type { StoredDType } from './task.js';

/** A path, or a `file:` URL. */
export type FilePath = string | { readonly href: string };

export interface OpenOptions {
  /** About how much one task reads; 8 MiB by default. */
  chunkBytes?: number | undefined;
}

function toAbsolute(path: unknown, func: string): string {
  return absolutePath(toPath(path, '', `${func}: path`));
}

/** An array in files, or a computation on such arrays. Nothing is read until `compute` or `save`. */
export class ChunkedArray {
  declare readonly [np.resultTypes]: {
    topK: [values: ChunkedArray, indices: ChunkedArray];
    default: ChunkedArray;
  };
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

  /** A length is NaN if it is the number of distinct values in a chunked array, which only `compute` finds. */
  get shape(): readonly number[] {
    return [...this.#node.shape];
  }

  get dtype(): StoredDType {
    return this.#node.dtype;
  }

  get ndim(): number {
    return this.#node.shape.length;
  }

  get size(): number {
    return sizeOf(this.#node.shape);
  }

  astype(dtype: StoredDType): ChunkedArray {
    return new ChunkedArray(
      castNode(this.#known('astype'), storedDType(np.empty(0, { dtype }))),
      this.#chunkBytes,
      this.#lone,
    );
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
    if (!types.every((type) => type === ChunkedArray || type === np.NDArray)) return np.NotImplemented;
    const { name } = func;
    const isLone =
      takesWindows(name) &&
      (kwargs.axis ?? null) === null &&
      !kwargs.keepdims &&
      (kwargs.by ?? kwargs.window) === undefined &&
      typeof args[1] !== 'object';
    return this.#answer(name, [args, kwargs], isLone, (given, options, chunkBytes) =>
      answer(name, given, options, chunkBytes),
    );
  }

  [np.arrayUfunc](
    { name }: np.ArrayFunction,
    method: string,
    inputs: readonly unknown[],
    kwargs: np.Kwargs,
  ): unknown {
    const isForeign = (value: unknown): boolean =>
      typeof value === 'object' &&
      value !== null &&
      np.arrayUfunc in value &&
      !(value instanceof ChunkedArray || value instanceof np.NDArray);
    if (method !== '__call__' || inputs.some(isForeign)) return np.NotImplemented;
    const isLone = inputs.every(
      (value) => typeof value !== 'object' || (value instanceof ChunkedArray && value.#lone),
    );
    return this.#answer(name, [inputs, kwargs], isLone, (given, options) =>
      elementwiseNode(name, given, options),
    );
  }

  #known(name: string): Node {
    if (!Number.isNaN(this.size)) return this.#node;
    throw typeError(
      `${name}: the length of this chunked array is not known until its keys are read; compute or save it first`,
    );
  }

  #answer(
    name: string,
    [args, kwargs]: [readonly unknown[], np.Kwargs],
    isLone: boolean,
    make: (args: unknown[], options: np.Kwargs, chunkBytes: number) => Node | Node[] | undefined,
  ): unknown {
    let chunkBytes = this.#chunkBytes;
    const operand = (value: unknown): unknown => {
      if (!(value instanceof ChunkedArray)) return value;
      chunkBytes = Math.min(chunkBytes, value.#chunkBytes);
      return new Operand(value.#known(name));
    };
    const inRecord = (record: object): np.Kwargs =>
      Object.fromEntries(Object.entries(record).map(([key, value]) => [key, operand(value)]));
    const given = args.map((arg) =>
      name === 'concatenate' && Array.isArray(arg) ? arg.map(operand) : operand(arg),
    );
    if (isPlainObject(kwargs.by) && Object.values(kwargs.by).some((part) => part instanceof ChunkedArray))
      throw typeError(
        `${name}: by: a key of several chunked arrays is not supported; make one number of them`,
      );
    const options = {
      ...inRecord(kwargs),
      ...(isPlainObject(kwargs.window) && { window: inRecord(kwargs.window) }),
    };
    const made = make(given, options, chunkBytes);
    if (Array.isArray(made)) return made.map((node) => new ChunkedArray(node, chunkBytes));
    return made ? new ChunkedArray(made, chunkBytes, isLone) : np.NotImplemented;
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

// For the tests, which run its tasks in another order.
Object.defineProperty(ChunkedArray, Symbol.for('ndfold.internals'), { value: { localExecutor } });

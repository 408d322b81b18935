// A lazy insert. The rules are np.insert's, restated on shapes because there is no array to ask.

import * as np from '../index.js';

import { standIn } from './blocks.js';
import { flattened, normalise, type Options } from './functions.js';
import { concatenateNode, memoryNode, type Node } from './graph.js';

function slicePositions(text: string, length: number): np.NDArray<'float64'> {
  const sizeOfSlice = (slice: string): number => np.broadcastTo(0, [length]).slice(slice).size;
  const count = sizeOfSlice(text);
  const [from, , by = ''] = text.split(':').map((part) => part.trim());
  const step = count > 1 ? Number(by || 1) : Math.sign(Number(by || 1));
  const start = step < 0 ? sizeOfSlice(`${from}::-1`) - 1 : sizeOfSlice(`:${from || 0}`);
  return np.add(np.multiply(np.arange(count), step), start);
}

/** Each in [0, length], and whether they were given as one bare position. */
function toPositions(obj: unknown, length: number): [positions: np.NDArray<'float64'>, bare: boolean] {
  // An insert into no rows checks everything and moves nothing.
  np.insert(np.empty([0, length]), obj as np.ArrayInput, 0, 1);
  if (typeof obj === 'string') return [slicePositions(obj, length), false];
  const given = np.asarray(obj as np.ArrayInput);
  const positions = (given.dtype === 'bool' ? np.flatnonzero(given) : given.ravel()).astype('float64');
  return [np.where(np.less(positions, 0), np.add(positions, length), positions), given.ndim === 0];
}

function reordered(input: Node, order: Float64Array, axis: number): Node {
  if (input.op === 'memory') return memoryNode(np.take(input.array, order, axis));
  const { dtype } = input;
  const shape = input.shape.with(axis, 1);
  return concatenateNode(
    Array.from(order, (start) => ({ op: 'slice', input, axis, start, shape, dtype })),
    axis,
    dtype,
  );
}

/** `values` is a node, or anything in memory that np.insert takes. */
export function insertNode(
  node: Node,
  obj: unknown,
  values: { node: Node } | { given: unknown },
  options: Options,
): Node {
  const { axis: givenAxis = null } = options;
  np.insert(standIn(node), 0, 0, options as { axis?: number });
  const input = givenAxis === null ? flattened(node) : node;
  const { dtype } = input;
  const ndim = input.shape.length;
  const axis = normalise(givenAxis ?? 0, ndim);
  const [given, bare] = toPositions(obj, input.shape[axis]);
  let source =
    'node' in values ? values.node : memoryNode(np.array(values.given as np.ArrayInput, { dtype }));

  // Which axis of the values lies along each axis of the array.
  const own = source.shape.map((_, i) => i);
  let axes = [...Array<number>(Math.max(0, ndim - own.length)).fill(-1), ...own];
  if (bare) axes = axes.slice(1).toSpliced(axis, 0, axes[0]);
  const lengths = axes.map((i) => (i < 0 ? 1 : source.shape[i]));
  const positions = given.size === 1 ? np.full(lengths[axis], given.item()) : given;
  const shape = input.shape.with(axis, positions.size);
  const extra = axes.length - ndim;
  if (!lengths.every((length, i) => length === 1 || length === shape[i - extra])) {
    throw new np.ValueError(
      `insert: values: expected a shape that broadcasts to [${shape.join(', ')}], got [${lengths.join(', ')}]`,
    );
  }
  axes = axes.slice(extra);

  if (lengths[axis + extra] > 1 && np.any(np.less(np.diff(positions), 0))) {
    const order = np
      .arange(positions.size)
      .data.sort((a, b) => positions.data[a] - positions.data[b] || a - b);
    source = reordered(source, order, axes[axis]);
  }
  const ascending = np.sort(positions);
  return {
    op: 'insert',
    input,
    axis,
    dtype,
    values: { op: 'arrange', input: source, axes, shape, dtype: source.dtype },
    positions: memoryNode(ascending),
    slots: np.add(ascending, np.arange(ascending.size)),
    shape: input.shape.with(axis, input.shape[axis] + ascending.size),
  };
}

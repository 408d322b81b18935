// The functions that chunked arrays support, as nodes. Arguments are checked, and dtypes found, by
// calling the real function on a stand-in that has almost no elements.

import * as np from '../index.js';

import { typeError } from '../base/errors.js';
import { sizeOf } from '../view/view.js';
import { castNode, standIn, storedDType } from './blocks.js';
import { foldNamed, optionsOf, ownOptions } from './fold-names.js';
import { concatenateNode, memoryNode, type Node } from './graph.js';

export type Options = np.Kwargs;

export function normalise(axis: unknown, ndim: number): number {
  return (Number(axis) + ndim) % ndim;
}

export function flattened(node: Node): Node {
  return node.shape.length === 1
    ? node
    : { op: 'flatten', input: node, shape: [sizeOf(node.shape)], dtype: node.dtype };
}

export function reduceNode(name: string, input: Node, options: Options): Node {
  const { axis = null, keepdims, initial } = options;
  const { kernel } = foldNamed(name);
  const takesDType = optionsOf(name, false).includes('dtype');
  const reduce = np[name as 'sum'] as (a: np.NDArray, options: object) => np.NDArray;
  reduce(standIn(input), options);
  const dtype = storedDType(reduce(standIn(input), { ...options, keepdims: true }));
  // Partial results in float16 would lose most of their digits.
  if (dtype === 'float16' && takesDType)
    return castNode(reduceNode(name, input, { ...options, dtype: 'float32' }), dtype);
  if (kernel !== undefined && !dtype.startsWith('float'))
    throw typeError(`${name}: dtype: a chunked ${name} needs a float dtype, got ${dtype}`);
  const all = input.shape.map((_, i) => i);
  const given =
    axis === null ? all : typeof axis === 'object' ? Array.from(axis as ArrayLike<unknown>) : [axis];
  const axes = all.filter((i) => given.some((one) => normalise(one, all.length) === i));
  const reducer = {
    name,
    axes,
    dtype: takesDType ? dtype : undefined,
    options: ownOptions(options),
  };
  const shape = input.shape.flatMap((length, i) => (axes.includes(i) ? (keepdims ? [1] : []) : [length]));
  return {
    op: 'reduce',
    input,
    reducer,
    initial: initial === undefined ? undefined : memoryNode(np.array(initial as np.Scalar, { dtype })),
    shape,
    dtype,
  };
}

export function cumsumNode(node: Node, options: Options): Node {
  const { axis = null } = options;
  const dtype = storedDType(np.cumsum(standIn(node), options as np.CumprodOptions) as np.NDArray);
  if (dtype === 'float16') return castNode(cumsumNode(node, { ...options, dtype: 'float32' }), dtype);
  const input = axis === null || node.shape.length === 0 ? flattened(node) : node;
  return { op: 'cumsum', input, axis: normalise(axis ?? 0, input.shape.length), shape: input.shape, dtype };
}

/** `parts` holds nodes, and JS scalars, which are weak. */
export function joinNodes(parts: readonly (Node | np.Scalar)[], options: Options): Node {
  const { axis = 0 } = options;
  // With no length along the axis, stand-ins can have their real shape otherwise.
  const standIns = parts.map((part) => {
    if (typeof part !== 'object') return part;
    const along = axis === null ? NaN : normalise(axis, part.shape.length);
    return Number.isNaN(along)
      ? standIn(part)
      : np.empty(
          part.shape.map((length, i) => (i === along || along < 0 ? 0 : length)),
          { dtype: part.dtype },
        );
  });
  const dtype = storedDType(np.concatenate(standIns, options as { axis?: number }));
  const nodes = parts.map((part) =>
    typeof part === 'object' ? part : memoryNode(np.array(part, { dtype })),
  );
  return axis === null
    ? concatenateNode(nodes.map(flattened), 0, dtype)
    : concatenateNode(nodes, normalise(axis, nodes[0].shape.length), dtype);
}

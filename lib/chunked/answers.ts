// Which functions a chunked array answers, and with what nodes.

import * as np from '../index.js';

import { checkOptionNames } from '../args/option-names.js';
import { attribute, typeError } from '../base/errors.js';
import { isLiteral, mapNode, Operand, toNode } from './blocks.js';
import { ELEMENTWISE } from './calls.js';
import { isJoinable, isQuantile, optionsOf, takesWindows } from './fold-names.js';
import { foldNode } from './folds.js';
import { cumsumNode, flattened, joinNodes, reduceNode, type Options } from './functions.js';
import { memoryNode, UNKNOWN_LENGTH, type Node } from './graph.js';
import { insertNode } from './insert.js';
import { distinctValues } from './keys.js';
import { topNodes } from './top.js';

/** The functions that are no folds, with their options. */
const OPTIONS = new Map([
  ['cumsum', ['axis', 'dtype', 'by']],
  ['insert', ['axis']],
  ['concatenate', ['axis', 'dtype', 'casting']],
  ['topK', ['axis', 'mode']],
  ['unique', []],
]);

export function elementwiseNode(name: string, args: readonly unknown[], options: Options): Node {
  const refused = ['out', 'where', 'copy'].find((option) => options[option] !== undefined);
  if (refused) throw typeError(`${name}: ${refused}: it is not supported on a chunked array`);
  const operand = (value: unknown): unknown =>
    isLiteral(value) ? (value ?? null) : new Operand(toNode(value));
  const given = Object.entries(options).flatMap(([option, value]) =>
    value === undefined ? [] : [[option, operand(value)] as const],
  );
  return mapNode(name, ...args.map(operand), ...(given.length > 0 ? [Object.fromEntries(given)] : []));
}

/** Chunked arrays among the arguments have become Operands. Undefined declines the call. */
export function answer(
  name: string,
  args: readonly unknown[],
  options: Options,
  chunkBytes: number,
): Node | Node[] | undefined {
  const [first, ...rest] = args;
  if (ELEMENTWISE.includes(name))
    return name === 'where' && args.length === 1 ? undefined : elementwiseNode(name, args, options);
  const isGrouped = options.by !== undefined || options.window !== undefined;
  const isFold = isGrouped ? takesWindows(name) || name === 'cumsum' : isQuantile(name);
  if (!isFold && !isJoinable(name) && !OPTIONS.has(name)) return undefined;
  checkOptionNames(name, options, OPTIONS.get(name) ?? optionsOf(name, isGrouped));
  if (rest[0] instanceof Operand)
    throw typeError(
      `${name}: ${name === 'insert' ? 'obj: positions' : 'its second argument'} must be in memory; compute them first`,
    );
  if (name === 'concatenate')
    return Array.isArray(first)
      ? joinNodes(
          first.map((part: unknown) => (typeof part === 'object' ? toNode(part) : (part as np.Scalar))),
          options,
        )
      : undefined;
  const input = toNode(first);
  try {
    if (isFold) return foldNode({ name, input, rest, options, chunkBytes });
    if (name === 'topK') return topNodes(input, rest[0], options, chunkBytes);
  } catch (error) {
    throw (error as Error).message.startsWith(`${name}: `) ? error : attribute(error, name);
  }
  if (name === 'unique')
    return {
      op: 'late',
      shape: [UNKNOWN_LENGTH],
      dtype: input.dtype,
      resolve: async (compute) => memoryNode(await distinctValues(flattened(input), chunkBytes, compute)),
    };
  if (name === 'cumsum') return cumsumNode(input, options);
  if (name === 'insert')
    return insertNode(input, rest[0], rest[1] instanceof Operand ? rest[1] : { given: rest[1] }, options);
  return reduceNode(name, input, options);
}

// Reading nested JS arrays.

import { describe, expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { allocate } from '../memory/allocate.js';
import { copyInto } from '../memory/copying.js';
import { FLOAT64, isTime, Kind, OBJECT, promoteAll, timeDType, type DTypeInfo } from '../view/dtypes.js';
import { dtypeOfScalar, isScalar, toElement } from '../view/elements.js';
import { isDate } from '../view/times.js';
import { checkedSize, MAX_DIMS, packedStrides, sameShape, type View } from '../view/view.js';
import { viewOfArray } from './arrays.js';

function cyclicError(argument: string): ValueError {
  return new ValueError(expected(argument, 'a list of finite depth', 'a cyclic one, which contains itself'));
}

/** The shape that the first item at each depth implies. Every other item is checked against it. */
function shapeOf(root: readonly unknown[], argument: string): number[] {
  if (typeof root[0] === 'number') return [root.length];
  const shape = [];
  const ancestors: unknown[] = [];
  let item: unknown = root;
  while (Array.isArray(item)) {
    if (ancestors.includes(item)) throw cyclicError(argument);
    if (shape.length === MAX_DIMS)
      throw new ValueError(expected(argument, `at most ${MAX_DIMS} dimensions`, 'a list nested deeper'));
    ancestors.push(item);
    shape.push(item.length);
    if (item.length === 0) return shape;
    item = item[0];
  }
  const row = isScalar(item) ? undefined : viewOfArray(item, argument);
  return row ? [...shape, ...row.shape] : shape;
}

/** Nearly all lists hold only numbers. Returns the next free index, or -1 at anything else. */
function readNumbers(
  list: unknown,
  shape: readonly number[],
  depth: number,
  into: Float64Array,
  at: number,
): number {
  const length = shape[depth];
  if (!Array.isArray(list) || list.length !== length) return -1;
  if (depth < shape.length - 1) {
    for (let i = 0; i < length && at >= 0; i++) at = readNumbers(list[i], shape, depth + 1, into, at);
    return at;
  }
  for (let i = 0; i < length; i++) {
    const item: unknown = list[i];
    if (typeof item !== 'number') return -1;
    into[at + i] = item;
  }
  return at + length;
}

interface Visitor {
  leaf(value: unknown): void;
  /** A typed array or an NDArray in place of the innermost lists. */
  block(view: View): void;
}

/** Visits the leaves in C order, and says where a list is ragged or a leaf is refused. */
function walk(
  root: readonly unknown[],
  shape: readonly number[],
  argument: string,
  leaves: 'scalars' | 'floats' | 'any',
  visitor: Visitor,
): void {
  const path: number[] = [];
  const checked = shape.includes(0) ? new Map<unknown, number>() : undefined;
  const ancestors: unknown[] = [];
  const position = (depth: number): string =>
    argument +
    path
      .slice(0, depth)
      .map((i) => `[${i}]`)
      .join('');

  const refuse = (item: unknown, depth: number, block: View | undefined): Error => {
    if (ancestors.slice(0, depth).includes(item)) return cyclicError(position(depth));
    const wanted =
      depth < shape.length
        ? `a list of shape ${formatShape(shape.slice(depth))}`
        : 'a number, bigint or boolean';
    if (block || Array.isArray(item) || isScalar(item)) {
      const got = block ? `shape ${formatShape(block.shape)}` : describe(item);
      return new ValueError(`${expected(position(depth), wanted, got)}; the nesting is ragged`);
    }
    const hole = !(path[depth - 1] in (ancestors[depth - 1] as unknown[]));
    return typeError(expected(position(depth), wanted, hole ? 'a hole' : describe(item)));
  };

  const leaf = (item: unknown, depth: number): void => {
    try {
      visitor.leaf(item);
    } catch (error) {
      // The position is worked out only now, since that is slow.
      if (error instanceof Error) error.message = error.message.replace(argument, () => position(depth));
      throw error;
    }
  };

  const visit = (item: unknown, depth: number): void => {
    if (depth === shape.length && (isScalar(item) || (item === null && leaves === 'floats'))) {
      leaf(item, depth);
    } else if (Array.isArray(item) && item.length === shape[depth]) {
      // Shared rows can describe 2^50 empty lists, which no allocation has ruled out.
      if (checked?.get(item) === depth) return;
      checked?.set(item, depth);
      ancestors[depth] = item;
      for (let i = 0; i < shape[depth]; i++) {
        path[depth] = i;
        visit(item[i], depth + 1);
      }
    } else {
      const block = viewOfArray(item, argument);
      if (block && sameShape(block.shape, shape.slice(depth))) visitor.block(block);
      else if (leaves === 'any' && !block && depth === shape.length && !Array.isArray(item))
        leaf(item, depth);
      else throw refuse(item, depth, block);
    }
  };
  visit(root, 0);
}

function inferDType(list: readonly unknown[], shape: readonly number[], argument: string): DTypeInfo {
  const seen = new Set<DTypeInfo>();
  walk(list, shape, argument, 'scalars', {
    leaf: (value) => seen.add(dtypeOfScalar(value as number)),
    block: (view) => seen.add(view.dtype),
  });
  return seen.size === 0 ? FLOAT64 : promoteAll([...seen]);
}

function firstLeaf(list: unknown, depth: number): unknown {
  return depth > 0 && Array.isArray(list) ? firstLeaf(list[0], depth - 1) : list;
}

/** A new array. Without a dtype it is inferred from the leaves' types, never from their values. */
export function readNested(list: readonly unknown[], argument: string, wanted?: DTypeInfo): View {
  const shape = shapeOf(list, argument);
  checkedSize(shape, argument);
  const first = firstLeaf(list, shape.length);
  if (!wanted && (isDate(first) || (first === null && list.some(isDate))))
    return readNested(list, argument, timeDType(Kind.Datetime, 'ms'));
  // Memory is asked for before any walk, since lists that share their rows can describe more
  // elements than a walk could ever visit. A bad first leaf ends the walk at once.
  const likely = isScalar(first)
    ? dtypeOfScalar(first)
    : (viewOfArray(first, argument)?.dtype ?? (wanted && isTime(wanted) ? wanted : undefined));
  const view = likely && allocate(shape, wanted ?? likely);
  if (
    view?.dtype === FLOAT64 &&
    readNumbers(list, shape, 0, view.memory.storage as Float64Array, view.memory.base) >= 0
  )
    return view;

  const dtype = wanted ?? inferDType(list, shape, argument);
  const target = view?.dtype === dtype ? view : allocate(shape, dtype);
  let next = 0;
  walk(
    list,
    shape,
    argument,
    dtype.kind >= Kind.Object ? 'any' : wanted?.kind === Kind.Float ? 'floats' : 'scalars',
    {
      leaf(value) {
        target.put(next++, toElement(value === null && dtype !== OBJECT ? NaN : value, dtype, argument));
      },
      block(block) {
        copyInto(target.with(block.shape, packedStrides(block.shape), next), block, argument);
        next += block.size;
      },
    },
  );
  return target;
}

// The functions that a Categorical answers, by running them on its codes.

import type { ArrayFunction, Kwargs } from '../../types/protocol.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { isPlainObject } from '../args/options.js';
import { formatShape, ValueError } from '../base/errors.js';
import { NotImplemented } from '../base/symbols.js';
import { withSharedCategories } from '../compute/key-sets.js';
import { categoryAt, mapCategories, ownKey, toKey, type Categories, type Key } from '../compute/keys.js';
import { takeAlong } from '../compute/take.js';
import { flatRun } from '../memory/copying.js';
import { INT64 } from '../view/dtypes.js';
import { readOnly, sliceAxis } from '../view/reshaping.js';
import { isDate } from '../view/times.js';
import { View } from '../view/view.js';
import type { NDArray } from './ndarray.js';

export function exposeCategories(categories: Categories): unknown {
  if (categories instanceof View) return wrap(readOnly(categories));
  return Object.fromEntries(Object.entries(categories).map(([name, part]) => [name, wrap(readOnly(part))]));
}

export function withCodes(key: Key, codes: unknown): Key {
  const view = toView(codes, 'codes');
  if (view.shape.length === 1) return { ...key, codes: view };
  throw new ValueError(`a Categorical has one axis, and this would have shape ${formatShape(view.shape)}`);
}

/** One value is a column of one row. */
function toRows(value: unknown): Key {
  const listed = (item: unknown): unknown =>
    typeof item !== 'object' || item === null || isDate(item) ? [item] : item;
  return toKey(
    isPlainObject(value)
      ? Object.fromEntries(Object.entries(value).map(([name, item]) => [name, listed(item)]))
      : listed(value),
    'values',
  );
}

/** The first Categorical's order of categories is kept where it can be. */
function toSharedKeys(values: readonly unknown[]): Key[] {
  const first = ownKey(values.find(ownKey)) as Key;
  return withSharedCategories([
    { ...first, codes: sliceAxis(first.codes, 0, 0, 0) },
    ...values.map(toRows),
  ]).slice(1);
}

export function answerForKeys(
  func: ArrayFunction,
  args: readonly unknown[],
  kwargs: Kwargs,
  make: (key: Key) => unknown,
): unknown {
  const run = (...given: unknown[]): unknown => func.implementation(...given, kwargs);
  const codesOf = (keys: readonly Key[]): NDArray[] => keys.map(({ codes }) => wrap(codes));
  const own = ownKey(args[0]);
  if (kwargs.out !== undefined && !/qual$/.test(func.name)) return NotImplemented;
  if (/^(equal|notEqual|isin)$/.test(func.name)) return run(...codesOf(toSharedKeys(args)));
  if (func.name === 'concatenate' && Array.isArray(args[0]) && kwargs.dtype === undefined) {
    const keys = toSharedKeys(args[0]);
    return make(withCodes(keys[0], run(codesOf(keys))));
  }
  if (func.name === 'lexsort') return run(args[0]);
  if (!own) return NotImplemented;
  switch (func.name) {
    case 'insert': {
      const keys = toSharedKeys([args[0], args[2]]);
      return make(withCodes(keys[0], run(wrap(keys[0].codes), args[1], wrap(keys[1].codes))));
    }
    case 'take':
    case 'delete':
    case 'sort': {
      const codes = run(wrap(own.codes), ...args.slice(1));
      return typeof codes === 'number' ? categoryAt(own, codes) : make(withCodes(own, codes));
    }
    case 'argsort':
    case 'shape':
    case 'ndim':
    case 'size':
      return run(wrap(own.codes));
    case 'unique': {
      const [codes, ...extras] = [run(wrap(own.codes))].flat();
      const values = exposeCategories(
        mapCategories(own.categories, (part) => takeAlong(part, flatRun(toView(codes, 'codes'), INT64))),
      );
      return extras.length === 0 ? values : [values, ...extras];
    }
    default:
      return NotImplemented;
  }
}

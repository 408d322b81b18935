// The functions that a Categorical answers, by running them on its codes.

import type { ArrayFunction, Kwargs } from '../../types/protocol.js';
import { wrap } from '../args/brand.js';
import { toMask, toView } from '../args/operands.js';
import { isPlainObject, toFlag } from '../args/options.js';
import { describe, expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { checkHeapRoom } from '../base/heap.js';
import { NotImplemented } from '../base/symbols.js';
import {
  withCategories,
  withMissingCategory,
  withSharedCategories,
  withSharedCategoriesKept,
} from '../compute/keys/key-sets.js';
import {
  categoryAt,
  mapCategories,
  missingCodeOf,
  ownKey,
  recoded,
  type Categories,
  type Key,
} from '../compute/keys/key.js';
import { toKey } from '../compute/keys/to-key.js';
import { takeAlong } from '../compute/indexing/take.js';
import { foldAll } from '../compute/numeric/fold-all.js';
import { endOf } from '../folds/ends.js';
import { asDType, flatRun } from '../memory/copying.js';
import { mapped } from '../memory/mapping.js';
import { BOOL, FLOAT64, INT32, INT64 } from '../view/dtypes.js';
import { toNested } from '../view/elements.js';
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

/** Declared categories keep their order, by the first of each that are joined. */
export function mappedKey(key: Key, change: unknown): Key {
  if (typeof change !== 'function') throw typeError(expected('change', 'a function', describe(change)));
  checkHeapRoom(key.count);
  const results = Array.from({ length: key.count }, (_, code) =>
    (change as (from: unknown) => unknown)(categoryAt(key, code)),
  );
  let each = toKey(results, 'the results');
  if (key.isDeclared) {
    const order = [...new Set(toNested(each.codes) as number[])];
    const missing = missingCodeOf(each);
    const known = toView(
      order.filter((code) => code !== missing),
      'order',
      INT64,
    );
    each = withCategories(each, wrap(takeAlong(each.categories as View, known)));
  }
  return { ...each, codes: recoded(key.codes, each.codes) };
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
function toSharedKeys(values: readonly unknown[], share = withSharedCategoriesKept): Key[] {
  const first = ownKey(values.find(ownKey)) as Key;
  return share([{ ...first, codes: sliceAxis(first.codes, 0, 0, 0) }, ...values.map(toRows)]).slice(1);
}

interface Call {
  readonly args: readonly unknown[];
  readonly kwargs: Kwargs;
  /** The function itself, with the call's options unless others are given. */
  readonly run: (given: unknown[], options?: Kwargs) => unknown;
  readonly make: (key: Key) => unknown;
}

type Answer = (call: Call) => unknown;

const codesOf = (keys: readonly Key[]): NDArray[] => keys.map(({ codes }) => wrap(codes));

/** For a function whose first argument must be the Categorical. */
function ofFirst(answer: (key: Key, call: Call) => unknown): Answer {
  return (call) => {
    const own = ownKey(call.args[0]);
    return own && call.kwargs.out === undefined ? answer(own, call) : NotImplemented;
  };
}

/** From a code, or an array of them. */
function fromCodes(key: Key, codes: unknown, { make }: Call): unknown {
  return typeof codes === 'number' ? categoryAt(key, codes) : make(withCodes(key, codes));
}

function gapsIn(key: Key): View | undefined {
  const missing = missingCodeOf(key);
  return missing === undefined ? undefined : mapped('equal', INT32, key.codes, missing);
}

const compare: Answer = ({ args, run }) => run(codesOf(toSharedKeys(args, withSharedCategories)));
const move = ofFirst((key, call) => fromCodes(key, call.run([wrap(key.codes), ...call.args.slice(1)]), call));
const measure = ofFirst((key, { run }) => run([wrap(key.codes)]));

function counting(skipsAlways: boolean): Answer {
  return ofFirst((key, { run, kwargs }) => {
    const gaps = toFlag(kwargs.skipNan, 'skipNan') || skipsAlways ? gapsIn(key) : undefined;
    if (!gaps) return run([wrap(key.codes)]);
    const where = mapped('less', BOOL, gaps, toMask(kwargs.where, gaps.shape) ?? true);
    return run([wrap(key.codes)], { ...kwargs, where: wrap(where) });
  });
}

function end(isLast: boolean): Answer {
  return ofFirst((key, call) => {
    const [wider, filler] = withMissingCategory(key) ?? [key, undefined];
    const codes = endOf(isLast, key.codes, call.kwargs, { find: () => gapsIn(key), filler });
    const found = toView(codes, 'codes');
    if (found.shape.length === 0) return categoryAt(wider, found.at(found.offset) as number);
    return fromCodes(found.size > 0 && foldAll('max', found) === key.count ? wider : key, codes, call);
  });
}

const fill = ofFirst((key, call) => {
  const [gaps, missing] = [gapsIn(key), missingCodeOf(key)];
  const filled = toView(call.run([wrap(mapped('select', FLOAT64, gaps ?? false, NaN, key.codes))]), 'codes');
  return fromCodes(key, wrap(asDType(mapped('replaceNan', FLOAT64, filled, missing ?? 0), INT32)), call);
});

function withFiller(key: Key, fillValue: unknown, make: Call['make']): [Key, unknown] {
  if (fillValue === undefined || fillValue === null) {
    const wider = withMissingCategory(key);
    if (wider) return wider;
    throw typeError('fillValue: it is needed, since these categories have no missing value');
  }
  const [own, given] = toSharedKeys([make(key), fillValue]);
  if (given.codes.size === 1) return [own, given.codes.at(given.codes.offset)];
  throw new ValueError(expected('fillValue', 'one value', String(given.codes.size)));
}

const ANSWERS = new Map<string, Answer>(
  Object.entries({
    equal: compare,
    notEqual: compare,
    isin: compare,
    take: move,
    delete: move,
    sort: move,
    argsort: measure,
    shape: measure,
    ndim: measure,
    size: measure,
    count: counting(true),
    countDistinct: counting(false),
    first: end(false),
    last: end(true),
    ffill: fill,
    bfill: fill,
    lexsort: ({ args, run }) => run([args[0]]),

    concatenate({ args: [parts], kwargs, run, make }) {
      if (!Array.isArray(parts) || kwargs.dtype !== undefined || kwargs.out !== undefined)
        return NotImplemented;
      const keys = toSharedKeys(parts);
      return make(withCodes(keys[0], run([codesOf(keys)])));
    },

    where({ args: [condition, ...choices], run, make }) {
      if (ownKey(condition) || choices.length < 2) return NotImplemented;
      const keys = toSharedKeys(choices);
      return make(withCodes(keys[0], run([condition, ...codesOf(keys)])));
    },

    insert: ofFirst((_key, { args, run, make }) => {
      const keys = toSharedKeys([args[0], args[2]]);
      return make(withCodes(keys[0], run([wrap(keys[0].codes), args[1], wrap(keys[1].codes)])));
    }),

    shift: ofFirst((key, { args, kwargs, run, make }) => {
      const [wider, fillValue] = withFiller(key, kwargs.fillValue, make);
      return make(withCodes(wider, run([wrap(wider.codes), args[1]], { ...kwargs, fillValue })));
    }),

    unique: ofFirst((key, { run }) => {
      const [codes, ...extras] = [run([wrap(key.codes)])].flat();
      const values = exposeCategories(
        mapCategories(key.categories, (part) => takeAlong(part, flatRun(toView(codes, 'codes'), INT64))),
      );
      return extras.length === 0 ? values : [values, ...extras];
    }),
  } satisfies Record<string, Answer>),
);

export function answersForKeys(name: string): boolean {
  return ANSWERS.has(name);
}

export function answerForKeys(
  func: ArrayFunction,
  args: readonly unknown[],
  kwargs: Kwargs,
  make: Call['make'],
): unknown {
  const answer = ANSWERS.get(func.name);
  const run = (given: unknown[], options = kwargs): unknown =>
    func.implementation(...given, ...(Object.keys(options).length > 0 ? [options] : []));
  return answer ? answer({ args, kwargs, run, make }) : NotImplemented;
}

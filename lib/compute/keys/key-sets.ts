// Bringing keys to one set of categories.

import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { asDType, flatRun } from '../../memory/copying.js';
import { FLOAT64, INT32, INT64, isInteger, isTime, Kind, OBJECT } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { holdsExactly } from '../../view/exactness.js';
import { sliceAxis } from '../../view/reshaping.js';
import { View, viewOfStorage } from '../../view/view.js';
import { castExactly, progression } from '../indexing/indices.js';
import { joinAlong } from '../indexing/join.js';
import {
  keyOfNumbers,
  missingCodeOf,
  countsOf,
  describeCategory,
  mapCategories,
  recoded,
  withoutUnused,
  type Key,
} from './key.js';
import { joinTexts } from './text-keys.js';
import { keyOfColumn, toKey } from './to-key.js';
import { foldAll } from '../numeric/fold-all.js';
import { stableOrder } from '../ordering/sorting.js';
import { takeAlong } from '../indexing/take.js';
import { toTimeOperand } from '../times/time-arithmetic.js';

function joined(parts: readonly View[]): View {
  const filled = parts.filter(({ size }) => size > 0);
  // A lone null has no type of its own, and is the missing value of the others.
  const typed = filled.find((part) => part.dtype !== OBJECT);
  if (!typed && filled.length > 0) return joinTexts(filled);
  const alike = (filled.length > 0 ? filled : parts).map((part) => {
    if (!typed || part.dtype !== OBJECT) return part;
    const items = toNested(part) as unknown[];
    if (isTime(typed.dtype) && items.some((item) => item !== null))
      return toTimeOperand(items, 'categories', typed.dtype) as View;
    return toView(items, 'categories', isTime(typed.dtype) ? typed.dtype : FLOAT64);
  });
  // Whole JS numbers must not take 64-bit keys through float64.
  const big = alike.find(({ dtype }) => dtype.big && isInteger(dtype));
  const exact = alike.map((part) =>
    big && part.dtype.kind <= Kind.Float ? (castExactly(part, big.dtype) ?? part) : part,
  );
  return joinAlong(exact, 0);
}

/** The key whose rows are the categories of all these, one after another. */
function keyOfCategories(keys: readonly Key[]): Key {
  const namesOf = ({ categories }: Key): string =>
    categories instanceof View ? 'one column' : `the columns ${Object.keys(categories).sort().join(', ')}`;
  const odd = keys.find((key) => namesOf(key) !== namesOf(keys[0]));
  if (odd) throw typeError(expected('categories', namesOf(keys[0]), namesOf(odd)));
  const all = mapCategories(keys[0].categories, (_, name) =>
    joined(keys.map(({ categories }) => (categories instanceof View ? categories : categories[name]))),
  );
  return all instanceof View
    ? keyOfColumn(all, 'categories')
    : toKey(Object.fromEntries(Object.entries(all).map(([name, part]) => [name, wrap(part)])), 'categories');
}

/** The first key's categories, if they hold all the others; otherwise all of them, ascending. */
export function withSharedCategories(keys: readonly Key[]): Key[] {
  const [first] = keys;
  if (keys.every(({ categories }) => categories === first.categories)) return [...keys];
  const all = keyOfCategories(keys);
  const own = sliceAxis(all.codes, 0, 0, first.count);
  // A cast to a common dtype may have made some of its own equal.
  const keepsFirst = all.count === first.count && keyOfNumbers(own).count === first.count;
  const table = keepsFirst ? recoded(all.codes, stableOrder(own)) : all.codes;
  let start = 0;
  return keys.map(({ codes, count }) => ({
    ...(keepsFirst ? first : all),
    codes: recoded(codes, sliceAxis(table, 0, (start += count) - count, count)),
  }));
}

/** The same, for keys whose rows go into the result. Categories that would become one are refused. */
export function withSharedCategoriesKept(keys: readonly Key[]): Key[] {
  const shared = withSharedCategories(keys);
  const partsOf = ({ categories }: Key): [string, View][] =>
    categories instanceof View ? [['', categories]] : Object.entries(categories);
  const dtypes = new Map(partsOf(shared[0]).map(([name, { dtype }]) => [name, dtype]));
  for (const [name, part] of keys.flatMap(partsOf)) {
    if (!isInteger(part.dtype) || dtypes.get(name) !== FLOAT64) continue;
    const inexact = (toNested(part) as unknown[]).find((item) => !holdsExactly(FLOAT64, item as bigint));
    if (inexact !== undefined)
      throw new ValueError(
        expected('categories', 'values that float64 holds, as some are floats or missing', describe(inexact)),
      );
  }
  return shared;
}

/** The key with a missing category, and the code of that. Undefined if its values cannot be missing. */
export function withMissingCategory(key: Key): [Key, number] | undefined {
  const { categories, count } = key;
  const code = missingCodeOf(key);
  if (code !== undefined) return [key, code];
  if (!(categories instanceof View) || categories.dtype.kind < Kind.Float) return undefined;
  const missing =
    categories.dtype === OBJECT
      ? viewOfStorage([null], OBJECT)
      : toView([NaN], 'categories', categories.dtype);
  return [{ ...key, count: count + 1, categories: joined([categories, missing]) }, count];
}

/** A missing value that `given` lacks becomes one more category. */
export function withCategories(key: Key, given: unknown): Key {
  const listed = toKey(given, 'categories');
  if (withoutUnused(listed).count < listed.codes.size)
    throw new ValueError(expected('categories', 'distinct values', 'some that repeat'));
  const order = flatRun(listed.codes, INT64);
  let categories = mapCategories(listed.categories, (part) => takeAlong(part, order));
  const used = withoutUnused(key);
  const missing = missingCodeOf(used);
  if (missing !== undefined && missingCodeOf(listed) === undefined && categories instanceof View)
    categories = joined([categories, sliceAxis(used.categories as View, 0, missing, 1)]);
  const count = categories instanceof View ? categories.size : order.size;
  const [wanted, result] = withSharedCategories([
    { codes: asDType(progression(0, count), INT32), count, categories },
    used,
  ]);
  if (result.count === count) return { ...result, isDeclared: true };
  const outside = Number(foldAll('argmin', countsOf(wanted), INT64));
  throw new ValueError(expected('values', 'only the given categories', describeCategory(result, outside)));
}

// Bringing keys to one set of categories.

import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import { expected, typeError, ValueError } from '../base/errors.js';
import { asDType, flatRun } from '../memory/copying.js';
import { missingIn } from '../memory/mapping.js';
import { FLOAT64, INT32, INT64, isInteger, isTime, Kind, OBJECT } from '../view/dtypes.js';
import { toNested } from '../view/elements.js';
import { sliceAxis } from '../view/reshaping.js';
import { View } from '../view/view.js';
import { castExactly, progression } from './indices.js';
import { joinAlong } from './join.js';
import {
  countsOf,
  describeCategory,
  keyOfColumn,
  mapCategories,
  recoded,
  toKey,
  withoutUnused,
  type Key,
} from './keys.js';
import { foldAll } from './fold-all.js';
import { stableOrder } from './sorting.js';
import { takeAlong } from './take.js';
import { toTimeOperand } from './time-arithmetic.js';

function joined(parts: readonly View[]): View {
  const filled = parts.filter(({ size }) => size > 0);
  // A lone null has no type of its own, and is the missing value of the others.
  const typed = filled.find((part) => part.dtype !== OBJECT);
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
  const keepsFirst = all.count === first.count;
  const table = keepsFirst
    ? recoded(all.codes, stableOrder(sliceAxis(all.codes, 0, 0, first.count)))
    : all.codes;
  let start = 0;
  return keys.map(({ codes, count }) => ({
    ...(keepsFirst ? first : all),
    codes: recoded(codes, sliceAxis(table, 0, (start += count) - count, count)),
  }));
}

function isMissingCategory({ categories, count }: Key): boolean {
  if (!(categories instanceof View) || count === 0) return false;
  const last = sliceAxis(categories, 0, count - 1, 1);
  return last.dtype === OBJECT ? last.at(last.offset) === null : missingIn(last) !== undefined;
}

/** A missing value that `given` lacks becomes one more category. */
export function withCategories(key: Key, given: unknown): Key {
  const listed = toKey(given, 'categories');
  if (withoutUnused(listed).count < listed.codes.size)
    throw new ValueError(expected('categories', 'distinct values', 'some that repeat'));
  const order = flatRun(listed.codes, INT64);
  let categories = mapCategories(listed.categories, (part) => takeAlong(part, order));
  const used = withoutUnused(key);
  if (isMissingCategory(used) && !isMissingCategory(listed) && categories instanceof View)
    categories = joined([categories, sliceAxis(used.categories as View, 0, used.count - 1, 1)]);
  const count = categories instanceof View ? categories.size : order.size;
  const [wanted, result] = withSharedCategories([
    { codes: asDType(progression(0, count), INT32), count, categories },
    used,
  ]);
  if (result.count === count) return result;
  const outside = Number(foldAll('argmin', countsOf(wanted), INT64));
  throw new ValueError(expected('values', 'only the given categories', describeCategory(result, outside)));
}

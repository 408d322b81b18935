// Finding a column's gaps, and adding to it the value that stands in for an absent row.

import type { Scalar } from '../../../types/dtypes.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { joinAlong } from '../../compute/indexing/join.js';
import { withMissingCategory, withSharedCategoriesKept } from '../../compute/keys/key-sets.js';
import { hasText, type Column } from '../../compute/keys/row-keys.js';
import { keyOfColumn } from '../../compute/keys/to-key.js';
import { countTrue } from '../../compute/numeric/fold-all.js';
import { scalarView } from '../../memory/allocate.js';
import { reshaped } from '../../memory/copying.js';
import { mapped, missingIn } from '../../memory/mapping.js';
import { BOOL, INT32, isTime, Kind, OBJECT, type DTypeInfo } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';
import { holdsExactly } from '../../view/exactness.js';
import { View } from '../../view/view.js';
import { asColumn, dtypeOf, lengthOf, type Values } from './columns.js';

/** A flag for each row. Undefined if none is missing. */
export function gapsIn(column: Column): View | undefined {
  if (column instanceof View) return missingIn(column);
  const known = hasText(column);
  return countTrue(known) < known.size ? mapped('logicalNot', BOOL, known) : undefined;
}

/** Such a column's type says nothing: it is what a reader gave for want of a value. */
export function hasNoValue(values: Values, name: string): boolean {
  const gaps = gapsIn(asColumn(values, name));
  return (gaps ? countTrue(gaps) : 0) === lengthOf(values);
}

export function eitherOf(flags: readonly (View | undefined)[]): View | undefined {
  return flags.reduce(
    (all, own) => (all && own ? mapped('logicalOr', BOOL, all, own) : (all ?? own)),
    undefined,
  );
}

/** One row. Null and undefined give a gap. */
export function fillerOf(dtype: DTypeInfo, fillValue: unknown, argument: string): View {
  const value = fillValue ?? (dtype.kind === Kind.Float ? NaN : null);
  if (value === null && dtype.kind < Kind.Float)
    throw new ValueError(`${argument} is ${dtype.name}, which has no gap for a row to get; give fillValue`);
  const fits =
    dtype === OBJECT ? value === null || typeof value === 'string' : isTime(dtype) || isScalar(value);
  const message = expected(
    'fillValue',
    `a value that ${argument} holds, as ${dtype === OBJECT ? 'text' : dtype.name}`,
    describe(value),
  );
  if (!fits) throw typeError(message);
  if (dtype.kind <= Kind.Float && !holdsExactly(dtype, value as Scalar)) throw new ValueError(message);
  return reshaped(scalarView(value, dtype, 'fillValue'), [1]);
}

/** With one more row, which position -1 then picks. */
export function withFiller(values: Values, fillValue: unknown, argument: string): Values {
  const filler = fillerOf(dtypeOf(values), fillValue, argument);
  if (values instanceof View) return joinAlong([values, filler], 0);
  const missing = (fillValue ?? null) === null ? withMissingCategory(values) : undefined;
  const [own, added] = missing
    ? [missing[0], { codes: fillerOf(INT32, missing[1], argument) }]
    : withSharedCategoriesKept([values, keyOfColumn(filler, 'fillValue')]);
  return { ...own, codes: joinAlong([own.codes, added.codes], 0) };
}

// Columns that come with types of their own, as Arrow's and Parquet's do.

import type { Scalar } from '../../../types/dtypes.js';
import { wrap } from '../../args/brand.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { checkHeapRoom } from '../../base/heap.js';
import { compare } from '../../compute/elementwise/elementwise.js';
import { castExactly } from '../../compute/indexing/indices.js';
import { type Key } from '../../compute/keys/key.js';
import { keyOfNumberedTexts } from '../../compute/keys/text-keys.js';
import { keyOfColumn, toKey } from '../../compute/keys/to-key.js';
import { countTrue, foldAll } from '../../compute/numeric/fold-all.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { asDType, copyOf, flatRun } from '../../memory/copying.js';
import { mapped, missingIn, retyped, ticksOf } from '../../memory/mapping.js';
import { BOOL, FLOAT64, INT64, isTime, Kind } from '../../view/dtypes.js';
import { toNested } from '../../view/elements.js';
import { NAT } from '../../view/times.js';
import { View } from '../../view/view.js';
import type { ColumnType } from '../text/settings.js';

export type ColumnValues = View | Key;

/** Whether float64 holds each of these integers exactly. */
export function fitsDoubles(integers: View): boolean {
  if (
    integers.size === 0 ||
    (['min', 'max'] as const).every((op) => Number.isSafeInteger(Number(foldAll(op, integers))))
  )
    return true;
  const floats = copyOf(integers, FLOAT64);
  return (
    (foldAll('max', floats) as number) < integers.dtype.limit &&
    countTrue(compare('notEqual', copyOf(floats, integers.dtype), integers)) === 0
  );
}

/** Missing values become NaN or NaT, and whole numbers with gaps float64, if that loses nothing. */
export function withGaps(values: View, gaps: View | undefined, name: string): ColumnValues {
  if (!gaps || countTrue(gaps) === 0) return values;
  if (isTime(values.dtype)) return retyped(mapped('select', INT64, gaps, NAT, ticksOf(values)), values.dtype);
  if (values.dtype.kind === Kind.Float) return mapped('select', values.dtype, gaps, NaN, values);
  const known = mapped('select', values.dtype, gaps, 0, values);
  if (values.dtype !== BOOL && fitsDoubles(known)) return mapped('select', FLOAT64, gaps, NaN, known);
  checkHeapRoom(values.size);
  const flags = toNested(gaps) as boolean[];
  return toKey(
    (toNested(known) as Scalar[]).map((value, row) => (flags[row] ? null : String(value))),
    name,
  );
}

/** Refuses a cast that would change a value, but for a float's rounding and a time's coarser unit. */
export function asColumnType(
  values: ColumnValues,
  type: ColumnType,
  name: string,
  fillValue?: Scalar,
): ColumnValues {
  const argument = `column ${describe(name)}`;
  if (type === undefined) return values;
  if (!(values instanceof View)) {
    if (type === 'text') return values;
    if (type.kind === Kind.Datetime && values.categories instanceof View)
      return takeAlong(asDType(values.categories, type), flatRun(values.codes, INT64));
    throw typeError(expected(argument, type.name, 'text'));
  }
  if (type === 'text') {
    const key = keyOfColumn(values, argument);
    const words = (wrap(key.categories as View).toJSON() as (Scalar | string | null)[]).map((value) =>
      value === null || Number.isNaN(value) ? null : String(value),
    );
    return keyOfNumberedTexts(key.codes, words);
  }
  if ((isTime(type) || isTime(values.dtype)) && type.kind !== values.dtype.kind)
    throw typeError(expected(argument, type.name, values.dtype.name));
  const gaps = fillValue === undefined || isTime(type) ? undefined : missingIn(values);
  const filled = gaps ? mapped('select', FLOAT64, gaps, fillValue as Scalar, values) : values;
  const cast = type.kind >= Kind.Float ? asDType(filled, type) : castExactly(filled, type);
  if (cast) return cast;
  throw new ValueError(
    `${argument}: ${type.name} cannot hold all its values; choose a float dtype, or for missing ones give fillValue`,
  );
}

// Columns that come with types of their own, as Arrow's and Parquet's do.

import type { Scalar } from '../../../types/dtypes.js';
import { wrap } from '../../args/brand.js';
import { describe, expected, typeError, ValueError } from '../../base/errors.js';
import { checkHeapRoom } from '../../base/heap.js';
import { castExactly } from '../../compute/indexing/indices.js';
import { withoutUnused, type Key } from '../../compute/keys/key.js';
import { keyOfNumberedTexts } from '../../compute/keys/text-keys.js';
import { keyOfColumn } from '../../compute/keys/to-key.js';
import { fitsDoubles } from '../../compute/numeric/exact-casts.js';
import { takeAlong } from '../../compute/indexing/take.js';
import { scalarView } from '../../memory/allocate.js';
import { asDType, flatRun } from '../../memory/copying.js';
import { mapped, missingIn, retyped, setWhere, ticksOf } from '../../memory/mapping.js';
import { BOOL, FLOAT64, INT32, INT64, isInteger, isTime, Kind, type DTypeInfo } from '../../view/dtypes.js';
import { holdsExactly } from '../../view/exactness.js';
import { NAT } from '../../view/times.js';
import { View } from '../../view/view.js';
import type { ColumnType } from '../text/settings.js';

export type ColumnValues = View | Key;

/** The type of a column with gaps. Whole numbers that cannot be filled become float64, if that loses nothing. */
export function typeWithGaps(type: ColumnType, isLong: boolean, fillValue: Scalar = NaN): ColumnType {
  if (typeof type !== 'object' || type.kind >= Kind.Float || holdsExactly(type, fillValue)) return type;
  return type === BOOL || isLong ? 'text' : FLOAT64;
}

function asTexts(values: View, gaps: View | undefined, argument: string): Key {
  const key = keyOfColumn(values, argument);
  checkHeapRoom(key.count);
  const words = (wrap(key.categories as View).toJSON() as (Scalar | string | null)[]).map((value) =>
    value === null || Number.isNaN(value) ? null : String(value),
  );
  if (!gaps) return keyOfNumberedTexts(key.codes, words);
  // Under a gap there may be any value, which must not become a category.
  return withoutUnused(
    keyOfNumberedTexts(mapped('select', INT32, gaps, words.length, key.codes), [...words, null]),
  );
}

export function withNat(times: View, gaps: View | undefined): View {
  return gaps ? retyped(mapped('select', INT64, gaps, NAT, ticksOf(times)), times.dtype) : times;
}

/** What a gap becomes in this dtype. */
export function gapOf(dtype: DTypeInfo, name: string, fillValue: Scalar | undefined): View {
  if (isTime(dtype)) return retyped(scalarView(NAT, INT64, 'fillValue'), dtype);
  if (holdsExactly(dtype, fillValue ?? NaN)) return scalarView(fillValue ?? NaN, dtype, 'fillValue');
  const remedy =
    fillValue === undefined
      ? 'give fillValue, or a float dtype'
      : 'give a fillValue that it holds, or a wider dtype';
  throw new ValueError(
    `column ${describe(name)} has missing values, and ${dtype.name} has no ${String(fillValue ?? NaN)}; ${remedy}`,
  );
}

function asNumbers(
  values: View,
  nulls: View | undefined,
  type: DTypeInfo,
  name: string,
  fillValue?: Scalar,
): View {
  const nans = type.kind < Kind.Float || fillValue !== undefined ? missingIn(values) : undefined;
  const gaps = nulls && nans ? mapped('logicalOr', BOOL, nulls, nans) : (nulls ?? nans);
  const gap = gaps && gapOf(type, name, fillValue);
  const isKept = type === values.dtype || type.kind === Kind.Float;
  const cast = isKept
    ? asDType(values, type)
    : castExactly(gaps ? mapped('select', values.dtype, gaps, 0, values) : values, type);
  if (!cast)
    throw new ValueError(
      `column ${describe(name)}: ${type.name} cannot hold all its values; choose a float dtype`,
    );
  if (!gap) return cast;
  return cast === values ? mapped('select', type, gaps, gap, cast) : setWhere(cast, gaps, gap);
}

/**
 * `gaps` flags the rows that have no value, if there are any. With no type, the column keeps its own as far as it can.
 * It refuses a cast that would change a value, but for a float's rounding and a time's coarser unit.
 */
export function asColumn(
  values: ColumnValues,
  gaps: View | undefined,
  wanted: ColumnType,
  name: string,
  fillValue?: Scalar,
): ColumnValues {
  const argument = `column ${describe(name)}`;
  if (!(values instanceof View)) {
    if (typeof wanted !== 'object') return values;
    if (wanted.kind === Kind.Datetime && values.categories instanceof View)
      return takeAlong(asDType(values.categories, wanted), flatRun(values.codes, INT64));
    throw typeError(expected(argument, wanted.name, 'text'));
  }
  const { dtype } = values;
  const isLong = (flags: View): boolean =>
    isInteger(dtype) && !fitsDoubles(mapped('select', dtype, flags, 0, values));
  const type = wanted ?? (gaps && typeWithGaps(dtype, isLong(gaps), fillValue)) ?? dtype;
  if (type === 'text') return asTexts(values, gaps, argument);
  if (!isTime(type) && !isTime(dtype)) return asNumbers(values, gaps, type, name, fillValue);
  if (type.kind !== dtype.kind) throw typeError(expected(argument, type.name, dtype.name));
  return asDType(withNat(values, gaps), type);
}

import { copyOf } from '../../memory/copying.js';
import { FLOAT64, isInteger, type DTypeInfo } from '../../view/dtypes.js';
import type { View } from '../../view/view.js';
import { compare } from '../elementwise/elementwise.js';
import { castExactly } from '../indexing/indices.js';
import { countTrue, foldAll } from './fold-all.js';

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

/** The same numbers, or undefined. Comparing them would not show that a long integer has been rounded. */
export function castLosslessly(numbers: View, dtype: DTypeInfo): View | undefined {
  const mayRound = isInteger(numbers.dtype) && numbers.dtype.big && !isInteger(dtype);
  return mayRound && !fitsDoubles(numbers) ? undefined : castExactly(numbers, dtype);
}

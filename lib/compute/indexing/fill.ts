import type { NDArray } from '../../../types/classes.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { allocate, allocateZeros } from '../../memory/allocate.js';
import { copyInto } from '../../memory/copying.js';
import type { DTypeInfo } from '../../view/dtypes.js';
import { fitValues } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';

/** Overwrites `target` with broadcast values. JS values must fit its dtype. */
export function assignValues(target: View, values: unknown, argument: string): View {
  return copyInto(
    target,
    fitValues(toView(values, argument, target.dtype), target.shape, argument),
    argument,
  );
}

/** `empty` is zeroed too, so that it never shows another's memory. */
export function filled(
  shape: readonly number[],
  dtype: DTypeInfo,
  fortran: boolean,
  value: unknown,
  isZero: boolean,
): NDArray {
  return wrap(
    isZero
      ? allocateZeros(shape, dtype, fortran)
      : assignValues(allocate(shape, dtype, fortran), value, 'fillValue'),
  );
}

// Arguments that are arrays already, and are used in place.

import type { NDArray } from '../../types/classes.js';
import { describe, expected, formatShape, typeError, ValueError } from '../base/errors.js';
import { copyInto } from '../memory/copying.js';
import { checkAttached } from '../memory/disposal.js';
import { beforeWrite } from '../view/deferring.js';
import { dtypeOfTypedArray, type Storage } from '../view/dtypes.js';
import { sameShape, type View } from '../view/view.js';
import { isNDArray, VIEW, wrap } from './brand.js';
import { viewOfTypedArray, wrapStorage } from './wrapping.js';

/** The view behind an NDArray of this copy of ndfold, unchecked. */
export function ownView(value: unknown): View | undefined {
  return (value as Partial<NDArray> | null | undefined)?.[VIEW];
}

/** The view of a typed array or an NDArray, and undefined for anything else. */
export function viewOfArray(value: unknown, argument: string): View | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const view = ownView(value);
  if (view) return checkAttached(view, argument);
  const dtype = dtypeOfTypedArray(value);
  return dtype ? viewOfTypedArray(value as Storage, dtype, argument) : viewOfOtherCopy(value);
}

function viewOfOtherCopy(value: object): View | undefined {
  // Another copy of ndfold may be another version, so only its public members are used.
  if (!isNDArray(value)) return undefined;
  const { data, shape, strides, offset, writable } = value;
  return wrapStorage(data, { shape, strides, offset, dtype: value.dtype }, writable);
}

/** Whether two indices may name one element. Errs toward yes for strides that interleave. */
function mayOverlapItself(view: View): boolean {
  if (view.packed) return false;
  const axes = view.shape.map((length, axis) => ({ length, step: Math.abs(view.strides[axis]) }));
  let reach = 0;
  for (const { length, step } of axes.sort((a, b) => a.step - b.step)) {
    if (length > 1 && step <= reach) return true;
    reach += step * (length - 1);
  }
  return false;
}

/** An array that a call may write to. */
export function toTarget(value: unknown, argument: string): View {
  const view = viewOfArray(value, argument);
  if (!view) throw typeError(expected(argument, 'an NDArray or a typed array', describe(value)));
  if (mayOverlapItself(checkWritable(view, argument))) {
    throw new ValueError(
      expected(
        argument,
        'a separate element for each index',
        `overlapping strides ${formatShape(view.strides)}`,
      ),
    );
  }
  return view;
}

/** The `out` option, which has exactly the result's shape. */
export function toOut(value: unknown, shape: readonly number[]): View | undefined {
  if (value === undefined) return undefined;
  const out = toTarget(value, 'out');
  if (sameShape(out.shape, shape)) return out;
  throw new ValueError(expected('out', `shape ${formatShape(shape)}`, formatShape(out.shape)));
}

export function checkWritable(view: View, argument: string): View {
  beforeWrite();
  if (view.writable) return view;
  throw new ValueError(expected(argument, 'a writable array', 'a read-only view (copy it first)'));
}

/** Returns `out` if there is one, holding `result`; otherwise `result` as an NDArray. */
export function toArrayResult(result: View, out: View | undefined, givenOut: unknown): unknown {
  if (!out) return wrap(result);
  if (result !== out) copyInto(out, result, 'out');
  return givenOut;
}

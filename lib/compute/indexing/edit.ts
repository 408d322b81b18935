// What insert and delete share.

import { isAbsent, toAxis } from '../../args/axes.js';
import { toView } from '../../args/operands.js';
import { allocate } from '../../memory/allocate.js';
import { tryReshape } from '../../view/reshaping.js';
import { isFortran, type View } from '../../view/view.js';

export interface Edited {
  /** With no axis this stays N-d if flattening would copy it; the engine reads it in C order. */
  readonly arr: View;
  readonly shape: readonly number[];
  readonly axis: number;
}

export function toEdited(value: unknown, axis: unknown): Edited {
  const arr = toView(value, 'arr');
  if (!isAbsent(axis)) return { arr, shape: arr.shape, axis: toAxis(axis, arr.shape.length) };
  if (arr.shape.length === 1) return { arr, shape: arr.shape, axis: 0 };
  const shape = [arr.size];
  return { arr: tryReshape(arr, shape) ?? arr, shape, axis: 0 };
}

export function allocateEdited({ arr, shape }: Edited, newShape: readonly number[]): View {
  return allocate(newShape, arr.dtype, shape.length > 1 && isFortran(arr));
}

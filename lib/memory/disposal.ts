// `dispose()`: giving a result's memory back at once, by detaching its buffer from every view.

import type { TypedArray } from '../../types/dtypes.js';
import { addon } from '../addon/binary.js';
import { expected, typeError } from '../base/errors.js';
import { OBJECT } from '../view/dtypes.js';
import type { View } from '../view/view.js';
import { countDisposed } from './collecting.js';

/** Marks the storage of a disposed array, to tell it from one whose buffer was transferred. */
const DISPOSED = Symbol('disposed');

/** Does nothing to memory that the user supplied, or that is already gone. */
export function dispose(view: View): void {
  if (!view.ours || view.dtype === OBJECT || view.data.length === 0) return;
  countDisposed(view.data.length * view.dtype.bytes);
  addon.detach((view.data as TypedArray).buffer as ArrayBuffer);
  (view.data as unknown as Record<symbol, boolean>)[DISPOSED] = true;
}

export function goneError(data: object, argument: string): TypeError {
  const cause =
    DISPOSED in data ? 'one that has been disposed of' : 'one whose buffer was detached or shrunk';
  return typeError(expected(argument, 'an array that still has its memory', cause));
}

export function checkAttached(view: View, argument: string): View {
  if (view.data.length < view.end) throw goneError(view.data, argument);
  return view;
}

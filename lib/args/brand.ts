// How the layers below lib/ndarray know an NDArray, and make one, without importing its class.

import type { NDArray } from '../../types/classes.js';
import type { View } from '../view/view.js';

/** @internal */
export const VIEW: unique symbol = Symbol('view');

/** @internal Marks the NDArray of every installed copy of ndfold. */
export const BRAND = Symbol.for('ndfold.NDArray');

/** @internal */
export let OwnClass: new (view: View) => NDArray;

/** @internal The class calls this as it is defined. */
export function setOwnClass(type: unknown): void {
  OwnClass = type as typeof OwnClass;
}

/** @internal */
export function wrap(view: View): NDArray {
  return new OwnClass(view);
}

/** @internal Whether it is an NDArray of any installed copy of ndfold. */
export function isNDArray(value: unknown): value is NDArray {
  return typeof value === 'object' && value !== null && BRAND in value;
}

// What `register` has been told, and the conversion hook that it can supply.

import type { Constructor } from '../../types/protocol.js';
import { toNDArray } from '../base/symbols.js';

export type Implementation = (...args: unknown[]) => unknown;

export interface Registration {
  /** By function name; a ufunc's methods are `add.reduce` and so on. */
  readonly table: ReadonlyMap<string, Implementation>;
  readonly accepts: readonly Constructor[] | undefined;
  readonly derive: boolean;
  readonly coercible: boolean;
  readonly toNDArray: ((value: unknown) => unknown) | undefined;
}

// Every installed copy of ndfold shares the one map, so a later version may add to Registration but
// not change it.
const SHARED = Symbol.for('ndfold.registrations');
const shared = globalThis as { [SHARED]?: WeakMap<object, Registration> };
if (!shared[SHARED]) Reflect.defineProperty(globalThis, SHARED, { value: new WeakMap() });

/** By the class's prototype, which leaves the class itself untouched. */
export const registrations = shared[SHARED] ?? new WeakMap<object, Registration>();

/** By prototype: what makes a key of a type whose text and missing values no NDArray could hold. */
export const keyConverters = new WeakMap<object, (value: unknown) => unknown>();

export function prototypeOf(value: object): object | null {
  return Object.getPrototypeOf(value) as object | null;
}

export function converterOf(value: unknown): ((value: unknown) => unknown) | undefined {
  if (typeof value !== 'object') return undefined;
  for (let holder = value; holder !== null; holder = prototypeOf(holder)) {
    const registered = registrations.get(holder)?.toNDArray;
    if (registered) return registered;
    const method: unknown = Object.hasOwn(holder, toNDArray) && Reflect.get(holder, toNDArray, value);
    if (typeof method === 'function') return (self) => method.call(self) as unknown;
  }
  return undefined;
}

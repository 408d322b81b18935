// NDArray's own hooks. A subclass reaches them through `super`.

import type { ArrayFunction, Constructor, Kwargs, UfuncMethod } from '../../types/protocol.js';
import { isNDArray, NDArray } from '../array/ndarray.js';
import { arrayFunction, arrayUfunc, NotImplemented } from '../protocol.js';
import { DEFAULT_HOOK, findTakers } from './takers.js';

/** Set on functions made by `overridable`, whose options are optional in their own way. */
export const THIRD_PARTY = Symbol.for('ndfold.thirdParty');

function functionHook(
  func: ArrayFunction,
  types: readonly Constructor[],
  args: readonly unknown[],
  kwargs: Kwargs,
): unknown {
  if (!types.every((type) => isNDArray(type.prototype))) return NotImplemented;
  const omitted = THIRD_PARTY in func && Object.keys(kwargs).length === 0;
  return omitted ? func.implementation(...args) : func.implementation(...args, kwargs);
}

function ufuncHook(
  ufunc: ArrayFunction,
  method: UfuncMethod,
  inputs: readonly unknown[],
  kwargs: Kwargs,
): unknown {
  const types = findTakers([...inputs, kwargs.out, kwargs.where], arrayUfunc).map(({ type }) => type);
  return functionHook(
    method === '__call__' ? ufunc : (Reflect.get(ufunc, method) as ArrayFunction),
    types,
    inputs,
    kwargs,
  );
}

for (const [key, hook] of [
  [arrayFunction, functionHook],
  [arrayUfunc, ufuncHook],
] as const) {
  Object.defineProperty(hook, DEFAULT_HOOK, { value: true });
  Object.defineProperty(NDArray.prototype, key, { value: hook, writable: true, configurable: true });
}

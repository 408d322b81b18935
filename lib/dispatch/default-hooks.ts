// NDArray's own hooks. A subclass reaches them through `super`.

import type { ArrayFunction, Constructor, Kwargs, UfuncMethod } from '../../types/protocol.js';
import { isNDArray } from '../args/brand.js';
import { arrayUfunc, NotImplemented } from '../base/symbols.js';
import { findParticipants } from './participants.js';

/** Set on functions made by `overridable`, whose options are optional in their own way. */
export const THIRD_PARTY = Symbol.for('ndfold.thirdParty');

export function functionHook(
  func: ArrayFunction,
  types: readonly Constructor[],
  args: readonly unknown[],
  kwargs: Kwargs,
): unknown {
  if (!types.every((type) => isNDArray(type.prototype))) return NotImplemented;
  const omitted = THIRD_PARTY in func && Object.keys(kwargs).length === 0;
  return omitted ? func.implementation(...args) : func.implementation(...args, kwargs);
}

export function ufuncHook(
  ufunc: ArrayFunction,
  method: UfuncMethod,
  inputs: readonly unknown[],
  kwargs: Kwargs,
): unknown {
  const types = findParticipants([...inputs, kwargs.out, kwargs.where], arrayUfunc).map(({ type }) => type);
  return functionHook(
    method === '__call__' ? ufunc : (Reflect.get(ufunc, method) as ArrayFunction),
    types,
    inputs,
    kwargs,
  );
}

// What derivations are written with: the public, dispatching functions, and an array's shape.

import { isAbsent, toAxes } from '../args/axes.js';
import { wrap } from '../args/brand.js';
import { toView } from '../args/operands.js';
import type { Options } from '../args/options.js';
import { attribute, className, typeError } from '../base/errors.js';
import { arrayFunction } from '../base/symbols.js';
import { progression } from '../compute/indexing/indices.js';
import { sameShape, sizeOf } from '../view/view.js';
import { builtIns, type Derivation } from './definitions.js';
import { participantOf } from './participants.js';

export function derivationOf(name: string): Derivation | undefined {
  return builtIns().get(name)?.definition.derivation;
}

export function derive(name: string, args: readonly unknown[]): unknown {
  try {
    return derivationOf(name)?.run(...(args as never[]));
  } catch (error) {
    throw attribute(error, name);
  }
}

export function callByName(name: string, ...args: unknown[]): unknown {
  return builtIns()
    .get(name)
    ?.func(...args);
}

export function shapeOf(a: unknown): readonly number[] {
  if (!participantOf(a, arrayFunction)) return toView(a, 'a').shape;
  const { shape } = a as { shape?: unknown };
  if (Array.isArray(shape)) return shape as number[];
  throw typeError(`${className(a as object)} needs a shape property for its functions to be derived`);
}

export function withShape(a: unknown, change: (shape: readonly number[]) => readonly number[]): unknown {
  const shape = shapeOf(a);
  const wanted = change(shape);
  return sameShape(shape, wanted) ? a : callByName('reshape', a, wanted);
}

export function flattenedAny(a: unknown): unknown {
  return withShape(a, (shape) => [sizeOf(shape)]);
}

export function takeRange(a: unknown, axis: number, start: number, count: number, step = 1): unknown {
  return callByName('take', a, wrap(progression(start, count, step)), { axis });
}

export function countTermsOfAny(a: unknown, { axis, keepdims, where }: Options): unknown {
  const shape = shapeOf(a);
  if (where !== undefined)
    return callByName('sum', callByName('broadcastTo', where, shape), { axis, keepdims, dtype: 'float64' });
  return sizeOf(isAbsent(axis) ? shape : toAxes(axis, shape.length).map((i) => shape[i]));
}

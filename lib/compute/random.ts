// The streams of NumPy's legacy generator: `np.random.seed(42)` gives the same numbers in both.

import type { Shape } from '../../types/arrays.js';
import type { NDArray } from '../../types/classes.js';
import type { DType, Scalar, ScalarOf } from '../../types/dtypes.js';
import { addon } from '../addon/binary.js';
import { runRoutine } from '../addon/routines.js';
import { toShape } from '../args/axes.js';
import { wrap } from '../args/brand.js';
import { expected, formatShape, typeError } from '../base/errors.js';
import { allocate, allocateZeros } from '../memory/allocate.js';
import { copyOf, flatRun } from '../memory/copying.js';
import { FLOAT64, OBJECT, UINT32 } from '../view/dtypes.js';
import { broadcastShapes, broadcastView } from '../view/reshaping.js';
import { viewOfStorage, type View } from '../view/view.js';
import { progression } from './indices.js';
import { takeAlong } from './take.js';
import * as engine from '../addon/engine.js';

/** Each thread of the process has its own, seeded from the system on first use. */
let state: View | undefined;

export function reseed(key: View, isKeyList: boolean): View {
  state = allocateZeros([addon.twisterWords], UINT32);
  engine.seedRandom(Number(isKeyList), state, key);
  return state;
}

export function generator(): View {
  return state ?? reseed(viewOfStorage(crypto.getRandomValues(new Uint32Array(8)), UINT32), true);
}

/** The result's shape: `size`, to which the parameters must broadcast, or else theirs. */
export function toSize(size: unknown, first: View, second: View): readonly number[] {
  const natural = broadcastShapes(first.shape, second.shape, 'the second parameter');
  if (size === undefined) return natural;
  const shape = toShape(size, 'size');
  for (const parameter of [first, second])
    broadcastView(parameter, shape, `size ${formatShape(shape)}: a parameter`);
  return shape;
}

/** The next use seeds it from the system. */
export function forgetSeed(): void {
  state = undefined;
}

export type Drawn<D extends DType, Parameters, Size> = Size extends undefined
  ? [Parameters] extends [Scalar | undefined]
    ? ScalarOf[D]
    : NDArray<D>
  : NDArray<D>;

/** For functions that take the lengths as separate arguments, or as one list. The options come last. */
export function drawWithLengths(
  lengths: readonly unknown[],
  fill: (out: View, state: View) => unknown,
): unknown {
  const given = lengths.filter((length) => length !== undefined).slice(0, -1);
  const result = allocate(toShape(given.length === 1 ? given[0] : given), FLOAT64);
  fill(flatRun(result), generator());
  return given.length === 0 ? result.at(0) : wrap(result);
}

export interface DrawsWithLengths {
  (): number;
  (shape: Shape): NDArray<'float64'>;
  (...lengths: number[]): NDArray<'float64'>;
}

export function uniformValues(shape: readonly number[]): View {
  const result = allocate(shape, FLOAT64);
  engine.fillUniform(flatRun(result), generator());
  return result;
}

/** The positions from 0, in random order. */
export function randomOrder(count: number): View {
  const order = progression(0, count);
  runRoutine('shuffle', order, generator());
  return order;
}

/** A copy with its rows in random order. */
export function shuffledRows(a: View, argument: string): View {
  if (a.shape.length === 0) throw typeError(expected(argument, 'at least one axis', 'a 0-d array'));
  if (a.shape.length > 1 || a.dtype.bytes < 8 || a.dtype === OBJECT)
    return takeAlong(a, randomOrder(a.shape[0]));
  const copy = copyOf(a);
  runRoutine('shuffle', copy, generator());
  return copy;
}

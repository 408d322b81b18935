// The streams of NumPy's legacy generator: `np.random.seed(42)` gives the same numbers in both.

import type { NDArray } from '../../types/classes.js';
import type { DType, Scalar, ScalarOf } from '../../types/dtypes.js';
import { addon } from '../addon/binary.js';
import * as engine from '../addon/engine.js';
import { toShape } from '../args/axes.js';
import { formatShape } from '../base/errors.js';
import { allocateZeros } from '../memory/allocate.js';
import { UINT32 } from '../view/dtypes.js';
import { broadcastShapes, broadcastView } from '../view/reshaping.js';
import { viewOfStorage, type View } from '../view/view.js';

/** Each thread of the process has its own, seeded from the system on first use. */
let state: View | undefined;

export function reseed(key: View, isKeyList: boolean): View {
  state = allocateZeros([addon.randomStateWords], UINT32);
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

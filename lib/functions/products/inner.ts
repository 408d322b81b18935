import type { ArrayInput, AsOptions, Checked } from '../../../types/arrays.js';
import type { Product } from '../../../types/functions.js';
import type { OutOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { allDots, toFactors, toProductResult } from '../../compute/numeric/products.js';
import { define } from '../../dispatch/define.js';
import { mapped } from '../../memory/mapping.js';

type InnerCall<T extends Timing> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends Takes<T, OutOption> | undefined = undefined,
>(
  a: A,
  b: B,
  options?: Checked<O, Takes<T, OutOption>>,
) => Gives<T, Product<A, B, AsOptions<O>>>;

/**
 * The sum of products along the last axis of each, for every pair of their lanes.
 *
 * @param a The first array.
 * @param b The second.
 * @returns An array of the common dtype, or a JS scalar if no axis is left.
 * @throws {ValueError} If the axes to multiply differ in length.
 * @example
 * np.inner([[1, 2], [3, 4]], [1, 1]); // => [3, 7]
 * @see numpy.inner
 */
export const inner: Heavy<'inner', InnerCall<'now'>, InnerCall<'later'>> = define(
  {
    name: 'inner',
    args: ['a', 'b'],
    options: ['out'],
    relevant: ['a', 'b', 'out'],
    probes: ({ vector, matrix, of }) => [
      [vector, vector],
      [matrix, of([1, 0, -2, 4])],
    ],
  },
  (x: unknown, y: unknown, options: Options) => {
    const [a, b, dtype] = toFactors(x, y, ['a', 'b']);
    const isScaling = a.shape.length === 0 || b.shape.length === 0;
    return toProductResult(isScaling ? mapped('multiply', dtype, a, b) : allDots(a, b, dtype), options);
  },
);

import type { Options } from '../../args/options.js';
import { callByName } from '../../dispatch/derivation.js';
import { defineSpread } from '../../families/reductions.js';

/**
 * The standard deviation: the square root of `var`.
 *
 * @param a The array.
 * @returns It is float32 for float32, and otherwise float64. A JS scalar if there is no `axis`, `keepdims`
 * or `out`, and otherwise an array.
 * @throws {AxisError} If the array has no such axis.
 * @throws {ValueError} If both `ddof` and `correction` are given.
 * @example
 * np.std([1, 5]); // => 2
 * @see numpy.std
 */
export const std = defineSpread(
  'std',
  { takesRoot: true },
  {
    needs: ['var', 'sqrt'],
    run: (a: unknown, { out, ...options }: Options) =>
      callByName('sqrt', callByName('var', a, options), { out }),
  },
);

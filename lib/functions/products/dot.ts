import type { ArrayInput, AsOptions, Checked } from '../../../types/arrays.js';
import type { Product } from '../../../types/functions.js';
import type { OutOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { allDots, dotsOf, toFactors, toProductResult } from '../../compute/numeric/products.js';
import { define } from '../../dispatch/define.js';
import { mapped } from '../../memory/mapping.js';
import { moveAxisLast } from '../../view/reshaping.js';

type DotCall<T extends Timing> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends Takes<T, OutOption> | undefined = undefined,
>(
  a: A,
  b: B,
  options?: Checked<O, Takes<T, OutOption>>,
) => Gives<T, Product<A, B, AsOptions<O>>>;

/**
 * The inner product of vectors, or the product of matrices. In general, the last axis of `a` meets the last
 * but one of `b`.
 *
 * @param a The first array.
 * @param b The second.
 * @returns An array of the common dtype, or a JS scalar if no axis is left.
 * @throws {ValueError} If the axes to multiply differ in length.
 * @example
 * np.dot([1, 2], [3, 4]); // => 11
 * np.dot([[1, 2], [3, 4]], [1, 1]); // => [3, 7]
 * @see numpy.dot
 */
export const dot: Heavy<'dot', DotCall<'now'>, DotCall<'later'>> = define(
  {
    name: 'dot',
    args: ['a', 'b'],
    options: ['out'],
    relevant: ['a', 'b', 'out'],
    probes: ({ vector, matrix, of }) => [
      [vector, vector],
      [matrix, of([1, 0, -2, 4])],
    ],
    chains: true,
  },
  (x: unknown, y: unknown, options: Options) => {
    const [a, b, dtype] = toFactors(x, y, ['a', 'b']);
    if (a.shape.length === 0 || b.shape.length === 0)
      return toProductResult(mapped('multiply', dtype, a, b), options);
    if (a.shape.length === 1 && b.shape.length === 1) return toProductResult(dotsOf(a, b, dtype), options);
    return toProductResult(allDots(a, moveAxisLast(b, Math.max(0, b.shape.length - 2)), dtype), options);
  },
);

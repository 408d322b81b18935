import type { ArrayInput, AsOptions, Checked } from '../../../types/arrays.js';
import type { Product } from '../../../types/functions.js';
import type { Optional, OutOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toAxis } from '../../args/axes.js';
import type { Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { dotsOf, toFactors, toProductResult } from '../../compute/numeric/products.js';
import { define } from '../../dispatch/define.js';
import { moveAxisLast } from '../../view/reshaping.js';

type VecdotOptions = OutOption &
  Optional<{
    /** The axis of the vectors. Default: the last. */
    axis: number;
  }>;

type VecdotCall<T extends Timing> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends Takes<T, VecdotOptions> | undefined = undefined,
>(
  x1: A,
  x2: B,
  options?: Checked<O, Takes<T, VecdotOptions>>,
) => Gives<T, Product<A, B, AsOptions<O>>>;

/**
 * The inner product of each pair of vectors. The other axes broadcast.
 *
 * @param x1 The first vectors.
 * @param x2 The second.
 * @returns An array of the common dtype, or a JS scalar if no axis is left.
 * @throws {ValueError} If the axes to multiply differ in length.
 * @example
 * np.vecdot([[1, 2], [3, 4]], [[1, 0], [1, 1]]); // => [1, 7]
 * @see numpy.vecdot
 */
export const vecdot: Heavy<'vecdot', VecdotCall<'now'>, VecdotCall<'later'>> = define(
  {
    name: 'vecdot',
    args: ['x1', 'x2'],
    options: ['out', 'axis'],
    relevant: ['x1', 'x2', 'out'],
    probes: ({ vector, matrix, of }) => [
      [vector, vector],
      [matrix, of([1, 0, -2, 4])],
    ],
  },
  (x: unknown, y: unknown, options: Options) => {
    const [a, b, dtype] = toFactors(x, y, ['x1', 'x2']);
    if (a.shape.length === 0 || b.shape.length === 0)
      throw new ValueError(expected(a.shape.length === 0 ? 'x1' : 'x2', 'at least one axis', 'a 0-d array'));
    const [first, second] = [a, b].map((view) =>
      moveAxisLast(view, toAxis(options.axis ?? -1, view.shape.length)),
    );
    return toProductResult(dotsOf(first, second, dtype), options);
  },
);

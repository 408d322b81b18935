import type { ArrayInput, AsOptions, Checked } from '../../../types/arrays.js';
import type { Product } from '../../../types/functions.js';
import type { OutOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { matrixProduct, toFactors, toProductResult } from '../../compute/numeric/products.js';
import { define } from '../../dispatch/define.js';
import { reshaped } from '../../memory/copying.js';
import { padAxes, withNewAxis } from '../../view/reshaping.js';

type MatmulCall<T extends Timing> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends Takes<T, OutOption> | undefined = undefined,
>(
  x1: A,
  x2: B,
  options?: Checked<O, Takes<T, OutOption>>,
) => Gives<T, Product<A, B, AsOptions<O>>>;

/**
 * The product of matrices, which are the last two axes. Axes before those broadcast, and a vector counts as
 * a row or a column.
 *
 * @param x1 The first array.
 * @param x2 The second.
 * @returns An array of the common dtype, or a JS scalar if no axis is left.
 * @throws {ValueError} If the axes to multiply differ in length.
 * @example
 * np.matmul([[1, 2], [3, 4]], [[0, 1], [1, 0]]); // => [[2, 1], [4, 3]]
 * @see numpy.matmul
 */
export const matmul: Heavy<'matmul', MatmulCall<'now'>, MatmulCall<'later'>> = define(
  {
    name: 'matmul',
    args: ['x1', 'x2'],
    options: ['out'],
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
    const product = matrixProduct(padAxes(a, 2), b.shape.length === 1 ? withNewAxis(b, 1) : b, dtype);
    const shape = [
      ...product.shape.slice(0, -2),
      ...a.shape.slice(-2, -1),
      ...(b.shape.length > 1 ? b.shape.slice(-1) : []),
    ];
    return toProductResult(reshaped(product, shape), options);
  },
);

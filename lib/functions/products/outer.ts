import type { ArrayInput, AsOptions, Checked, CommonDType, OrOut } from '../../../types/arrays.js';
import type { OutOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import type { Options } from '../../args/options.js';
import { toFactors, toProductResult } from '../../compute/numeric/products.js';
import { define } from '../../dispatch/define.js';
import { reshaped } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type OuterCall<T extends Timing> = <
  A extends ArrayInput,
  B extends ArrayInput,
  const O extends Takes<T, OutOption> | undefined = undefined,
>(
  a: A,
  b: B,
  options?: Checked<O, Takes<T, OutOption>>,
) => Gives<T, OrOut<AsOptions<O>, NDArray<CommonDType<A, B>>>>;

/**
 * Each element of one array times each of another. Both are flattened.
 *
 * @param a The first array.
 * @param b The second.
 * @returns A 2-D array of the common dtype.
 * @example
 * np.outer([1, 2], [3, 4]); // => [[3, 4], [6, 8]]
 * @see numpy.outer
 */
export const outer: Heavy<'outer', OuterCall<'now'>, OuterCall<'later'>> = define(
  {
    name: 'outer',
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
    return toProductResult(
      mapped('multiply', dtype, reshaped(a, [a.size, 1]), reshaped(b, [b.size])),
      options,
    );
  },
);

import type { ArrayInput } from '../../../types/arrays.js';
import type { Scalar } from '../../../types/dtypes.js';
import type { Optional } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toOrderedView } from '../../args/operands.js';
import { toFlag, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { compare } from '../../compute/elementwise/elementwise.js';
import { countTrue } from '../../compute/numeric/fold-all.js';
import { findPlaces } from '../../compute/ordering/sorting.js';
import { define } from '../../dispatch/define.js';
import { reshaped } from '../../memory/copying.js';
import { mapped } from '../../memory/mapping.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { INT64 } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';
import { neighbours, reversed } from '../../view/reshaping.js';
import type { View } from '../../view/view.js';

type DigitizeOptions = Optional<{
  /** Whether a bin includes its upper edge rather than its lower one. Default: false. */
  right: boolean;
}>;

type DigitizeCall<T extends Timing> = <A extends ArrayInput>(
  x: A,
  bins: ArrayInput,
  options?: Takes<T, DigitizeOptions>,
) => Gives<T, A extends Scalar ? number : NDArray<'int64'>>;

/**
 * The number of the bin that each value falls in. Bin 0 is what comes before the first edge.
 *
 * @param x The values.
 * @param bins The edges, ascending or descending.
 * @returns An int64 array of the shape of `x`, or a number if that is a JS scalar.
 * @throws {ValueError} If the edges are in no order.
 * @example
 * np.digitize([0, 5, 12], [5, 10]); // => [0n, 1n, 2n]
 * @see numpy.digitize
 */
export const digitize: Heavy<'digitize', DigitizeCall<'now'>, DigitizeCall<'later'>> = define(
  {
    name: 'digitize',
    args: ['x', 'bins'],
    options: ['right'],
    relevant: ['x', 'bins'],
    probes: ({ matrix, of }) => [[matrix, of([0, 1, 3])]],
  },
  (value: unknown, bins: unknown, options: Options) => {
    const [x, edges] = [toOrderedView(value, 'x'), toOrderedView(bins, 'bins')];
    if (edges.shape.length !== 1)
      throw new ValueError(expected('bins', 'one axis', `shape ${formatShape(edges.shape)}`));
    const ascends = (view: View): boolean =>
      view.size < 2 || countTrue(compare('lessEqual', ...neighbours(view))) === view.size - 1;
    const inOrder = ascends(edges) ? edges : reversed(edges);
    if (!ascends(inOrder))
      throw new ValueError(expected('bins', 'edges that ascend or descend', 'some that do neither'));
    const places = findPlaces(inOrder, x, !toFlag(options.right, 'right'));
    const numbers = inOrder === edges ? places : mapped('subtract', INT64, edges.size, places);
    return isScalar(value) ? Number(numbers.at(0)) : wrap(reshaped(numbers, x.shape));
  },
);

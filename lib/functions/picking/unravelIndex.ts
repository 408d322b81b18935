import type { ArrayInput, ShapeInput } from '../../../types/arrays.js';
import type { Scalar } from '../../../types/dtypes.js';
import type { OrderOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toNumericView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { toIndices } from '../../compute/indexing/indices.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { unraveled } from '../../compute/indexing/scatter.js';
import { wantsFortran } from '../../compute/indexing/shapes.js';
import { define } from '../../dispatch/define.js';
import { reshaped } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { UINT64 } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';
import { sizeOf } from '../../view/view.js';

type UnravelIndexCall<T extends Timing> = <A extends ArrayInput>(
  indices: A,
  shape: ShapeInput,
  options?: Takes<T, OrderOption>,
) => Gives<T, A extends Scalar ? number[] : NDArray<'int64'>[]>;

/**
 * The index along each axis, for positions that count all elements.
 *
 * @param indices The positions.
 * @param shape The array's shape.
 * @returns A list with an int64 array for each axis, or with a number if the position is a JS scalar.
 * @throws {ValueError} If a position is out of range.
 * @example
 * np.unravelIndex(5, [2, 3]); // => [1, 2]
 * @see numpy.unravel_index
 */
export const unravelIndex: Heavy<'unravelIndex', UnravelIndexCall<'now'>, UnravelIndexCall<'later'>> = define(
  {
    name: 'unravelIndex',
    args: ['indices', 'shape'],
    options: ['order'],
    relevant: ['indices'],
    probes: ({ of }) => [[of([5, 0]), [2, 3]]],
  },
  (indices: unknown, givenShape: unknown, options: Options) => {
    const [given, shape] = [toNumericView(indices, 'indices'), toShape(givenShape)];
    const positions = reshaped(toIndices(given, 'indices'), given.shape);
    // Read as unsigned, a negative position is too large.
    if (given.size > 0 && Number(foldAll('max', positions, UINT64)) >= sizeOf(shape))
      throw new ValueError(
        expected('indices', `positions from 0 to ${sizeOf(shape) - 1}`, 'one outside them'),
      );
    const parts = wantsFortran(options.order)
      ? unraveled(positions, shape.toReversed()).reverse()
      : unraveled(positions, shape);
    return parts.map((part) => (isScalar(indices) ? Number(part.at(0)) : wrap(part)));
  },
);

import * as engine from '../../addon/engine.js';
import type { ArrayInput, ShapeInput } from '../../../types/arrays.js';
import type { Scalar } from '../../../types/dtypes.js';
import type { Optional, OrderOption } from '../../../types/options.js';
import type { Gives, Takes, Timing } from '../../../types/promise-form.js';
import type { Heavy } from '../../../types/protocol.js';
import { toShape } from '../../args/axes.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { toChoice, type Options } from '../../args/options.js';
import { expected, ValueError } from '../../base/errors.js';
import { toIndices } from '../../compute/indexing/indices.js';
import { toParts } from '../../compute/indexing/join.js';
import { foldAll } from '../../compute/numeric/fold-all.js';
import { flatPositions, toPositions } from '../../compute/indexing/scatter.js';
import { wantsFortran } from '../../compute/indexing/shapes.js';
import { define } from '../../dispatch/define.js';
import { copyOf } from '../../memory/copying.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { UINT64 } from '../../view/dtypes.js';
import { isScalar } from '../../view/elements.js';
import { packedStrides, View } from '../../view/view.js';

type RavelMultiIndexOptions = OrderOption &
  Optional<{
    /** Whether an index out of range is an error, wraps around, or moves to the nearest end. Default: `'raise'`. */
    mode: 'raise' | 'wrap' | 'clip';
  }>;

type RavelMultiIndexCall<T extends Timing> = <A extends ArrayInput>(
  multiIndex: A,
  dims: ShapeInput,
  options?: Takes<T, RavelMultiIndexOptions>,
) => Gives<T, A extends readonly Scalar[] ? number : NDArray<'int64'>>;

/**
 * The position among all elements, for an index along each axis.
 *
 * @param multiIndex A list with the indices for each axis.
 * @param dims The array's shape.
 * @returns An int64 array, or a number if the indices are JS scalars.
 * @throws {ValueError} If an index is out of range.
 * @example
 * np.ravelMultiIndex([1, 2], [2, 3]); // => 5
 * @see numpy.ravel_multi_index
 */
export const ravelMultiIndex: Heavy<
  'ravelMultiIndex',
  RavelMultiIndexCall<'now'>,
  RavelMultiIndexCall<'later'>
> = define(
  {
    name: 'ravelMultiIndex',
    args: ['multiIndex', 'dims'],
    options: ['order', 'mode'],
    relevant: ['...multiIndex'],
    probes: ({ of }) => [
      [
        [of([1, 0]), of([2, 1])],
        [2, 3],
      ],
    ],
  },
  (multiIndex: unknown, dims: unknown, options: Options) => {
    const [parts, shape] = [toParts(multiIndex), toShape(dims, 'dims')];
    if (parts.length !== shape.length)
      throw new ValueError(expected('multiIndex', `indices for ${shape.length} axes`, String(parts.length)));
    const mode = toChoice(options.mode, 'mode', engine.INDEX_MODES);
    const indices = parts.map((part, axis) => {
      const given = part instanceof View ? part : toView(part, 'multiIndex');
      if (
        mode === 'raise' &&
        given.size > 0 &&
        Number(foldAll('max', toIndices(given, 'multiIndex'), UINT64)) >= shape[axis]
      )
        throw new ValueError(
          expected(
            'multiIndex',
            `indices from 0 to ${shape[axis] - 1} along axis ${axis}`,
            'one outside them',
          ),
        );
      return toPositions(given, shape[axis], axis, 'multiIndex', mode);
    });
    const positions = flatPositions(indices, packedStrides(shape, wantsFortran(options.order)));
    return parts.every(isScalar)
      ? Number(positions.at(0))
      : wrap(shape.length === 1 ? copyOf(positions) : positions);
  },
);

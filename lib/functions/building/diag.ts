import type { ArrayInput, DTypeOf, NumberInput } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import { toInteger, type Options } from '../../args/options.js';
import { expected, formatShape, ValueError } from '../../base/errors.js';
import { diagonalOf, withDiagonal } from '../../compute/indexing/shapes.js';
import { define } from '../../dispatch/define.js';
import { wholeArrayProbes } from '../../families/probes.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { readOnly } from '../../view/reshaping.js';

type DiagOptions = Optional<{
  /** The diagonal: 0 is the main one, and 1 the one above it. Default: 0. */
  k: NumberInput;
}>;

/**
 * A matrix's diagonal, or a matrix that has a vector as its diagonal.
 *
 * @param v A matrix or a vector.
 * @returns A read-only view of a matrix, or a new matrix.
 * @throws {ValueError} If it has another number of axes.
 * @example
 * np.diag([1, 2]); // => [[1, 0], [0, 2]]
 * np.diag([[1, 2], [3, 4]]); // => [1, 4]
 * @see numpy.diag
 */
export const diag: Overridable<
  'diag',
  <A extends ArrayInput>(v: A, options?: DiagOptions | number) => NDArray<DTypeOf<A>>
> = define(
  { name: 'diag', args: ['v'], options: ['k'], bare: 'k', relevant: ['v'], probes: wholeArrayProbes },
  (value: unknown, options: Options) => {
    const [v, k] = [toView(value, 'v'), toInteger(options.k ?? 0, 'k')];
    if (v.shape.length === 2) return wrap(readOnly(diagonalOf(v, { offset: k })));
    if (v.shape.length !== 1)
      throw new ValueError(expected('v', 'one or two axes', `shape ${formatShape(v.shape)}`));
    return withDiagonal([v.size + Math.abs(k), v.size + Math.abs(k)], k, v, v.dtype);
  },
);

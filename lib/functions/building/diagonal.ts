import type { ArrayInput, DTypeOf } from '../../../types/arrays.js';
import type { Optional } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { diagonalOf } from '../../compute/indexing/shapes.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';
import { readOnly } from '../../view/reshaping.js';

type DiagonalOptions = Optional<{
  /** The diagonal: 0 is the main one, and 1 the one above it. Default: 0. */
  offset: number;
  /** The axis of the rows. Default: 0. */
  axis1: number;
  /** The axis of the columns. Default: 1. */
  axis2: number;
}>;

/**
 * The diagonal of each matrix in an array.
 *
 * @param a The array.
 * @returns A read-only view, whose last axis is the diagonal.
 * @throws {ValueError} If there are fewer than two axes.
 * @example
 * np.diagonal([[1, 2], [3, 4]]); // => [1, 4]
 * @see numpy.diagonal
 */
export const diagonal: Overridable<
  'diagonal',
  <A extends ArrayInput>(a: A, options?: DiagonalOptions | number) => NDArray<DTypeOf<A>>
> = define(
  {
    name: 'diagonal',
    args: ['a'],
    options: ['offset', 'axis1', 'axis2'],
    bare: 'offset',
    relevant: ['a'],
    probes: ({ matrix, cube }) => [[matrix], [cube, { offset: 1 }]],
  },
  (a: unknown, options: Options) => wrap(readOnly(diagonalOf(toView(a, 'a'), options))),
);

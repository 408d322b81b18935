import type { ArrayInput, AsOptions, Checked, DTypeOf, OrOut, ResultDType } from '../../../types/arrays.js';
import type { ScalarOf } from '../../../types/dtypes.js';
import type { Accumulating, Optional, Receiving } from '../../../types/options.js';
import type { Overridable } from '../../../types/protocol.js';
import { wrap } from '../../args/brand.js';
import { toView } from '../../args/operands.js';
import type { Options } from '../../args/options.js';
import { diagonalOf } from '../../compute/indexing/shapes.js';
import { total } from '../../folds/totals.js';
import { define } from '../../dispatch/define.js';
import type { NDArray } from '../../ndarray/ndarray.js';

type TraceOptions = Optional<Accumulating & Receiving> &
  Optional<{
    /** The diagonal: 0 is the main one, and 1 the one above it. Default: 0. */
    offset: number;
    /** The axis of the rows. Default: 0. */
    axis1: number;
    /** The axis of the columns. Default: 1. */
    axis2: number;
  }>;

/**
 * The sum along the diagonal of each matrix in an array.
 *
 * @param a The array.
 * @returns A JS scalar for one matrix, and otherwise an array. Integers and bool widen to 64 bits.
 * @throws {ValueError} If there are fewer than two axes.
 * @example
 * np.trace([[1, 2], [3, 4]]); // => 5
 * @see numpy.trace
 */
export const trace: Overridable<
  'trace',
  <A extends ArrayInput, const O extends TraceOptions | number | undefined = undefined>(
    a: A,
    options?: Checked<O, TraceOptions>,
  ) => OrOut<
    AsOptions<O>,
    ScalarOf[ResultDType<'sum', DTypeOf<A>, AsOptions<O>>] &
      NDArray<ResultDType<'sum', DTypeOf<A>, AsOptions<O>>>
  >
> = define(
  {
    name: 'trace',
    args: ['a'],
    options: ['dtype', 'out', 'offset', 'axis1', 'axis2'],
    bare: 'offset',
    relevant: ['a', 'out'],
    probes: ({ matrix, cube }) => [[matrix], [cube, { offset: 1 }]],
  },
  (a: unknown, options: Options) => {
    const diagonals = diagonalOf(toView(a, 'a'), options);
    return total('sum', false, wrap(diagonals), options, diagonals.shape.length === 1 ? null : -1);
  },
);
